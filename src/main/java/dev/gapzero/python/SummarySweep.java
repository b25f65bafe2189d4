package dev.gapzero.python;

import dev.gapzero.model.Model;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Request;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.SummaryAccumulator;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepSummary;

/** A sweep of which only the summary is kept. The task's lines are its notes. */
public final class SummarySweep {
  private SummarySweep() {}

  public static Task<SweepSummary> start(Model model, Source source, Request request) {
    return Task.start(
        task -> {
          Plan plan = FrameSweep.plan(model, source, request, task);
          SummaryAccumulator total = new SummaryAccumulator(plan);
          try (SweepEngine engine =
              SweepEngine.forSummary(plan, "auto", source, FrameSweep.watcher(source, task))) {
            engine.summarize(source, 0, total::merge);
          }
          total.faults().forEach(task::say);
          return total.summary();
        });
  }
}
