package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Folding;
import dev.gapzero.io.ampl.Reading;
import dev.gapzero.io.report.SweepPage;
import dev.gapzero.io.table.Identity;
import dev.gapzero.io.table.PlainCsv;
import dev.gapzero.io.table.ResultFile;
import dev.gapzero.io.table.ResultFormat;
import dev.gapzero.io.table.Resumption;
import dev.gapzero.io.table.ScenarioTable;
import dev.gapzero.io.table.TableEncoder;
import dev.gapzero.io.table.TableFormat;
import dev.gapzero.io.table.Tally;
import dev.gapzero.sweep.Columns;
import dev.gapzero.sweep.Engine;
import dev.gapzero.sweep.Grid;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Request;
import dev.gapzero.sweep.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Solve a model for many values of its parameters.",
    footer = {"", "--time-limit and --max-evals hold for each row by itself."})
final class SweepCommand implements Callable<Integer> {
  private final Terminal terminal;
  private TableFormat tableFormat = TableFormat.CSV;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "Where the results go: .csv, .csv.gz, .parquet, or - for standard output.")
  private Path out = Path.of("");

  @Mixin private SweepOptions sweep = new SweepOptions();

  @Mixin private TableOptions tableOptions = new TableOptions();

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also draw the results on a self-contained page.")
  private @Nullable Path report;

  @Option(names = "--resume", description = "Go on from where this sweep stopped.")
  private boolean resume;

  @Option(names = "--force", description = "Replace the --out file if it exists.")
  private boolean force;

  @Mixin private CommonOptions common = new CommonOptions();

  SweepCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Request request = sweep.request(common.toOptions(terminal));
    String table = sweep.table();
    checkOutput(table);
    if (table == null) {
      Grid grid = sweep.grid();
      return run(grid, grid.fingerprint(), request);
    }
    ScenarioTable.Hints hints = tableOptions.hints(sweep.labels());
    try (ScenarioTable rows =
        new ScenarioTable(Path.of(table), sweep.parameterStems(), hints, terminal::note)) {
      return run(rows, rows.fingerprint(), request);
    }
  }

  private void checkOutput(@Nullable String table) throws IOException {
    Place place = Place.of(out.toString());
    if (resume && force) {
      throw new InputException("--resume keeps the output and --force replaces it; choose one");
    }
    tableFormat = resume ? TableFormat.toResume(out) : TableFormat.of(out);
    var unused = new OutputFile(out, true);
    boolean piped = TableFormat.isStandardStream(out);
    if (piped && resume) {
      throw new InputException("standard output cannot be resumed; name a file for --out");
    }
    boolean stream = piped || (Files.exists(out) && !Files.isRegularFile(out));
    if (report != null
        && (stream
            || report.toAbsolutePath().normalize().equals(out.toAbsolutePath().normalize()))) {
      throw new InputException(
          place, "--report is drawn from this, so it must be a file of its own");
    }
    if (stream || !Files.isRegularFile(out)) {
      return;
    }
    List<Path> inputs = new ArrayList<>(sweep.model().data());
    inputs.add(sweep.model().model());
    if (table != null) {
      inputs.add(Path.of(table));
    }
    for (Path input : inputs) {
      if (Files.exists(input) && Files.isSameFile(input, out)) {
        throw new InputException(place, "the sweep reads this file; choose another name for --out");
      }
    }
    if (!resume && !force && Files.size(out) > 0) {
      throw new InputException(
          place, "this file exists; add --resume to go on with it, or --force to replace it");
    }
  }

  private int run(Source source, String scenarios, Request request) {
    OutputFile page = report == null ? null : OutputFile.forReport(report, force);
    Plan plan = plan(source, request);
    plan.notes().forEach(terminal::note);
    Identity identity = new Identity(plan.modelFingerprint(), scenarios, plan.optionsFingerprint());
    // The first release folded constants in doubles, and its checkpoints describe that graph.
    Supplier<String> former = () -> Folding.rounded(() -> plan(source, request).modelFingerprint());
    Resumption from =
        resume
            ? Resumption.of(out, identity, former, terminal::note)
            : Resumption.none(out, identity);
    Tally tally = write(plan, source, from);
    if (tally.rows() < source.rows()) {
      terminal.note(
          "interrupted after row " + tally.rows() + "; repeat the command with --resume to go on");
    }
    if (page != null && tally.rows() > 0) {
      String html =
          PlainCsv.read(
              out,
              tableFormat,
              csv -> SweepPage.of(sweep.model().title(), csv, Columns.of(plan), plan.findsAll()));
      page.write(file -> file.write(html));
    }
    return tally.solved() == source.rows() ? ExitCode.SUCCESS : ExitCode.NO_SOLUTION_RETURNED;
  }

  private Plan plan(Source source, Request request) {
    Reading reading = sweep.read(source.names());
    return new Plan(
        reading.model().formulation(),
        SweepOptions.restrictions(reading),
        source.names(),
        source.labelNames(),
        request);
  }

  private Tally write(Plan plan, Source source, Resumption from) {
    ResultFormat format = new ResultFormat(plan);
    TableEncoder encoder = tableFormat.encoder(format.columns());
    try (SweepProgress progress = new SweepProgress(terminal, source.rows());
        Engine engine = new Engine(plan, from.backend(), source.rows(), progress);
        ResultFile file = new ResultFile(from, engine.backend(), encoder, terminal.outAsBytes())) {
      long kept = file.tally().rows();
      if (kept > 0 && !engine.backend().equals(from.backend())) {
        progress.note(
            "the rows so far came from the backend "
                + from.backend()
                + ", whose last digits may differ");
      }
      progress.begin(kept);
      engine.run(
          source,
          kept,
          answers -> format.format(answers, encoder.newCells(answers.chunk().size())),
          lines -> {
            long room = Math.max(0, ResultFormat.MOST_FAULTS - file.tally().invalid());
            lines.faults().stream().limit(room).forEach(progress::note);
            file.append(lines);
          });
      progress.finish(
          out
              + ": "
              + file.tally()
              + " ("
              + (kept > 0 ? "resumed after row " + kept + ", " : "")
              + progress.rate()
              + (engine.backend().equals("auto") ? "" : ", backend " + engine.backend())
              + ")");
      return file.tally();
    }
  }
}
