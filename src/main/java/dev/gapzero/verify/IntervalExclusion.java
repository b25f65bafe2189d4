package dev.gapzero.verify;

import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Asks interval arithmetic whether a row can hold near a point at which Newton's method has ended.
 */
final class IntervalExclusion {

  /** The box reaches this many of Newton's corrections, which covers a multiple root. */
  private static final double CORRECTIONS = 16;

  /** A row this far below its terms is small because they cancel, and so is not at a pole. */
  private static final double CANCELLED = 1e-3;

  private record RowTape(IntervalTape tape) {}

  private IntervalExclusion() {}

  /** A row above rounding level that keeps its sign or has a pole nearby, or none. */
  static int excludedRow(Residuals at, ActiveFace face, double[] correction) {
    Problem box = at.box;
    double backward = at.backwardError();
    double[] reach = new double[box.size()];
    Arrays.setAll(
        reach,
        j ->
            face.counts(j)
                ? CORRECTIONS * (Math.abs(correction[j]) + backward * face.variableSize(j))
                : 0);
    double[] from = new double[reach.length];
    double[] to = new double[reach.length];
    Arrays.setAll(from, j -> Math.max(box.lower()[j], at.x[j] - reach[j]));
    Arrays.setAll(to, j -> Math.min(box.upper()[j], at.x[j] + reach[j]));
    IntervalEvaluator ranges = ranges(box, from, to);
    double[] reliable = at.reliableTerms();
    for (int i = 0; i < reach.length; i++) {
      if (face.countsRow(i) && at.backwardError(i) > Tolerance.ROUNDING) {
        boolean hasPole =
            !ranges.range(i).isBounded()
                && !box.structure().map().get(i).hasCall()
                && Math.abs(at.f[i]) > CANCELLED * reliable[i];
        if (hasWrongSign(box, ranges, i, from[i], to[i]) || hasPole) {
          return i;
        }
      }
    }
    return Residuals.NONE;
  }

  /**
   * The same for a point at rounding level. A row may be there only because a large argument, as in
   * sin(10⁹x), makes its rounding error far larger than that of its summands. Such a row is
   * enclosed over all points within the tolerance.
   */
  static int excludedNoisyRow(Residuals at, ActiveFace face, double tolerance) {
    if (face.isAffine || at.backwardError() == 0) {
      return Residuals.NONE;
    }
    double[] reliable = at.reliableTerms();
    int[] noisy =
        IntStream.range(0, reliable.length)
            .filter(i -> reliable[i] > 0 && at.violation(i) > tolerance * reliable[i])
            .toArray();
    if (noisy.length == 0) {
      return Residuals.NONE;
    }
    double[] sizes = new double[reliable.length];
    Arrays.setAll(sizes, j -> Math.max(Math.abs(at.x[j]), face.variableSize(j)));
    double[] from = Vectors.along(at.x, -tolerance, sizes);
    double[] to = Vectors.along(at.x, tolerance, sizes);
    IntervalEvaluator ranges = ranges(at.box, from, to);
    return IntStream.of(noisy)
        .filter(i -> hasWrongSign(at.box, ranges, i, from[i], to[i]))
        .findFirst()
        .orElse(Residuals.NONE);
  }

  private static IntervalEvaluator ranges(Problem box, double[] from, double[] to) {
    RowTape rows =
        box.structure()
            .derived(RowTape.class, s -> new RowTape(new IntervalTape(s.map(), s.size())));
    IntervalEvaluator ranges = new IntervalEvaluator(rows.tape, box.parameters());
    ranges.evaluate(from, to);
    return ranges;
  }

  /** Whether row i has a sign that no bound of its variable, between from and to, allows. */
  private static boolean hasWrongSign(
      Problem box, IntervalEvaluator ranges, int i, double from, double to) {
    return (ranges.lower(i) > 0 && from > box.pairLower()[i])
        || (ranges.upper(i) < 0 && to < box.pairUpper()[i]);
  }
}
