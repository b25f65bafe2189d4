package dev.gapzero.cli;

import dev.gapzero.base.Deadline;
import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever was thrown into one message and an exit code. */
final class Failures {
  private Failures() {}

  static int report(Throwable failure, Terminal terminal) {
    Throwable cause = failure.getCause();
    boolean wrapper =
        failure instanceof CommandLine.ExecutionException
            || failure instanceof ExecutionException
            || failure instanceof CompletionException;
    if (wrapper && cause != null) {
      return report(cause, terminal);
    }
    terminal.err().println("gapzero: " + describe(failure));
    if (System.getenv("GAPZERO_DEBUG") != null) {
      failure.printStackTrace(terminal.err());
    }
    if (failure instanceof Deadline.Expired) {
      return ExitCode.NO_SOLUTION_RETURNED;
    }
    return failure instanceof InputException
            || failure instanceof ParameterException
            || failure instanceof InvalidPathException
        ? ExitCode.BAD_INPUT
        : ExitCode.MACHINE_OR_BUG;
  }

  private static String describe(Throwable failure) {
    if (failure instanceof Deadline.Expired) {
      return "the time limit or an interrupt came while the model was still being read";
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InvalidPathException name && !(failure instanceof InputException)) {
        return name.getInput()
            + ": Java cannot open a file of this name here; rename it, or set LC_ALL=C.UTF-8";
      }
    }
    if (failure instanceof ParameterException usage) {
      String command = usage.getCommandLine().getCommandSpec().qualifiedName();
      String hint =
          usage instanceof UnmatchedArgumentException unmatched ? suggestion(unmatched) : "";
      return usage.getMessage() + hint + "\nRun '" + command + " --help' for usage.";
    }
    if (failure instanceof InputException || failure instanceof MachineException) {
      return String.valueOf(failure.getMessage());
    }
    if (failure instanceof OutOfMemoryError
        && String.valueOf(failure.getMessage()).contains("native thread")) {
      return "the system allows no further thread; raise the limits of ulimit -v and -u, or leave"
          + " more room with --threads 1 and GAPZERO_JAVA_OPTS=-Xmx256m";
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory with a heap of "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MB; give it more, for example with GAPZERO_JAVA_OPTS=-Xmx16g";
    }
    if (failure instanceof IOException || failure instanceof UncheckedIOException) {
      return "reading or writing failed ("
          + failure.getMessage()
          + "); check the disk and the file's permissions";
    }
    return "internal error ("
        + failure
        + "). This is a bug: please report it, with the output of a run with GAPZERO_DEBUG=1";
  }

  private static String suggestion(UnmatchedArgumentException failure) {
    List<String> known =
        new ArrayList<>(failure.getCommandLine().getCommandSpec().optionsMap().keySet());
    known.addAll(failure.getCommandLine().getSubcommands().keySet());
    return failure.getUnmatched().stream()
        .findFirst()
        .map(given -> Spelling.didYouMean(given.replaceFirst("=.*", ""), known))
        .orElse("");
  }
}
