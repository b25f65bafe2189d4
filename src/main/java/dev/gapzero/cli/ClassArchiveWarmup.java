package dev.gapzero.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs the usual commands once, in the current folder, so that the launcher can have the JVM
 * archive the classes that they load.
 */
public final class ClassArchiveWarmup {
  /** A proof that is long enough to use kernels and random starts. */
  private static final String SYSTEM =
      """
      param a := 1;
      var x {1..5} >= -10, <= 10;
      e {i in 1..5}: x[i]^3 - 4*x[i] + a*sin(x[1 + i mod 5])*x[i] = exp(x[1 + (i + 1) mod 5]/9);
      """;

  private ClassArchiveWarmup() {}

  /** Takes the path of {@code examples/cournot.mod}. */
  public static void main(String[] args) throws IOException {
    Terminal terminal = Terminal.silent();
    Main.run(terminal, "solve", args[0]);
    Main.run(terminal, "solve", args[0], "--all", "--json");
    Main.run(
        terminal, "sweep", args[0], "--grid=demand=40:100:5000", "--out=warmup.csv", "--force");
    Main.run(terminal, "solve", args[0], "--method=direct", "--backend=native", "-o", "batch=1024");
    String system = Files.writeString(Path.of("warmup.mod"), SYSTEM).toString();
    Main.run(terminal, "solve", system, "--all");
    Main.run(
        terminal,
        "sweep",
        args[0],
        "--all",
        "--grid=demand=40:100:4",
        "--out=warmup.csv",
        "--force");
  }
}
