package dev.gapzero.cli;

import dev.gapzero.Gapzero;
import dev.gapzero.base.Deadline;
import dev.gapzero.base.InputException;
import dev.gapzero.io.output.OutputFile;
import dev.gapzero.io.output.TableFormat;
import dev.gapzero.io.report.ResultJson;
import dev.gapzero.io.report.ResultPage;
import dev.gapzero.io.report.ResultTable;
import dev.gapzero.io.report.ResultText;
import dev.gapzero.io.report.Sensitivities;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Progress;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "solve",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Find a verified solution of a model, or all of them.")
final class SolveCommand implements Callable<Integer> {
  private static final Duration LEAST_TIME = Duration.ofNanos(1);

  private final Terminal terminal;

  @Mixin private ModelArguments model = new ModelArguments();
  @Mixin private MethodOptions method = new MethodOptions();

  @Option(
      names = "--sensitivity",
      paramLabel = "NAME",
      description = "Add the derivatives of each solution by a parameter.")
  private List<String> parameters = new ArrayList<>();

  @Option(names = "--trace", description = "Show each iteration and stage on standard error.")
  private boolean trace;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Also write the solutions as .csv, .csv.gz or .parquet; - prints only CSV.")
  private @Nullable Path out;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a self-contained page.")
  private @Nullable Path report;

  @Option(names = "--force", description = "Replace the --out file if it exists.")
  private boolean force;

  @Mixin private CommonOptions common = new CommonOptions();

  SolveCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Options options = method.applyTo(common.toOptions(terminal));
    boolean piped = out != null && FileKinds.isStandardStream(out);
    if (piped && json) {
      throw new InputException("--json and --out - both want standard output; choose one");
    }
    TableFormat format = out == null ? TableFormat.CSV : TableFormat.of(out);
    OutputFile table = out == null || piped ? null : new OutputFile(out, force);
    OutputFile page = report == null ? null : ResultPage.file(report, force);
    long started = System.nanoTime();
    Model read;
    try {
      read = read(options, started);
    } catch (Deadline.Expired stopped) {
      if (json) {
        Status status = options.cancelled().getAsBoolean() ? Status.INTERRUPTED : Status.LIMIT;
        double seconds = (double) (System.nanoTime() - started) / 1e9;
        ResultJson.writeUnread(status, options.method(), seconds, terminal.out());
      }
      throw stopped;
    }
    Result result = solve(read, withTimeLeft(options, started));
    Sensitivities sensitivities = Sensitivities.of(result, parameters, options.tolerance());

    result.notes().forEach(terminal::note);
    if (json) {
      ResultJson.write(result, sensitivities, terminal.out());
    } else if (piped) {
      ResultTable.write(result, sensitivities, format, terminal.outAsBytes());
    } else {
      ResultText.write(result, sensitivities, options.all(), terminal.out());
    }
    if (table != null) {
      table.writeBytes(
          file -> ResultTable.write(result, sensitivities, format, Channels.newChannel(file)));
    }
    if (page != null) {
      page.write(ResultPage.of(model.title(), result, sensitivities, options.all()));
    }
    return result.status() == Status.SOLVED ? ExitCode.SUCCESS : ExitCode.NO_SOLUTION_RETURNED;
  }

  /** Reads and formulates the model, unless the time limit or Ctrl-C comes first. */
  private Model read(Options options, long started) {
    Duration limit = options.timeLimit();
    return Deadline.within(
        () ->
            options.cancelled().getAsBoolean()
                || (limit != null && limit.minusNanos(System.nanoTime() - started).isNegative()),
        () -> {
          Model read = model.read(parameters);
          read.formulation();
          return read;
        });
  }

  private static Options withTimeLeft(Options options, long started) {
    Duration limit = options.timeLimit();
    if (limit == null) {
      return options;
    }
    Duration left = limit.minusNanos(System.nanoTime() - started);
    return options.withTimeLimit(left.compareTo(LEAST_TIME) > 0 ? left : LEAST_TIME);
  }

  private Result solve(Model read, Options options) {
    if (trace) {
      return Gapzero.solve(read, options.withTrace(terminal.err()::println));
    }
    try (ProgressBar bar = new ProgressBar(terminal)) {
      return Gapzero.solve(
          read,
          options.withProgress(
              new Progress() {
                @Override
                public void searched(int solutions, double settled) {
                  bar.show(settled, () -> "of the set settled, solutions found: " + solutions);
                }
              }));
    }
  }
}
