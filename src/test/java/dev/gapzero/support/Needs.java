package dev.gapzero.support;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/**
 * What a test needs beyond the checkout. Its absence skips the test, except in CI, where it fails.
 */
public final class Needs {
  private static final Path REFERENCE =
      Path.of(System.getenv().getOrDefault("GAPZERO_REFERENCE", "../shared"));

  private Needs() {}

  public static void that(boolean present, String reason) {
    if ("true".equals(System.getenv("CI"))) {
      assertTrue(present, reason + " (a skip is a failure in CI)");
    }
    assumeTrue(present, reason);
  }

  /**
   * A file or folder of the third-party models and answers, which the repository may not hold. A
   * machine with no reference folder skips the test even in CI; one with a folder must have it all.
   */
  public static Path shared(String name) {
    assumeTrue(
        Files.isDirectory(REFERENCE),
        "it needs the third-party files " + name + "; name their folder in GAPZERO_REFERENCE");
    Path path = REFERENCE.resolve(name);
    that(Files.exists(path), "the reference folder lacks " + path);
    return path;
  }

  /** A program on the PATH. */
  public static Path program(String name) {
    Optional<Path> found =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    that(found.isPresent(), name + " is not on the PATH");
    return found.orElseThrow();
  }
}
