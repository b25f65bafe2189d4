package dev.gapzero.linalg;

import java.util.function.BooleanSupplier;

/**
 * Solves an affine problem on a box by guessing which bounds hold, solving for the other variables,
 * and correcting every wrong guess at once (Júdice and Pires, 1994). It takes one factorisation
 * near a solution and few on large monotone problems, but unlike {@link Lemke} it may fail.
 */
public final class BlockPivoting {
  /** A sign that is wrong by this share of the numbers that it came from is rounding error. */
  private static final double ROUNDING = 1e-13;

  /** From this size on, relaxation between two factorisations saves more than it costs. */
  private static final int LARGE = 2000;

  /** The work of relaxation, as a share of the last factorisation's. */
  private static final double RELAXATION_WORK = 0.3;

  private static final double OVER_RELAXATION = 1.5;

  private final Work spent;
  private final Pattern pattern;
  private final Lu lu;
  private final double[] shift;

  public BlockPivoting(Pattern pattern, Work spent) {
    this.pattern = pattern;
    this.spent = spent;
    lu = Lu.of(pattern, spent);
    shift = new double[pattern.size()];
  }

  /**
   * Solves the problem with the map Mz + q.
   *
   * @param z the first guess, in which an entry on a bound is taken to stay there; on success the
   *     solution
   * @param patience how many guesses in a row may fail to lower the number of wrong ones
   */
  public boolean solve(
      double[] m,
      double[] q,
      double[] lower,
      double[] upper,
      double[] z,
      int patience,
      BooleanSupplier mayContinue) {
    for (int i = 0; i < shift.length; i++) {
      shift[i] = z[i] <= lower[i] || z[i] >= upper[i] ? Lu.LEFT_OUT : 0;
    }
    boolean relaxes = shift.length >= LARGE && isZMatrix(m);
    int fewest = Integer.MAX_VALUE;
    for (int idle = 0; idle <= patience && mayContinue.getAsBoolean(); idle++) {
      double workBefore = spent.total();
      if (!solveOnFace(m, q, lower, upper, z)) {
        return false;
      }
      int wrong = correctGuess(m, q, lower, upper, z);
      if (wrong == 0) {
        return true;
      }
      if (relaxes) {
        relax(m, q, lower, upper, z, spent.total() - workBefore);
      }
      if (wrong < fewest) {
        fewest = wrong;
        idle = -1;
      }
    }
    return false;
  }

  /** Whether the diagonal is positive and nothing else is, as for diffusion on a grid. */
  private boolean isZMatrix(double[] m) {
    int diagonals = 0;
    for (int k = 0; k < m.length; k++) {
      boolean isDiagonal = pattern.rowOf[k] == pattern.column(k);
      if (m[k] > 0 != isDiagonal) {
        return false;
      }
      diagonals += isDiagonal ? 1 : 0;
    }
    return diagonals == shift.length;
  }

  /**
   * Improves the guess by projected relaxation (Cryer, 1971). A factorisation moves a free boundary
   * by one node, and these sweeps move it by many.
   */
  private void relax(
      double[] m, double[] q, double[] lower, double[] upper, double[] z, double work) {
    int n = shift.length;
    double[] step = new double[n];
    for (int i = 0; i < n; i++) {
      z[i] = Math.max(lower[i], Math.min(upper[i], z[i]));
      step[i] = OVER_RELAXATION / pattern.diagonal(i, m);
    }
    int sweeps = (int) (RELAXATION_WORK * work / m.length);
    spent.add((double) sweeps * m.length);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      for (int at = 0; at < n; at++) {
        int i = sweep % 2 == 0 ? at : n - 1 - at;
        double next = z[i] - step[i] * (q[i] + pattern.rowTimes(i, m, z));
        z[i] = next < lower[i] ? lower[i] : next > upper[i] ? upper[i] : next;
      }
    }
    for (int i = 0; i < n; i++) {
      boolean isHeld = z[i] == lower[i] || z[i] == upper[i];
      shift[i] = isHeld && (shift[i] != 0 || lower[i] == upper[i]) ? Lu.LEFT_OUT : 0;
    }
  }

  private boolean solveOnFace(double[] m, double[] q, double[] lower, double[] upper, double[] z) {
    for (int i = 0; i < shift.length; i++) {
      z[i] = shift[i] == 0 ? 0 : Math.max(lower[i], Math.min(upper[i], z[i]));
    }
    if (!lu.factor(m, shift)) {
      return false;
    }
    lu.addNewtonStep(i -> q[i] + pattern.rowTimes(i, m, z), z);
    return Vectors.isFinite(z);
  }

  private int correctGuess(double[] m, double[] q, double[] lower, double[] upper, double[] z) {
    int wrong = 0;
    for (int i = 0; i < shift.length; i++) {
      if (shift[i] == 0) {
        if (z[i] < lower[i] || z[i] > upper[i]) {
          shift[i] = Lu.LEFT_OUT;
          wrong++;
        }
      } else if (lower[i] < upper[i]) {
        double f = q[i] + pattern.rowTimes(i, m, z);
        if ((z[i] == lower[i] ? -f : f) > ROUNDING * Math.abs(q[i])) {
          shift[i] = 0;
          wrong++;
        }
      }
    }
    return wrong;
  }
}
