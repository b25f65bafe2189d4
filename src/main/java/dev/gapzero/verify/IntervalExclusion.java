package dev.gapzero.verify;

import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.model.Problem;
import java.util.Arrays;

/** Asks interval arithmetic whether a row can hold near a point at which Newton's method stalls. */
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
    IntervalTape tape =
        box.structure()
            .derived(RowTape.class, s -> new RowTape(new IntervalTape(s.map(), s.size())))
            .tape;
    IntervalEvaluator ranges = new IntervalEvaluator(tape, box.parameters());
    double[] from = new double[reach.length];
    double[] to = new double[reach.length];
    Arrays.setAll(from, j -> Math.max(box.lower()[j], at.x[j] - reach[j]));
    Arrays.setAll(to, j -> Math.min(box.upper()[j], at.x[j] + reach[j]));
    ranges.evaluate(from, to);
    double[] reliable = at.reliableTerms();
    for (int i = 0; i < reach.length; i++) {
      if (face.countsRow(i) && at.backwardError(i) > Tolerance.ROUNDING) {
        boolean tooHigh = ranges.lower(i) > 0 && from[i] > box.pairLower()[i];
        boolean tooLow = ranges.upper(i) < 0 && to[i] < box.pairUpper()[i];
        boolean hasPole =
            !ranges.range(i).isBounded()
                && !box.structure().map().get(i).hasCall()
                && Math.abs(at.f[i]) > CANCELLED * reliable[i];
        if (tooHigh || tooLow || hasPole) {
          return i;
        }
      }
    }
    return Residuals.NONE;
  }
}
