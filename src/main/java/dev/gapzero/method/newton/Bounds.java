package dev.gapzero.method.newton;

import dev.gapzero.model.Problem;
import java.util.Arrays;

/**
 * The two ranges of each unknown: where it must lie, and where its row may differ from zero.
 *
 * @see dev.gapzero.model.Unknown
 */
record Bounds(double[] lower, double[] upper, double[] pairLower, double[] pairUpper) {
  /**
   * A copy of a problem's bounds. An unknown that is fixed and yet has an equation is the misfit of
   * a redundant row. It is set free, so that Newton's steps stay regular; the verifier fixes it.
   */
  static Bounds of(Problem problem) {
    Bounds bounds =
        new Bounds(
            problem.lower().clone(),
            problem.upper().clone(),
            problem.pairLower().clone(),
            problem.pairUpper().clone());
    for (int j = 0; j < problem.size(); j++) {
      if (bounds.isFixed(j) && bounds.isEquation(j)) {
        bounds.lower[j] = Double.NEGATIVE_INFINITY;
        bounds.upper[j] = Double.POSITIVE_INFINITY;
      }
    }
    return bounds;
  }

  Bounds select(int[] kept) {
    return new Bounds(
        pick(lower, kept), pick(upper, kept), pick(pairLower, kept), pick(pairUpper, kept));
  }

  private static double[] pick(double[] all, int[] kept) {
    return Arrays.stream(kept).mapToDouble(j -> all[j]).toArray();
  }

  boolean isEquation(int j) {
    return Double.isInfinite(pairLower[j]) && Double.isInfinite(pairUpper[j]);
  }

  boolean isFixed(int j) {
    return lower[j] == upper[j];
  }

  /** The bound that a variable meets when it moves against a slope. */
  double boundAgainst(int j, double slope) {
    return slope > 0 ? lower[j] : upper[j];
  }

  /** The bound at which a variable's row may have this sign. */
  double pairBoundAgainst(int j, double f) {
    return f > 0 ? pairLower[j] : pairUpper[j];
  }

  double clamp(int j, double x) {
    return Math.max(lower[j], Math.min(upper[j], x));
  }

  /** Adds a bound that excuses the row, and tells whether it is tighter than the one it had. */
  boolean tighten(int j, boolean fromBelow, double bound) {
    boolean isTighter = fromBelow ? bound > pairLower[j] : bound < pairUpper[j];
    if (isTighter) {
      (fromBelow ? pairLower : pairUpper)[j] = bound;
      (fromBelow ? lower : upper)[j] =
          fromBelow ? Math.max(lower[j], bound) : Math.min(upper[j], bound);
    }
    return isTighter;
  }
}
