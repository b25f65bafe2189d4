package dev.gapzero.support;

import java.nio.file.Path;

/** The models that the repository holds for its tests and benchmarks. */
public final class Repository {
  /** Small models of the kinds that break solvers. Their README explains the answers. */
  public static final Path CASES = Path.of("src", "test", "resources", "cases");

  private Repository() {}

  public static Path hardCase(String file) {
    return CASES.resolve(file);
  }

  /** A model with the structure of a real one and a size parameter. */
  public static Path scalable(String name) {
    return Path.of("benchmarks", "models", name + ".mod");
  }
}
