package dev.gapzero.io.sweep;

import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.sweep.Request;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A model's files, which are read once it is known which parameters must stay changeable. */
public record SweptModel(ModelReader reader, Path file, List<Path> data, Request request) {
  /** The model's file name. */
  public String title() {
    return String.valueOf(file.getFileName());
  }

  /** The names of the model's parameters, and of their first entries. */
  public List<String> parameterNames() {
    return reader.declaredParameters(file, data);
  }

  /** Reads the model, keeping changeable what is swept or differentiated by. */
  public Model read(List<String> swept) {
    ModelReader keeping = reader;
    for (String name :
        Stream.concat(swept.stream(), request.sensitivities().stream()).distinct().toList()) {
      keeping = keeping.withParameter(name);
    }
    return keeping.loadUnchecked(file, data);
  }
}
