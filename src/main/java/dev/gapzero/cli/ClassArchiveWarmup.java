package dev.gapzero.cli;

/**
 * Runs the usual commands once, in the current folder, so that the launcher can have the JVM
 * archive the classes that they load.
 */
public final class ClassArchiveWarmup {
  private ClassArchiveWarmup() {}

  /** Takes the path of {@code examples/cournot.mod}. */
  public static void main(String[] args) {
    Terminal terminal = Terminal.silent();
    Main.run(terminal, "solve", args[0]);
    Main.run(terminal, "solve", args[0], "--all", "--json");
    Main.run(
        terminal, "sweep", args[0], "--grid=demand=40:100:5000", "--out=warmup.csv", "--force");
  }
}
