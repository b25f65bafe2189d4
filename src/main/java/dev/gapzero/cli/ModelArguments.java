package dev.gapzero.cli;

import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files of a model, and changes to its data. */
final class ModelArguments {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "An AMPL model (.mod), a .nl file or a game (.nfg).")
  private Path model = Path.of("");

  @Parameters(index = "1..*", paramLabel = "DATA", description = "AMPL data files, read in order.")
  private List<Path> data = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Change a parameter. A bare name sets all its entries.")
  private List<String> values = new ArrayList<>();

  Path model() {
    return model;
  }

  List<Path> data() {
    return data;
  }

  /** The model's file name, as a title. */
  String title() {
    return String.valueOf(model.getFileName());
  }

  /** A reader that applies every {@code --set}. */
  ModelReader reader() {
    ModelReader reader = ModelReader.defaults();
    for (String text : values) {
      Assignment assignment = Assignment.parse("--set", text);
      reader = reader.withValue(assignment.name(), assignment.value());
    }
    return reader;
  }

  Model read() {
    return read(List.of());
  }

  /** Reads the model, keeping the named parameters changeable at run time. */
  Model read(List<String> parameters) {
    ModelReader reader = reader();
    for (String name : parameters) {
      reader = reader.withParameter(name);
    }
    return reader.load(model, data);
  }
}
