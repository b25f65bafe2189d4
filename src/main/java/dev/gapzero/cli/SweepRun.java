package dev.gapzero.cli;

import dev.gapzero.io.table.ResultFile;
import dev.gapzero.io.table.ResultFormat;
import dev.gapzero.io.table.Resumption;
import dev.gapzero.io.table.StatusCounts;
import dev.gapzero.io.table.SummaryCheckpoint;
import dev.gapzero.io.table.SummaryCsv;
import dev.gapzero.io.table.SweepIdentity;
import dev.gapzero.io.table.TableEncoder;
import dev.gapzero.io.table.TableFormat;
import dev.gapzero.sweep.ChunkResults;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.SummaryAccumulator;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepSummary;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves a sweep's rows into its file of rows, its summary or both, from where each had stopped.
 */
final class SweepRun {
  /** What one chunk adds to each output that does not have it yet. */
  private record ChunkOutput(
      ResultFormat.@Nullable FormattedRows lines, @Nullable SummaryAccumulator summary) {}

  private final Terminal terminal;
  private final SweepOutputs outputs;
  private final Plan plan;
  private final Source source;
  private final SweepIdentity identity;
  private final boolean summarizes;
  private final SummaryAccumulator total;
  private final @Nullable SummaryCheckpoint checkpoint;
  private String backend = "auto";

  /** With {@code summarizes} it keeps a summary, even if no file is named for it. */
  SweepRun(
      Terminal terminal,
      SweepOutputs outputs,
      Plan plan,
      Source source,
      String scenarios,
      boolean summarizes) {
    this.terminal = terminal;
    this.outputs = outputs;
    this.plan = plan;
    this.source = source;
    this.summarizes = summarizes;
    identity = new SweepIdentity(plan.modelFingerprint(), scenarios, plan.optionsFingerprint());
    total = new SummaryAccumulator(plan);
    Path summary = outputs.summary;
    checkpoint =
        summary == null || SweepOutputs.isStream(summary)
            ? null
            : new SummaryCheckpoint(summary, identity);
    if (checkpoint != null && outputs.resume) {
      backend = checkpoint.restore(total);
    }
  }

  SweepSummary summary() {
    return total.summary();
  }

  /**
   * Returns how the rows ended that all outputs now have.
   *
   * @param formerModel gives the fingerprint that an earlier release gave the model
   */
  StatusCounts run(Supplier<String> formerModel) {
    Path out = outputs.out;
    StatusCounts tally;
    if (out == null) {
      tally = summarize();
    } else {
      tally =
          write(
              out,
              outputs.resume
                  ? Resumption.of(out, identity, formerModel, terminal::note)
                  : Resumption.none(out, identity));
    }
    if (outputs.summary != null && total.rows() == source.rows()) {
      String text = SummaryCsv.of(total.summary());
      if (TableFormat.isStandardStream(outputs.summary)) {
        terminal.out().print(text);
        terminal.out().flush();
      } else {
        new OutputFile(outputs.summary, true).write(file -> file.write(text));
      }
    }
    return tally;
  }

  private StatusCounts summarize() {
    try (SweepProgress progress = new SweepProgress(terminal, source.rows());
        SweepEngine engine = SweepEngine.forSummary(plan, backend, source, progress)) {
      long kept = begin(engine, progress, total.rows());
      engine.summarize(
          source,
          kept,
          part -> {
            long room = ResultFormat.MOST_FAULTS - StatusCounts.of(total.summary()).invalid();
            part.faults().stream().limit(Math.max(0, room)).forEach(progress::note);
            add(part, engine);
          });
      StatusCounts tally = StatusCounts.of(total.summary());
      finish(engine, progress, Objects.requireNonNull(outputs.summary), tally, kept);
      return tally;
    }
  }

  private StatusCounts write(Path out, Resumption from) {
    ResultFormat format = new ResultFormat(plan);
    TableEncoder encoder = outputs.format().encoder(format.columns());
    backend = from.backend().equals("auto") ? backend : from.backend();
    try (SweepProgress progress = new SweepProgress(terminal, source.rows());
        SweepEngine engine = new SweepEngine(plan, backend, source.rows(), progress);
        ResultFile file = new ResultFile(from, engine.backend(), encoder, terminal.outAsBytes())) {
      long written = file.tally().rows();
      long summarized = summarizes ? total.rows() : written;
      long kept = begin(engine, progress, Math.min(written, summarized));
      // The output that is behind catches up first.
      long done = kept;
      for (long end : new long[] {Math.max(written, summarized), source.rows()}) {
        done =
            engine.run(
                source,
                done,
                end,
                answers ->
                    new ChunkOutput(
                        answers.chunk().first() < written ? null : lines(format, encoder, answers),
                        !summarizes || answers.chunk().first() < summarized
                            ? null
                            : new SummaryAccumulator(plan).add(answers)),
                part -> deliver(part, file, engine, progress));
      }
      StatusCounts tally =
          done < file.tally().rows() ? StatusCounts.of(total.summary()) : file.tally();
      finish(engine, progress, out, tally, kept);
      return tally;
    }
  }

  private static ResultFormat.FormattedRows lines(
      ResultFormat format, TableEncoder encoder, ChunkResults all) {
    return format.format(all, encoder.newCells(all.chunk().size()));
  }

  private void deliver(
      ChunkOutput part, ResultFile file, SweepEngine engine, SweepProgress progress) {
    if (part.lines != null) {
      long room = Math.max(0, ResultFormat.MOST_FAULTS - file.tally().invalid());
      part.lines.faults().stream().limit(room).forEach(progress::note);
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

  private long begin(SweepEngine engine, SweepProgress progress, long kept) {
    if (kept > 0 && !backend.equals("auto") && !engine.backend().equals(backend)) {
      progress.note(
          "the rows so far came from the backend " + backend + ", whose last digits may differ");
    }
    progress.begin(kept);
    return kept;
  }

  private void finish(
      SweepEngine engine, SweepProgress progress, Path file, StatusCounts tally, long kept) {
    if (checkpoint != null) {
      checkpoint.save(total, engine.backend());
    }
    progress.finish(
        file
            + ": "
            + tally
            + " ("
            + (kept > 0 ? "resumed after row " + kept + ", " : "")
            + progress.rate()
            + (engine.backend().equals("auto") ? "" : ", backend " + engine.backend())
            + ")");
  }
}
