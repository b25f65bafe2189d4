package dev.gapzero.bench;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Problems that are reported together.
 *
 * @param name safe as part of a file's name
 * @param budget the evaluations that each method may spend on each problem
 */
public record Suite(String name, List<NamedModel> entries, long budget) {
  /** A model, which is made only when its turn comes. */
  public record NamedModel(String name, Supplier<Model> model) {}

  /** Instances with successive seeds. */
  public static Suite random(RandomClass kind, int size, long firstSeed, int count, long budget) {
    List<NamedModel> entries =
        IntStream.range(0, count)
            .mapToObj(
                k ->
                    new NamedModel(
                        "seed " + (firstSeed + k), () -> kind.model(size, firstSeed + k)))
            .toList();
    return new Suite(kind + "-" + size, entries, budget);
  }

  /** Model files, and those in folders. A .mod file takes the .dat file of its name, if any. */
  public static Suite files(List<Path> paths, long budget) {
    List<NamedModel> entries = new ArrayList<>();
    for (Path path : paths) {
      if (!Files.exists(path)) {
        throw new InputException(
            Place.of(path.toString()), "there is no such file or folder; check the name");
      }
      for (Path file : Files.isDirectory(path) ? modelsIn(path) : List.of(path)) {
        entries.add(new NamedModel(file.toString(), () -> read(file)));
      }
    }
    return new Suite("models", entries, budget);
  }

  private static List<Path> modelsIn(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> models =
          files
              .filter(file -> file.toString().endsWith(".mod") || file.toString().endsWith(".nl"))
              .sorted()
              .toList();
      if (models.isEmpty()) {
        throw new InputException(
            Place.of(folder.toString()),
            "this folder holds no .mod or .nl file; name one that does");
      }
      return models;
    } catch (IOException e) {
      throw new InputException(
          Place.of(folder.toString()), "cannot list this folder; check its permissions", e);
    }
  }

  private static Model read(Path file) {
    Path data = Path.of(file.toString().replaceFirst("\\.mod$", ".dat"));
    return !data.equals(file) && Files.exists(data)
        ? ModelReader.read(file, data)
        : ModelReader.read(file);
  }
}
