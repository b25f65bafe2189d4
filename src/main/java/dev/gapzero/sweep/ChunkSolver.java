package dev.gapzero.sweep;

import dev.gapzero.base.Hashing;
import dev.gapzero.base.Workers;
import dev.gapzero.batch.Algorithm;
import dev.gapzero.batch.Audit;
import dev.gapzero.batch.BatchProblem;
import dev.gapzero.batch.BatchSolver;
import dev.gapzero.batch.LaneStatus;
import dev.gapzero.batch.ReferencePoint;
import dev.gapzero.batch.ScenarioGenerator;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One thread's solver of chunks. All rows of a chunk go through one launch from its reference
 * point. Those that do not pass are left to {@link FallbackSolver}.
 */
final class ChunkSolver implements AutoCloseable {
  /** What the solvers of all threads share. */
  record Context(
      Plan plan,
      BatchProblem problem,
      ReferencePoints references,
      RowSolver single,
      Workers threads,
      SweepListener listener,
      AtomicBoolean auditFailed) {}

  /** So few lanes' points are fetched one by one, and more of them all together. */
  private static final int FEW_LANES = 8;

  /** If the sample may be thinned less than this, the host sorts as quickly by itself. */
  private static final int LEAST_THINNING = 4;

  /**
   * The share of so many random rows that pass overestimates that of all rows by more than the
   * error once in 100,000 times.
   */
  private static final int PILOT_ROWS = 512;

  private static final double PILOT_ERROR = 0.11;

  final Context context;
  private final Plan plan;
  private final BatchSolver lanes;
  private final int capacity;
  private final Audit audit;
  private final Batch scenarios;
  private final Batch points;
  private final Batch numbers;
  private final Batch reduced = new Batch(Reduction.SAMPLE + Reduction.LONGEST, 0);

  ChunkSolver(Context context, BatchSolver lanes, int capacity) {
    this.context = context;
    this.lanes = lanes;
    this.capacity = capacity;
    plan = context.plan;
    audit = new Audit(context.problem.parametric());
    scenarios = new Batch(plan.names().size(), 0);
    points = new Batch(plan.box.size(), 0);
    numbers = new Batch(plan.width(), 0);
  }

  ChunkResults solve(Chunk chunk) {
    ChunkResults results = new ChunkResults(chunk, plan.width());
    ReferencePoint reference = context.references.of(chunk.size(), chunk::scenario).orElse(null);
    Algorithm algorithm = firstAlgorithm(reference).orElse(null);
    List<PendingRow> left = new ArrayList<>();
    if (reference == null || algorithm == null) {
      IntStream.range(0, chunk.size()).forEach(row -> left.add(new PendingRow(row)));
    } else {
      lanes.solve(algorithm, reference, chunk.values(), startsCold(reference));
      audit(chunk.size(), chunk.first(), chunk::scenario);
      lanes.readNumbers(0, chunk.size(), results.numbers);
      Arrays.fill(results.statuses, RowStatus.SOLVED);
      left.addAll(unfinished(chunk.size(), results.numbers));
      left.forEach(row -> results.statuses[row.index] = RowStatus.NOT_FOUND);
      context.listener.advanced(chunk.size() - left.size());
    }
    new FallbackSolver(this, results, reference).solve(left, algorithm);
    return results;
  }

  /**
   * Solves rows that the device makes itself. Only their outcomes and their reduction come back.
   *
   * @param solvedRows how many rows of the whole sweep will surely be solved, which allows a
   *     thinner sample
   */
  SummaryAccumulator summarize(ScenarioGenerator source, long first, int count, long solvedRows) {
    IntFunction<double[]> scenario = lane -> source.scenario(first + lane);
    SummaryAccumulator summary = new SummaryAccumulator(plan);
    ReferencePoint reference = context.references.of(count, scenario).orElse(null);
    Algorithm algorithm = firstAlgorithm(reference).orElse(null);
    List<PendingRow> left = new ArrayList<>();
    if (reference == null || algorithm == null) {
      IntStream.range(0, count).forEach(row -> left.add(new PendingRow(row)));
    } else {
      lanes.generate(algorithm, reference, first, count, startsCold(reference));
      audit(count, first, scenario);
      boolean trusted = !needsHost();
      left.addAll(unfinished(count, numbers));
      if (trusted && left.size() < count) {
        reduce(summary, first, count, count - left.size(), solvedRows);
      }
      context.listener.advanced(count - left.size());
    }
    if (!left.isEmpty()) {
      long[] numbered = left.stream().mapToLong(row -> first + row.index).toArray();
      Batch values = new Batch(plan.names().size(), left.size());
      for (int k = 0; k < left.size(); k++) {
        values.setPoint(k, source.scenario(numbered[k]));
        left.get(k).index = k;
        left.get(k).passed = false;
      }
      ChunkResults results = new ChunkResults(new Chunk(first, values, List.of()), plan.width());
      new FallbackSolver(this, results, reference).solve(left, algorithm);
      summary.add(results, row -> numbered[row]);
    }
    return summary;
  }

  /**
   * At least how many of a source's rows are solved, by a launch of some that are chosen at random.
   */
  long surelySolved(ScenarioGenerator source, long rows) {
    if (rows <= capacity || capacity < PILOT_ROWS) {
      return 0;
    }
    IntFunction<double[]> scenario =
        lane -> source.scenario(Math.floorMod(Hashing.mix(lane + 1L), rows));
    ReferencePoint reference = context.references.of(PILOT_ROWS, scenario).orElse(null);
    Algorithm algorithm = firstAlgorithm(reference).orElse(null);
    if (reference == null || algorithm == null) {
      return 0;
    }
    scenarios.resize(PILOT_ROWS);
    IntStream.range(0, PILOT_ROWS).forEach(lane -> scenarios.setPoint(lane, scenario.apply(lane)));
    lanes.solve(algorithm, reference, scenarios, startsCold(reference));
    long passed =
        IntStream.range(0, PILOT_ROWS).filter(k -> lanes.outcome(k) == LaneStatus.PASSED).count();
    return (long) ((double) rows * Math.max(0, (double) passed / PILOT_ROWS - PILOT_ERROR));
  }

  private void reduce(SummaryAccumulator summary, long first, int count, int solved, long inAll) {
    int length = Math.min(Reduction.LONGEST, capacity / Batch.ALIGNMENT);
    boolean isFull = count == capacity && length > 0;
    int thinning = isFull ? SummaryAccumulator.thinning(length, inAll) : 1;
    if (thinning >= LEAST_THINNING && !plan.values.isEmpty()) {
      int offset = Math.floorMod(Hashing.mix(first + 1), thinning);
      summary.add(solved, lanes.reduce(length, thinning, offset, reduced), reduced);
    } else {
      lanes.readNumbers(0, count, numbers);
      summary.add(solved, numbers);
    }
  }

  Optional<Algorithm> firstAlgorithm(@Nullable ReferencePoint reference) {
    return context.problem.algorithms().stream()
        .filter(
            algorithm ->
                algorithm != Algorithm.INTERIOR && reference != null && suits(algorithm, reference))
        .findFirst();
  }

  boolean suits(Algorithm algorithm, ReferencePoint reference) {
    return (algorithm != Algorithm.CHORD || reference.hasFactors())
        && context.problem.offers(algorithm);
  }

  private boolean startsCold(ReferencePoint reference) {
    return !plan.warm || !reference.isVerified();
  }

  /** Whether even a lane that passed goes to the verifier. */
  private boolean needsHost() {
    return plan.needsVerifier || context.auditFailed.get();
  }

  private void audit(int count, long key, IntFunction<double[]> scenario) {
    if (!audit.passes(lanes, count, key, scenario) && !context.auditFailed.getAndSet(true)) {
      context.listener.note(
          "the backend passed a row that the host does not, so the host now verifies every row,"
              + " which is slow; choose another backend, and please report this");
    }
  }

  /**
   * The lanes of the last launch that are not done, numbered as lanes, with their points.
   *
   * @param reported what the lanes have reported, if the plan has derivatives
   */
  private List<PendingRow> unfinished(int count, Batch reported) {
    boolean all = needsHost();
    BitSet left = new BitSet();
    left.set(0, all ? count : 0);
    for (int lane = lanes.nextUnsolved(0); lane < count; lane = lanes.nextUnsolved(lane + 1)) {
      left.set(lane);
    }
    for (int k = 1 + plan.values.size(); k < plan.width(); k++) {
      for (int lane = 0; lane < count; lane++) {
        if (!Double.isFinite(reported.get(k, lane))) {
          left.set(lane);
        }
      }
    }
    List<PendingRow> rows = left.stream().mapToObj(PendingRow::new).toList();
    boolean together = rows.size() > FEW_LANES;
    if (together) {
      lanes.readPoints(0, count, points);
    }
    for (PendingRow row : rows) {
      LaneStatus outcome = lanes.outcome(row.index);
      row.passed = outcome == LaneStatus.PASSED;
      row.converged = row.passed || outcome == LaneStatus.CONVERGED;
      if (!together) {
        lanes.readPoints(row.index, 1, points);
      }
      row.point = new double[points.rows()];
      points.getPoint(together ? row.index : 0, row.point);
    }
    return rows;
  }

  /**
   * Launches some rows again, and enters those that are then done.
   *
   * @param resume whether they start from where they are, and not afresh
   * @return the others
   */
  List<PendingRow> retry(
      Algorithm algorithm,
      ReferencePoint reference,
      ChunkResults results,
      List<PendingRow> rows,
      boolean resume) {
    if (rows.isEmpty()) {
      return rows;
    }
    Chunk chunk = results.chunk();
    scenarios.resize(rows.size());
    points.resize(rows.size());
    for (int lane = 0; lane < rows.size(); lane++) {
      scenarios.setPoint(lane, chunk.scenario(rows.get(lane).index));
      if (resume) {
        points.setPoint(lane, rows.get(lane).point);
      }
    }
    if (resume) {
      lanes.solve(algorithm, reference, scenarios, points);
    } else {
      lanes.solve(algorithm, reference, scenarios, startsCold(reference));
    }
    audit(rows.size(), chunk.first(), lane -> chunk.scenario(rows.get(lane).index));
    lanes.readNumbers(0, rows.size(), numbers);
    for (int lane = 0; lane < rows.size(); lane++) {
      for (int k = 0; k < numbers.rows(); k++) {
        results.numbers.set(k, rows.get(lane).index, numbers.get(k, lane));
      }
      results.statuses[rows.get(lane).index] = RowStatus.SOLVED;
    }
    List<PendingRow> left = new ArrayList<>();
    for (PendingRow now : unfinished(rows.size(), numbers)) {
      PendingRow before = rows.get(now.index);
      now.index = before.index;
      results.statuses[now.index] = RowStatus.NOT_FOUND;
      left.add(before.converged && !now.converged ? before : now);
    }
    context.listener.advanced(rows.size() - left.size());
    return left;
  }

  @Override
  public void close() {
    lanes.close();
  }
}
