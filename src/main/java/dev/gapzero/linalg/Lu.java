package dev.gapzero.linalg;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * Solves (A + diag(shift)) x = b for one matrix after another of the same pattern.
 *
 * <p>A shift of {@link #LEFT_OUT} takes that row and column out, and makes that entry of x zero, as
 * it would in the limit. So one pattern serves every active set. The matrix may be in any units,
 * and have zeros on its diagonal. One thread uses it at a time.
 */
public abstract sealed class Lu permits DenseLu, SparseLu {
  public static final double LEFT_OUT = Double.POSITIVE_INFINITY;

  /** A smaller pivot of the scaled matrix may be rounding error, or only a matter of units. */
  static final double SUSPECT_PIVOT = 1e-11;

  /** A matrix is singular if changing its entries by this share changes a solution wholly. */
  private static final double PERTURBATION = 2e-15;

  private static final double WHOLE_CHANGE = 0.25;
  private static final int PROBES = 2;
  private static final int MOST_REFINEMENTS = 10;
  private static final double ACCURATE = 1e-14;

  /** An ordering takes longer than the few factorisations of a solve save on so small a matrix. */
  private static final int ALWAYS_DENSE = 64;

  /** From this size on, blocked elimination is the faster even on a full matrix. */
  private static final int NEVER_DENSE = 180;

  final Pattern pattern;
  final Work spent;
  final ScaledMatrix matrix;

  /** Whether the factors may be inaccurate, so that each solution is refined. */
  private boolean refines;

  private final double[] side;
  private final double[] solution;
  private final double[] residual;
  private final double[] correction;
  private final double[] step;

  Lu(Pattern pattern, Work spent) {
    this.pattern = pattern;
    this.spent = spent;
    matrix = new ScaledMatrix(pattern);
    side = new double[pattern.size()];
    solution = new double[pattern.size()];
    residual = new double[pattern.size()];
    correction = new double[pattern.size()];
    step = new double[pattern.size()];
  }

  /** A dense or a sparse factorisation, whichever suits the pattern. */
  public static Lu of(Pattern pattern) {
    return of(pattern, new Work());
  }

  /** The same, adding what it does to a total, and within that work's time and threads. */
  public static Lu of(Pattern pattern, Work spent) {
    int n = pattern.size();
    return n <= ALWAYS_DENSE || (n < NEVER_DENSE && pattern.isMostlyFull())
        ? new DenseLu(pattern, spent)
        : new SparseLu(pattern, spent);
  }

  /** Factors A itself, as {@link #factor(double[], double[])} does. */
  public final boolean factor(double[] values) {
    return factor(values, new double[pattern.size()]);
  }

  /**
   * Factors A + diag(shift); false if that is singular to working precision or not finite, or if
   * the time ran out. The arrays are not kept.
   */
  public final boolean factor(double[] values, double[] shift) {
    spent.add(3 * Work.SPARSE * pattern.entries());
    spent.countFactorization();
    matrix.load(values, shift);
    return eliminate();
  }

  /** Overwrites b with x, after a factorisation that succeeded. */
  public final void solve(double[] b) {
    for (int i = 0; i < side.length; i++) {
      side[i] = matrix.rowScale[i] == 0 ? 0 : b[i] * matrix.rowScale[i];
      residual[i] = side[i];
    }
    substitute(residual, solution);
    if (refines) {
      refine();
    }
    for (int i = 0; i < side.length; i++) {
      b[i] = matrix.isKept(i) ? solution[i] * matrix.columnScale[i] : 0;
    }
  }

  /**
   * The active-set Newton step, after a factorisation that succeeded. It moves the entries of x
   * that are not left out so that their linearised rows become zero, and keeps the others.
   *
   * @param row the value at x of a row that is not left out. It may read x.
   * @param x it may have further entries beyond the matrix, which are kept
   */
  public final void addNewtonStep(IntToDoubleFunction row, double[] x) {
    for (int i = 0; i < step.length; i++) {
      step[i] = matrix.isKept(i) ? -row.applyAsDouble(i) : 0;
    }
    solve(step);
    for (int i = 0; i < step.length; i++) {
      x[i] += step[i];
    }
  }

  /** Iterative refinement, until each row holds to rounding or the corrections stop shrinking. */
  private void refine() {
    double previous = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_REFINEMENTS; k++) {
      findResidual();
      boolean accurate = true;
      for (int i = 0; i < side.length; i++) {
        accurate &= Math.abs(residual[i]) <= ACCURATE * correction[i];
      }
      if (accurate) {
        return;
      }
      substitute(residual, correction);
      double size = largestKept(correction);
      if (!(size < previous)) {
        return;
      }
      for (int i = 0; i < side.length; i++) {
        solution[i] += correction[i];
      }
      if (size > previous / 2 || size <= ACCURATE * largestKept(solution)) {
        return;
      }
      previous = size;
    }
  }

  /** Leaves the size of each row's terms in the array for the correction. */
  private void findResidual() {
    spent.add(Work.SPARSE * pattern.entries());
    matrix.residual(side, solution, residual, correction);
  }

  /**
   * Whether to keep the factors just made. Doubtful ones are tried on a random right-hand side: one
   * step of refinement, with each row disturbed by a few roundings of its own terms, must leave the
   * solution much as it is. That estimates Skeel's condition number, which a pivot that is small
   * only through units does not raise.
   */
  final boolean accept(boolean doubtful) {
    refines = doubtful;
    if (!doubtful) {
      return true;
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < side.length; i++) {
      side[i] = matrix.isKept(i) ? awayFromZero(random) : 0;
      residual[i] = side[i];
    }
    substitute(residual, solution);
    for (int probe = 0; probe < PROBES; probe++) {
      findResidual();
      for (int i = 0; i < side.length; i++) {
        residual[i] += PERTURBATION * awayFromZero(random) * correction[i];
      }
      substitute(residual, correction);
      if (!(largestKept(correction) < WHOLE_CHANGE * largestKept(solution))) {
        return false;
      }
    }
    return true;
  }

  private static double awayFromZero(SplittableRandom random) {
    double share = random.nextDouble() - 0.5;
    return share + Math.copySign(0.5, share);
  }

  private double largestKept(double[] x) {
    double most = 0;
    for (int i = 0; i < x.length; i++) {
      most = matrix.isKept(i) ? Math.max(most, Math.abs(x[i])) : most;
    }
    return most;
  }

  /** Balances and factors the loaded matrix, and ends with {@link #accept}. */
  abstract boolean eliminate();

  /** Solves with the factors of the scaled matrix, and may overwrite b. It sets all of x. */
  abstract void substitute(double[] b, double[] x);
}
