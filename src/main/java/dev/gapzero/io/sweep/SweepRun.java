package dev.gapzero.io.sweep;

import dev.gapzero.base.Control;
import dev.gapzero.expr.Folding;
import dev.gapzero.io.output.OutputFile;
import dev.gapzero.io.output.TableEncoder;
import dev.gapzero.io.report.DistributionPage;
import dev.gapzero.io.report.ResultPage;
import dev.gapzero.io.report.SummaryCsv;
import dev.gapzero.io.report.SweepPage;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.sweep.ChunkResults;
import dev.gapzero.sweep.Columns;
import dev.gapzero.sweep.Draws;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.RowStatus;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.StatusCounts;
import dev.gapzero.sweep.SummaryAccumulator;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepListener;
import dev.gapzero.sweep.SweepSummary;
import dev.gapzero.sweep.VarianceShares;
import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Solves a sweep into its file of rows, its summary or both, from where each had stopped, and draws
 * its report.
 */
public final class SweepRun {
  /** What one chunk adds to each output that does not have it yet. */
  private record ChunkOutput(
      ResultFormat.@Nullable FormattedRows lines, @Nullable SummaryAccumulator summary) {}

  private final SweptModel model;
  private final SweepFiles files;
  private final SweepMonitor monitor;
  private final WritableByteChannel standardOutput;
  private final Plan plan;
  private final Source source;
  private final SweepIdentity identity;
  private final boolean reportsDistributions;
  private final SummaryAccumulator total;
  private final @Nullable SummaryCheckpoint checkpoint;

  /** The one that solved the rows which are kept. */
  private String earlierBackend = "auto";

  private SweepRun(
      SweptModel model,
      OpenSweep sweep,
      SweepFiles files,
      SweepMonitor monitor,
      WritableByteChannel standardOutput) {
    this.model = model;
    this.files = files;
    this.monitor = monitor;
    this.standardOutput = standardOutput;
    plan = sweep.plan(monitor::note);
    source = sweep.source();
    identity =
        new SweepIdentity(
            plan.modelFingerprint(), sweep.scenariosFingerprint(), plan.optionsFingerprint());
    reportsDistributions = files.reportsDistributions(source instanceof Draws);
    total = new SummaryAccumulator(plan);
    Path summary = files.summary();
    checkpoint =
        summary == null || FileKinds.isStream(summary)
            ? null
            : new SummaryCheckpoint(summary, identity);
    if (checkpoint != null && files.resume()) {
      earlierBackend = checkpoint.restore(total);
    }
  }

  /** Returns whether every row is solved. */
  public static boolean run(
      SweepDefinition definition,
      SweepFiles files,
      SweepMonitor monitor,
      WritableByteChannel standardOutput)
      throws IOException {
    files.check(definition);
    try (OpenSweep sweep = definition.open(monitor::note)) {
      OutputFile page =
          files.report() == null ? null : ResultPage.file(files.report(), files.force());
      return new SweepRun(definition.model(), sweep, files, monitor, standardOutput).run(page);
    }
  }

  private boolean run(@Nullable OutputFile page) throws IOException {
    Path rows = files.rows();
    StatusCounts counts = rows == null ? summarize() : write(rows);
    if (files.summary() != null && total.rows() == source.rows()) {
      SummaryCsv.write(total.summary(), files.summary(), standardOutput);
    }
    if (counts.rows() < source.rows()) {
      monitor.note(
          "interrupted after row "
              + counts.rows()
              + "; repeat the command with "
              + Control.RESUME
              + " to go on");
    }
    if (page != null && counts.rows() > 0) {
      page.write(rows == null || reportsDistributions ? distributionPage() : rowsPage(rows));
    }
    return counts.solved() == source.rows();
  }

  private StatusCounts summarize() {
    try (SweepEngine engine = SweepEngine.forSummary(plan, earlierBackend, source, monitor)) {
      long kept = total.rows();
      begin(engine, kept);
      engine.summarize(
          source,
          kept,
          part -> {
            ResultFormat.noteFaults(
                part.faults(), total.summary().count(RowStatus.INVALID), monitor::note);
            add(part, engine);
          });
      return finish(
          engine, Objects.requireNonNull(files.summary()), StatusCounts.of(total.summary()));
    }
  }

  private StatusCounts write(Path path) throws IOException {
    ResultFormat format = new ResultFormat(plan);
    TableEncoder encoder = files.format(path).encoder(format.columns());
    Resumption from =
        files.resume()
            ? Resumption.of(path, identity, this::formerModelFingerprint, monitor::note)
            : Resumption.none(path, identity);
    earlierBackend = from.backend().equals("auto") ? earlierBackend : from.backend();
    boolean summarizes =
        files.summary() != null || (files.report() != null && reportsDistributions);
    try (SweepEngine engine = new SweepEngine(plan, earlierBackend, source.rows(), monitor);
        ResultFile file = new ResultFile(from, engine.backend(), encoder, standardOutput)) {
      long written = file.counts().rows();
      long summarized = summarizes ? total.rows() : written;
      Function<ChunkResults, ChunkOutput> prepare =
          results ->
              new ChunkOutput(
                  results.chunk().first() < written
                      ? null
                      : format.format(results, encoder.newCells(results.chunk().size())),
                  !summarizes || results.chunk().first() < summarized
                      ? null
                      : new SummaryAccumulator(plan).add(results));
      long done = Math.min(written, summarized);
      begin(engine, done);
      // The output that is behind catches up first.
      for (long end : new long[] {Math.max(written, summarized), source.rows()}) {
        done = engine.run(source, done, end, prepare, part -> deliver(part, file, engine));
      }
      return finish(
          engine,
          path,
          done < file.counts().rows() ? StatusCounts.of(total.summary()) : file.counts());
    }
  }

  /** The first release folded constants in doubles, and its checkpoints describe that graph. */
  private String formerModelFingerprint() {
    return Folding.rounded(
        () ->
            new OpenSweep(model.read(source.names()), source, model.request())
                .plan(note -> {})
                .modelFingerprint());
  }

  private void deliver(ChunkOutput part, ResultFile file, SweepEngine engine) {
    if (part.lines != null) {
      ResultFormat.noteFaults(part.lines.faults(), file.counts().invalid(), monitor::note);
      file.append(part.lines);
    }
    if (part.summary != null) {
      add(part.summary, engine);
    }
  }

  private void add(SummaryAccumulator part, SweepEngine engine) {
    total.merge(part);
    if (checkpoint != null) {
      checkpoint.saveIfDue(total, engine.backend());
    }
  }

  private void begin(SweepEngine engine, long kept) {
    if (kept > 0 && !earlierBackend.equals("auto") && !engine.backend().equals(earlierBackend)) {
      monitor.note(
          "the rows so far came from the backend "
              + earlierBackend
              + ", whose last digits may differ");
    }
    monitor.begin(kept, source.rows());
  }

  private StatusCounts finish(SweepEngine engine, Path file, StatusCounts counts) {
    if (checkpoint != null) {
      checkpoint.save(total, engine.backend());
    }
    monitor.finish(file, counts, engine.backend());
    return counts;
  }

  private String rowsPage(Path rows) throws IOException {
    return PlainCsv.read(
        rows,
        files.format(rows),
        csv -> SweepPage.of(model.title(), rows, csv, Columns.of(plan), plan.findsAll()));
  }

  /**
   * The first draws are solved again for the variance shares, so that no sweep has to keep its
   * rows.
   */
  private String distributionPage() {
    SweepSummary summary = total.summary();
    if (!(source instanceof Draws draws)) {
      return DistributionPage.of(model.title(), summary, List.of(), null);
    }
    VarianceShares shares = new VarianceShares(plan, DistributionPage.MOST_OUTCOMES);
    long sample = Math.min(VarianceShares.SAMPLE, summary.rows());
    try (SweepEngine engine = new SweepEngine(plan, "auto", sample, new SweepListener() {})) {
      engine.run(source, 0, sample, results -> results, shares::add);
    }
    return DistributionPage.of(model.title(), summary, draws.draws(), shares);
  }
}
