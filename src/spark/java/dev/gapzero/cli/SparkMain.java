package dev.gapzero.cli;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Place;
import dev.gapzero.io.report.DistributionPage;
import dev.gapzero.io.table.ParameterHeadings;
import dev.gapzero.io.table.StatusCounts;
import dev.gapzero.io.table.SummaryCsv;
import dev.gapzero.io.table.TableFormat;
import dev.gapzero.model.Model;
import dev.gapzero.sweep.Draws;
import dev.gapzero.sweep.Grid;
import dev.gapzero.sweep.Request;
import dev.gapzero.sweep.SweepSummary;
import dev.gapzero.sweep.spark.DistributedSweep;
import dev.gapzero.sweep.spark.Job;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Observation;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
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
  private java.nio.file.@Nullable Path summary;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "With --summary, also draw the distributions on a page.")
  private java.nio.file.@Nullable Path report;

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
    Control.Vocabulary earlier = Control.install(new FlagNames());
    try {
      CommandLine line = new CommandLine(new SparkMain(terminal)).setExpandAtFiles(false);
      return new CommandLine.RunLast().execute(line.parseArgs(args));
    } catch (RuntimeException failure) {
      return Failures.report(failure, terminal);
    } finally {
      Control.install(earlier);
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
    OutputFile page = report == null ? null : OutputFile.forReport(report, force);
    OutputFile summaryFile =
        summary == null || TableFormat.isStandardStream(summary)
            ? null
            : new OutputFile(summary, force);
    try (SparkSession spark =
        SparkSession.builder()
            .appName("gapzero " + sweep.model().title())
            .config("spark.sql.caseSensitive", true) // as a model's names are
            .getOrCreate()) {
      DistributedSweep.requireClassic(spark);
      if (out != null) {
        checkOutput(spark, out, table);
      }
      DistributedSweep job = table == null ? generated(spark) : tabled(read(spark, table));
      boolean solved =
          summary == null
              ? write(job.rows(), Objects.requireNonNull(out))
              : summarize(job, summaryFile, page);
      return solved ? ExitCode.SUCCESS : ExitCode.NO_SOLUTION_RETURNED;
    } catch (Exception failure) {
      throw explain(failure);
    }
  }

  /** Without a file the summary is printed. Returns whether every row is solved. */
  private boolean summarize(
      DistributedSweep job, @Nullable OutputFile file, @Nullable OutputFile page) {
    String folder = out;
    SweepSummary result =
        folder == null ? job.summarize() : job.summarizeWhile(rows -> write(rows, folder));
    String text = SummaryCsv.of(result);
    if (file == null) {
      terminal.out().print(text);
      terminal.out().flush();
    } else {
      file.write(writer -> writer.write(text));
    }
    if (page != null) {
      String html = DistributionPage.of(sweep.model().title(), result, List.of(), null);
      page.write(writer -> writer.write(html));
    }
    StatusCounts tally = StatusCounts.of(result);
    terminal.err().println(summary + ": " + tally);
    return tally.solved() == tally.rows();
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

  /** Spark replaces a folder by deleting all that is in it, so only a job's own output may go. */
  private void checkOutput(SparkSession spark, String out, @Nullable String table)
      throws IOException {
    Path folder = new Path(out);
    FileSystem files = folder.getFileSystem(spark.sparkContext().hadoopConfiguration());
    if (!files.exists(folder)) {
      return;
    }
    if (!force) {
      throw new InputException(
          Place.of(out), "this exists; choose another name, or add --force to replace it");
    }
    boolean foreign =
        Stream.of(files.listStatus(folder))
            .map(entry -> entry.getPath().getName())
            .anyMatch(name -> !name.matches("part-.*|_SUCCESS|_temporary|\\..*\\.crc"));
    boolean read =
        table != null
            && (new Path(table).makeQualified(files.getUri(), files.getWorkingDirectory()) + "/")
                .startsWith(files.makeQualified(folder) + "/");
    if (foreign || read) {
      throw new InputException(
          Place.of(out), "this holds more than an earlier job's results; choose another name");
    }
  }

  private DistributedSweep generated(SparkSession spark) {
    if (!sweep.draws().isGiven()) {
      Grid grid = sweep.grid();
      return DistributedSweep.of(job(grid.names()), grid, spark);
    }
    Model model = sweep.read(sweep.draws().names());
    Request request = sweep.request(common.toOptions(terminal));
    Draws draws =
        sweep.draws().source(model.formulation().parameterNames(), request.options().seed());
    return DistributedSweep.of(new Job(model, request), draws, spark);
  }

  private DistributedSweep tabled(Dataset<Row> scenarios) {
    List<String> headings =
        Stream.of(scenarios.columns())
            .filter(name -> !sweep.labels().contains(name))
            .map(String::strip)
            .toList();
    ParameterHeadings known = new ParameterHeadings(sweep.parameterStems());
    List<String> names = known.parameters(headings, List.of());
    if (names.contains("")) {
      String heading = headings.get(names.indexOf(""));
      throw new InputException(
          "the column "
              + heading
              + " is neither a parameter nor named by --label"
              + known.misspelling(heading));
    }
    return DistributedSweep.of(job(names), scenarios, sweep.labels());
  }

  private Job job(List<String> swept) {
    return new Job(sweep.read(swept), sweep.request(common.toOptions(terminal)));
  }

  private static boolean isCsv(String path) {
    return path.toLowerCase(Locale.ROOT).matches(".*\\.csv(\\.gz)?/?");
  }

  /** Spark takes one Parquet file's columns for all, unless it is told to look at each. */
  private Dataset<Row> read(SparkSession spark, String table) throws IOException {
    return isCsv(table)
        ? SparkCsv.read(spark, table, sweep.labels())
        : spark.read().option("mergeSchema", true).parquet(table);
  }

  /** Returns whether every row is solved. */
  private boolean write(Dataset<Row> rows, String folder) {
    Observation counts = new Observation();
    Dataset<Row> results =
        rows.observe(
            counts,
            functions.count("row").as("lines"),
            functions.count_if(functions.col("status").notEqual("solved")).as("unsolved"));
    String mode = force ? "overwrite" : "errorifexists";
    if (isCsv(folder)) {
      SparkCsv.write(results, folder, mode, folder.matches("(?i).*\\.gz/?"));
    } else {
      results.write().mode(mode).parquet(folder);
    }
    Map<String, Object> seen = observed(counts);
    terminal
        .err()
        .printf(
            "%s: %s lines, %s without a solution%n",
            folder, seen.get("lines"), seen.get("unsolved"));
    return Long.valueOf(0).equals(seen.get("unsolved"));
  }

  private static Map<String, Object> observed(Observation counts) {
    try {
      return counts.getAsJava();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new MachineException("the Spark job was interrupted", e);
    }
  }
}
