package dev.gapzero.cli;

import dev.gapzero.expr.Folding;
import dev.gapzero.io.report.DistributionPage;
import dev.gapzero.io.report.SweepPage;
import dev.gapzero.io.table.PlainCsv;
import dev.gapzero.io.table.ScenarioTable;
import dev.gapzero.io.table.StatusCounts;
import dev.gapzero.model.Model;
import dev.gapzero.sweep.Columns;
import dev.gapzero.sweep.Draws;
import dev.gapzero.sweep.Grid;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Request;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepListener;
import dev.gapzero.sweep.VarianceShares;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "sweep",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Solve a model for many values of its parameters.",
    footer = {"", "--time-limit and --max-evals hold for each row by itself."})
final class SweepCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private SweepOptions sweep = new SweepOptions();
  @Mixin private TableOptions tableOptions = new TableOptions();
  @Mixin private SweepOutputs outputs = new SweepOutputs();
  @Mixin private CommonOptions common = new CommonOptions();

  SweepCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Request request = sweep.request(common.toOptions(terminal));
    String table = sweep.table();
    List<Path> inputs = new ArrayList<>(sweep.model().data());
    inputs.add(sweep.model().model());
    if (table != null) {
      inputs.add(Path.of(table));
    }
    outputs.check(inputs, !reportsDistributions());
    if (sweep.draws().isGiven()) {
      Model reading = sweep.read(sweep.draws().names());
      List<String> parameters = reading.formulation().parameterNames();
      Draws draws = sweep.draws().source(parameters, request.options().seed());
      return run(reading, draws, draws.fingerprint(), request);
    }
    if (table == null) {
      Grid grid = sweep.grid();
      return run(sweep.read(grid.names()), grid, grid.fingerprint(), request);
    }
    ScenarioTable.Hints hints = tableOptions.hints(sweep.labels());
    try (ScenarioTable rows =
        new ScenarioTable(Path.of(table), sweep.parameterStems(), hints, terminal::note)) {
      return run(sweep.read(rows.names()), rows, rows.fingerprint(), request);
    }
  }

  /** Whether a report shows distributions, and not the rows over their parameters. */
  private boolean reportsDistributions() {
    return sweep.draws().isGiven() || outputs.out == null;
  }

  private int run(Model reading, Source source, String scenarios, Request request) {
    OutputFile page =
        outputs.report == null ? null : OutputFile.forReport(outputs.report, outputs.force);
    Plan plan = plan(reading, source, request);
    plan.notes().forEach(terminal::note);
    boolean summarizes = outputs.summary != null || (page != null && reportsDistributions());
    SweepRun run = new SweepRun(terminal, outputs, plan, source, scenarios, summarizes);
    // The first release folded constants in doubles, and its checkpoints describe that graph.
    Supplier<Plan> former = () -> plan(sweep.read(source.names()), source, request);
    StatusCounts tally = run.run(() -> Folding.rounded(() -> former.get().modelFingerprint()));
    if (tally.rows() < source.rows()) {
      terminal.note(
          "interrupted after row " + tally.rows() + "; repeat the command with --resume to go on");
    }
    if (page != null && tally.rows() > 0) {
      Path out = outputs.out;
      String html =
          out == null || reportsDistributions()
              ? distributions(plan, source, run)
              : rows(plan, out);
      page.write(file -> file.write(html));
    }
    return tally.solved() == source.rows() ? ExitCode.SUCCESS : ExitCode.NO_SOLUTION_RETURNED;
  }

  private static Plan plan(Model reading, Source source, Request request) {
    return new Plan(
        reading.formulation(),
        SweepOptions.restrictions(reading),
        source.names(),
        source.labelNames(),
        request);
  }

  private String rows(Plan plan, Path out) {
    return PlainCsv.read(
        out,
        outputs.format(),
        csv -> SweepPage.of(sweep.model().title(), csv, Columns.of(plan), plan.findsAll()));
  }

  /** The first draws are solved again for the drivers, so that no sweep has to keep its rows. */
  private String distributions(Plan plan, Source source, SweepRun run) {
    String title = sweep.model().title();
    if (!(source instanceof Draws draws)) {
      return DistributionPage.of(title, run.summary(), List.of(), null);
    }
    VarianceShares drivers = new VarianceShares(plan, DistributionPage.MOST_OUTCOMES);
    long sample = Math.min(VarianceShares.SAMPLE, run.summary().rows());
    try (SweepEngine engine = new SweepEngine(plan, "auto", sample, new SweepListener() {})) {
      engine.run(source, 0, sample, answers -> answers, drivers::add);
    }
    return DistributionPage.of(title, run.summary(), draws.draws(), drivers);
  }
}
