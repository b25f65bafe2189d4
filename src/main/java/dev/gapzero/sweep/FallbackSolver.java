package dev.gapzero.sweep;

import dev.gapzero.batch.Algorithm;
import dev.gapzero.batch.ReferencePoint;
import dev.gapzero.kernel.Batch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves the rows of a chunk that its first launch left. They try the later algorithms, and the
 * verifier judges those that converge without passing. The rest are regrouped: the row nearest to
 * the last reference point is solved by itself and becomes the reference point of its neighbours.
 * Each time that a new reference point solves no other row, the number of rows that are solved
 * singly before the next one doubles.
 */
final class FallbackSolver {
  /** Making a further algorithm for a large model takes as long as solving so many rows singly. */
  private static final int ROWS_FOR_FURTHER_ALGORITHM = 12;

  private static final int LARGE_MODEL = 40;
  private static final int SMALLEST_GROUP = 2 * Batch.ALIGNMENT;

  private final ChunkSolver solver;
  private final ChunkSolver.Context context;
  private final ChunkResults results;
  private @Nullable ReferencePoint reference;

  /** Rows that converge to a point that the verifier refuses, so that lanes cannot help them. */
  private final List<PendingRow> refused = new ArrayList<>();

  FallbackSolver(ChunkSolver solver, ChunkResults results, @Nullable ReferencePoint reference) {
    this.solver = solver;
    this.results = results;
    this.reference = reference;
    context = solver.context;
  }

  /** The rows have been through the given algorithm, or through none. */
  void solve(List<PendingRow> given, @Nullable Algorithm tried) {
    if (given.isEmpty()) {
      return;
    }
    List<PendingRow> rows =
        without(given, row -> !row.passed && context.single().rejects(results, row.index));
    if (reference != null && tried != null) {
      rows = tryFurther(reference, tried, rows, true);
    }
    regroup(rows);
    context.threads().forEach(refused.size(), (worker, k) -> solveSingly(refused.get(k)));
  }

  private List<PendingRow> tryFurther(
      ReferencePoint from, Algorithm tried, List<PendingRow> given, boolean withAll) {
    List<PendingRow> rows = finishOnHost(given, row -> row.passed);
    if (tried == Algorithm.CHORD) {
      rows = finishOnHost(solver.retry(tried, from, results, rows, true), row -> row.passed);
    }
    boolean isSmall = context.plan().box.size() <= LARGE_MODEL;
    for (Algorithm later : context.problem().algorithms()) {
      boolean pays =
          isSmall ? !rows.isEmpty() : withAll && rows.size() >= ROWS_FOR_FURTHER_ALGORITHM;
      if (later.compareTo(tried) > 0 && pays && solver.suits(later, from)) {
        rows = finishOnHost(attempt(later, from, rows), row -> row.passed);
      }
    }
    return finishOnHost(rows, row -> row.converged);
  }

  /** A row that has converged goes on from its point, and the others start afresh. */
  private List<PendingRow> attempt(
      Algorithm algorithm, ReferencePoint from, List<PendingRow> rows) {
    List<PendingRow> stalled = rows.stream().filter(row -> !row.converged).toList();
    List<PendingRow> converged = rows.stream().filter(row -> row.converged).toList();
    List<PendingRow> left = new ArrayList<>(solver.retry(algorithm, from, results, stalled, false));
    if (algorithm == Algorithm.INTERIOR) {
      left.addAll(converged);
      return solver.retry(Algorithm.NEWTON, from, results, left, true);
    }
    left.addAll(solver.retry(algorithm, from, results, converged, true));
    return left;
  }

  /** Finishes some rows on the host, and returns the others. */
  private List<PendingRow> finishOnHost(List<PendingRow> rows, Predicate<PendingRow> chosen) {
    List<PendingRow> finished = rows.stream().filter(chosen).toList();
    boolean checkSuffices = !context.plan().needsVerifier && !context.auditFailed().get();
    context
        .threads()
        .forEach(
            finished.size(),
            (worker, k) -> {
              PendingRow row = finished.get(k);
              if (row.passed && checkSuffices) {
                context.single().differentiate(results, row.index, row.point);
              } else if (!context.single().confirm(results, row.index, row.point)) {
                return;
              }
              context.listener().advanced(1);
            });
    finished.stream()
        .filter(row -> results.status(row.index) != RowStatus.SOLVED)
        .forEach(refused::add);
    return rows.stream().filter(chosen.negate()).toList();
  }

  private List<PendingRow> without(List<PendingRow> rows, Predicate<PendingRow> done) {
    List<PendingRow> left = rows.stream().filter(done.negate()).toList();
    context.listener().advanced(rows.size() - left.size());
    return left;
  }

  private void regroup(List<PendingRow> given) {
    List<PendingRow> rows = new ArrayList<>(given);
    double[] spreads = spreads(rows);
    int singleCount = 1;
    int groupSize = 4 * SMALLEST_GROUP;
    while (!rows.isEmpty()) {
      sortByDistance(rows, spreads);
      List<PendingRow> singles = take(rows, singleCount);
      context.threads().forEach(singles.size(), (worker, k) -> solveSingly(singles.get(k)));
      int helped = 0;
      ReferencePoint next = rows.isEmpty() ? null : referenceAtLastOf(singles);
      Algorithm algorithm = solver.firstAlgorithm(next).orElse(null);
      reference = next == null ? reference : next;
      if (next != null && algorithm != null) {
        sortByDistance(rows, spreads);
        List<PendingRow> group = take(rows, groupSize);
        List<PendingRow> left = solver.retry(algorithm, next, results, group, false);
        left = tryFurther(next, algorithm, left, algorithm != Algorithm.CHORD);
        helped = group.size() - left.size();
        groupSize = Math.max(SMALLEST_GROUP, 3 * helped);
        rows.addAll(left);
      }
      singleCount = helped > 0 ? 1 : 2 * singleCount;
    }
  }

  private static List<PendingRow> take(List<PendingRow> rows, int most) {
    List<PendingRow> head = rows.subList(0, Math.min(most, rows.size()));
    List<PendingRow> taken = List.copyOf(head);
    head.clear();
    return taken;
  }

  private @Nullable ReferencePoint referenceAtLastOf(List<PendingRow> singles) {
    return singles.stream()
        .filter(row -> results.status(row.index) == RowStatus.SOLVED)
        .reduce((earlier, later) -> later)
        .map(
            row ->
                new ReferencePoint(
                    context.problem().parametric(),
                    results.chunk().scenario(row.index),
                    row.point,
                    true))
        .orElse(null);
  }

  private void solveSingly(PendingRow row) {
    boolean warm = context.plan().warm && reference != null && reference.isVerified();
    double[] guess = warm && reference != null ? reference.point() : null;
    double[] solution = context.single().solve(results, row.index, guess, context.listener());
    row.point = solution == null ? row.point : solution;
  }

  /** Each column's range over the rows, by which distances do not depend on its units. */
  private double[] spreads(List<PendingRow> rows) {
    Batch values = results.chunk().values();
    return IntStream.range(0, values.rows())
        .mapToObj(c -> rows.stream().mapToDouble(row -> values.get(c, row.index)))
        .map(column -> column.filter(Double::isFinite).summaryStatistics())
        .mapToDouble(range -> range.getMax() - range.getMin())
        .toArray();
  }

  private void sortByDistance(List<PendingRow> rows, double[] spreads) {
    Batch values = results.chunk().values();
    double[] distances = new double[values.size()];
    double[] centre = reference == null ? new double[0] : reference.scenario();
    for (PendingRow row : rows) {
      for (int c = 0; c < centre.length; c++) {
        double value = values.get(c, row.index);
        double gap = spreads[c] > 0 && value != centre[c] ? (value - centre[c]) / spreads[c] : 0;
        distances[row.index] += gap * gap;
      }
    }
    rows.sort(Comparator.comparingDouble(row -> distances[row.index]));
  }
}
