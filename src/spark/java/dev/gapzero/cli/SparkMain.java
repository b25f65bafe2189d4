package dev.gapzero.cli;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Place;
import dev.gapzero.io.output.OutputFile;
import dev.gapzero.io.output.TableFormat;
import dev.gapzero.io.report.DistributionPage;
import dev.gapzero.io.report.ResultPage;
import dev.gapzero.io.report.SummaryCsv;
import dev.gapzero.io.sweep.OpenSweep;
import dev.gapzero.io.sweep.SweepDefinition;
import dev.gapzero.io.sweep.SweptModel;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.sweep.StatusCounts;
import dev.gapzero.sweep.SweepSummary;
import dev.gapzero.sweep.spark.DistributedSweep;
import dev.gapzero.sweep.spark.Job;
import dev.gapzero.sweep.spark.SparkTables;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The class to name to {@code spark-submit}. It takes the arguments of {@code gapzero sweep}. */
@Command(
    name = "dev.gapzero.cli.SparkMain",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Solve a model for many values of its parameters, on Apache Spark.")
public final class SparkMain implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where the results go: as CSV if the name ends in .csv, else as Parquet.")
  private @Nullable String out;

  @Option(
      names = "--summary",
      paramLabel = "FILE.csv",
      description = "The distribution of each column, as a file on the driver's machine.")
  private @Nullable Path summary;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "With --summary, also draw the distributions on a page.")
  private @Nullable Path report;

  @Mixin private SweepOptions sweep = new SweepOptions();

  @Option(
      names = "--force",
      description = "Replace the summary, and --out if an earlier job wrote it.")
  private boolean force;

  @Mixin private CommonOptions common = new CommonOptions();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  @SuppressWarnings("UnusedVariable") // picocli acts on it
  private boolean help;

  private SparkMain(Terminal terminal) {
    this.terminal = terminal;
  }

  public static void main(String[] args) {
    Terminal terminal = new Terminal(writer(System.out), writer(System.err), false, () -> false);
    int code = run(terminal, args);
    // A cluster manager takes any call of exit for a failure.
    if (code != ExitCode.SUCCESS) {
      System.exit(code);
    }
  }

  static int run(Terminal terminal, String... args) {

    try {
      CommandLine line = new CommandLine(new SparkMain(terminal)).setExpandAtFiles(false);
      return Control.using(
          new FlagNames(), () -> new CommandLine.RunLast().execute(line.parseArgs(args)));
    } catch (RuntimeException failure) {
      return Failures.report(failure, terminal);
    }
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(stream, true, StandardCharsets.UTF_8);
  }

  @Override
  public Integer call() {
    String table = sweep.table();
    if (out == null && summary == null) {
      throw new InputException("name a place for the results with --out, --summary or both");
    }
    if (out != null && out.matches("(?i)-|.*\\.(xlsx?|ods|json|tsv)/?")) {
      throw new InputException(
          Place.of(out), "Spark cannot write this; end the name in .csv, .csv.gz or .parquet");
    }
    if (summary != null && TableFormat.of(summary) != TableFormat.CSV) {
      throw new InputException(Place.of(summary.toString()), "end a summary's name in .csv");
    }
    if (report != null && summary == null) {
      throw new InputException("on Spark, --report draws the summary; add --summary FILE.csv");
    }
    OutputFile page = report == null ? null : ResultPage.file(report, force);
    if (summary != null && !FileKinds.isStandardStream(summary)) {
      var unused = new OutputFile(summary, force);
    }
    SweptModel model = sweep.model(common.toOptions(terminal));
    try (SparkSession spark =
        SparkSession.builder()
            .appName("gapzero " + model.title())
            .config("spark.sql.caseSensitive", true) // as a model's names are
            .getOrCreate()) {
      DistributedSweep.requireClassic(spark);
      if (out != null) {
        SparkTables.checkOutput(spark, out, table, force);
      }
      DistributedSweep job =
          table == null
              ? generated(spark, model)
              : SparkTables.sweep(spark, model, table, sweep.labels());
      boolean solved =
          summary == null
              ? write(job.rows(), Objects.requireNonNull(out))
              : summarize(job, model.title(), summary, page);
      return solved ? ExitCode.SUCCESS : ExitCode.NO_SOLUTION_RETURNED;
    } catch (Exception failure) {
      throw explain(failure);
    }
  }

  private DistributedSweep generated(SparkSession spark, SweptModel model) {
    OpenSweep open = new SweepDefinition(model, sweep.generated()).open(terminal::note);
    return DistributedSweep.of(new Job(open.model(), open.request()), open.source(), spark);
  }

  /** Returns whether every row is solved. */
  private boolean write(Dataset<Row> rows, String folder) {
    SparkTables.LineCounts counts = SparkTables.write(rows, folder, force);
    terminal
        .err()
        .println(
            folder
                + ": "
                + counts.lines()
                + " lines, "
                + counts.unsolved()
                + " without a solution");
    return counts.unsolved() == 0;
  }

  /** Returns whether every row is solved. */
  private boolean summarize(
      DistributedSweep job, String title, Path file, @Nullable OutputFile page) throws IOException {
    String folder = out;
    SweepSummary result =
        folder == null ? job.summarize() : job.summarizeWhile(rows -> write(rows, folder));
    SummaryCsv.write(result, file, terminal.outAsBytes());
    if (page != null) {
      page.write(DistributionPage.of(title, result, List.of(), null));
    }
    StatusCounts counts = StatusCounts.of(result);
    terminal.err().println(summary + ": " + counts);
    return counts.solved() == counts.rows();
  }

  /** Scala throws checked exceptions undeclared, so they can be told apart only once caught. */
  private static RuntimeException explain(Exception failure) {
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    if (failure instanceof AnalysisException) {
      return new InputException(Place.NOWHERE, reason, failure);
    }
    return failure instanceof RuntimeException known
        ? known
        : new MachineException("the Spark job failed: " + reason, failure);
  }
}
