package dev.gapzero.sweep.spark;

import dev.gapzero.kernel.Batch;
import dev.gapzero.sweep.Chunk;
import dev.gapzero.sweep.ChunkResults;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.SummaryAccumulator;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepListener;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Row;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * Solves one task's scenarios a chunk at a time, on the best backend of the executor it runs on.
 */
final class PartitionSolver implements Iterator<Row> {
  static final SweepListener LOG =
      new SweepListener() {
        @Override
        public void note(String note) {
          DistributedSweep.warn(note);
        }
      };

  private final Iterator<Scenario> scenarios;
  private final SweepEngine engine;
  private final ResultRows rows;
  private final SummaryAccumulator summary;
  private final @Nullable TaskSummaries summaries;
  private Iterator<Row> ready = Collections.emptyIterator();

  /**
   * The scenarios are consecutive from the start of a block; the count is the whole sweep's.
   *
   * @param summaries if not null, receives the summary once the last row is solved
   */
  PartitionSolver(
      Plan plan, long count, Iterator<Scenario> scenarios, @Nullable TaskSummaries summaries) {
    this.scenarios = scenarios;
    this.summaries = summaries;
    rows = new ResultRows(plan);
    summary = new SummaryAccumulator(plan);
    SweepEngine opened = new SweepEngine(plan, "auto", count, LOG);
    TaskCompletionListener release = task -> opened.close();
    TaskContext.get().addTaskCompletionListener(release);
    engine = opened;
  }

  @Override
  public boolean hasNext() {
    return ready.hasNext() || scenarios.hasNext();
  }

  @Override
  public Row next() {
    if (!ready.hasNext()) {
      List<Scenario> taken = new ArrayList<>(List.of(scenarios.next()));
      long size = engine.chunkSize() - taken.get(0).index() % engine.chunkSize();
      while (taken.size() < size && scenarios.hasNext()) {
        taken.add(scenarios.next());
      }
      Batch values = new Batch(taken.get(0).values().length, taken.size());
      for (int k = 0; k < taken.size(); k++) {
        values.setPoint(k, taken.get(k).values());
      }
      // ResultRows puts the labels themselves in place of these.
      List<String> blanks = Collections.nCopies(taken.get(0).labels().length, "");
      ChunkResults results =
          engine.solve(
              new Chunk(taken.get(0).index(), values, Collections.nCopies(taken.size(), blanks)));
      ready = rows.of(results, taken).iterator();
      if (summaries != null) {
        summary.add(results);
        if (!scenarios.hasNext()) {
          summaries.send(summary);
        }
      }
    }
    return ready.next();
  }
}
