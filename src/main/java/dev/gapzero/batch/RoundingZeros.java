package dev.gapzero.batch;

import dev.gapzero.expr.TermSizes;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.model.Problem;

/**
 * Finds the values of a solution that are zero but for rounding. A row that holds only such values
 * would otherwise give its variables sizes that mean nothing. A value that is merely small, such as
 * a concentration of ions, is kept, because setting it to zero changes its rows.
 */
final class RoundingZeros {
  /** A value is tried at zero if its term is so small a share of some row's potential size. */
  private static final double NEGLIGIBLE_SHARE = 1e-11;

  /** A row may change by this share of its size. */
  private static final double UNCHANGED = 1e-9;

  private static final int MOST_ROUNDS = 6;

  private RoundingZeros() {}

  /** A copy of the point with those values at zero. The pattern may have further, lifted rows. */
  static double[] cleared(Problem box, double[] x, Pattern pattern, double[] slopes) {
    int n = x.length;
    TermSizes rows = box.termSizes();
    rows.evaluate(x);
    double[] potentialSizes = potentialSizes(rows, pattern, slopes, n);
    double[] before = new double[n];
    double[] cleared = x.clone();
    for (int i = 0; i < n; i++) {
      before[i] = rows.value(i);
      for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
        int j = pattern.column(k);
        boolean mayBeZero = j < n && box.lower()[j] <= 0 && box.upper()[j] >= 0 && slopes[k] != 0;
        if (mayBeZero && Math.abs(slopes[k] * x[j]) <= NEGLIGIBLE_SHARE * potentialSizes[i]) {
          cleared[j] = 0;
        }
      }
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
      rows.evaluate(cleared);
      boolean holds = true;
      for (int i = 0; i < n; i++) {
        if (rows.value(i) != 0
            && !(Math.abs(rows.value(i) - before[i]) <= UNCHANGED * rows.size(i))) {
          holds = false;
          for (int k = pattern.start(i); k < pattern.start(i + 1) && pattern.column(k) < n; k++) {
            cleared[pattern.column(k)] = x[pattern.column(k)];
          }
        }
      }
      if (holds) {
        return cleared;
      }
    }
    return x.clone();
  }

  /** How large each row's terms would be if its variables had their largest sizes from any row. */
  private static double[] potentialSizes(TermSizes rows, Pattern pattern, double[] slopes, int n) {
    double[] variables = new double[pattern.size()];
    for (int i = 0; i < n; i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
        double size = slopes[k] == 0 ? 0 : rows.size(i) / Math.abs(slopes[k]);
        variables[pattern.column(k)] = Math.max(variables[pattern.column(k)], size);
      }
    }
    double[] potentialSizes = new double[n];
    for (int i = 0; i < n; i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
        potentialSizes[i] =
            Math.max(potentialSizes[i], Math.abs(slopes[k]) * variables[pattern.column(k)]);
      }
    }
    return potentialSizes;
  }
}
