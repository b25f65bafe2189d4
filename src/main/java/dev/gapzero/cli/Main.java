package dev.gapzero.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.Control;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Version;
import java.io.BufferedWriter;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;

/** The entry point of the command line. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Parquet logs through SLF4J, which would warn that nothing receives the log.
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    Interruption interruption = new Interruption();
    Terminal terminal =
        new Terminal(
            writer(FileDescriptor.out, false),
            writer(FileDescriptor.err, true),
            isInteractive(),
            interruption::isRequested);
    interruption.exit(run(terminal, args));
  }

  /** Runs one command and returns its exit code. It throws nothing. */
  static int run(Terminal terminal, String... args) {

    try {
      int code = Control.using(new FlagNames(), () -> dispatch(terminal, args));
      if (terminal.out().checkError()) {
        throw new MachineException("cannot write to standard output; check the disk or the pipe");
      }
      return code;
    } catch (RuntimeException | Error failure) {
      return Failures.report(failure, terminal);
    } finally {

      terminal.out().flush();
      terminal.err().flush();
    }
  }

  private static int dispatch(Terminal terminal, String... args) {
    if (args.length == 1 && List.of("-v", "-V", "--version").contains(args[0])) {
      terminal.out().println("gapzero " + Version.NUMBER);
      return ExitCode.SUCCESS;
    }
    if (AmplProtocol.isRequested(args)) {
      return AmplProtocol.run(terminal, System.getenv(), args);
    }
    return Commands.execute(terminal, args);
  }

  private static PrintWriter writer(FileDescriptor stream, boolean flushEachLine) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8)),
        flushEachLine);
  }

  /** From JDK 22 on there may be a console without a terminal, and a method to tell. */
  @SuppressWarnings("SystemConsoleNull") // on JDK 17 it is null without a terminal
  private static boolean isInteractive() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJdk22) {
      return true;
    }
  }
}
