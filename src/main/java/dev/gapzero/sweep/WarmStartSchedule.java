package dev.gapzero.sweep;

import org.jspecify.annotations.Nullable;

/**
 * Decides which row starts from which, where each row is solved by itself. The rows fall into
 * blocks of 16. In the first round a block's first row starts cold, in the second every fourth row
 * starts from it, and in the third the rest start from the nearest of those.
 *
 * <p>All of this depends on a row's position alone, so the results are the same on any number of
 * threads or machines, and after a resumption.
 */
final class WarmStartSchedule {
  static final int BLOCK = 16;
  static final WarmStartSchedule COLD = new WarmStartSchedule(0);
  static final WarmStartSchedule WARM = new WarmStartSchedule(4, 2, 0);

  /** A round holds the multiples of two to this power that no earlier round holds. */
  private final int[] powers;

  private WarmStartSchedule(int... powers) {
    this.powers = powers;
  }

  int rounds() {
    return powers.length;
  }

  /** Rows count from the start of a block, here and below. */
  boolean holds(int round, int row) {
    int zeros = Integer.numberOfTrailingZeros(row);
    return zeros >= powers[round] && (round == 0 || zeros < powers[round - 1]);
  }

  /** The solution of the nearer solved neighbour from an earlier round in the block, if any. */
  double @Nullable [] guess(int round, int row, double[] @Nullable [] points) {
    if (round == 0) {
      return null;
    }
    int stride = 1 << powers[round - 1];
    int before = row & -stride;
    int after = before + stride;
    double[] behind = points[before];
    double[] ahead = after < points.length && !holds(0, after) ? points[after] : null;
    return behind == null || (ahead != null && after - row < row - before) ? ahead : behind;
  }
}
