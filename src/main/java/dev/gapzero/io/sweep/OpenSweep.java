package dev.gapzero.io.sweep;

import dev.gapzero.io.table.ScenarioTable;
import dev.gapzero.model.Model;
import dev.gapzero.sweep.GeneratedSource;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Request;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.SummaryAccumulator;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepListener;
import dev.gapzero.sweep.SweepSummary;
import java.util.function.Consumer;

/** A model in which the swept parameters are changeable, with its scenarios ready to be read. */
public record OpenSweep(Model model, Source source, Request request) implements AutoCloseable {
  /** Looks up all names, and gives the notes on the model. */
  public Plan plan(Consumer<String> notes) {
    Plan plan = new Plan(model, source.names(), source.labelNames(), request);
    plan.notes().forEach(notes);
    return plan;
  }

  /** Solves all rows, and keeps only their summary. */
  public SweepSummary summarize(SweepListener listener) {
    Plan plan = plan(listener::note);
    SummaryAccumulator total = new SummaryAccumulator(plan);
    try (SweepEngine engine = SweepEngine.forSummary(plan, "auto", source, listener)) {
      engine.summarize(source, 0, total::merge);
    }
    total.faults().forEach(listener::note);
    return total.summary();
  }

  /** That of a grid, of draws or of a table. */
  String scenariosFingerprint() {
    return source instanceof GeneratedSource generated
        ? generated.fingerprint()
        : ((ScenarioTable) source).fingerprint();
  }

  @Override
  public void close() {
    if (source instanceof ScenarioTable table) {
      table.close();
    }
  }
}
