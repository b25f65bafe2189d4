package dev.gapzero.verify;

import dev.gapzero.linalg.LeastSquares;
import dev.gapzero.linalg.Lu;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Solves systems in a balanced matrix A of any rank, ignoring singular values below a cutoff λ.
 *
 * <p>{@link LeastSquares} always does that, at several times the cost of an LU. So on a large
 * matrix the LU of A + λI is tried first. For a monotone A it tends to the same limit, and for any
 * other it is kept if it solves a consistent random system without a long step.
 */
final class PseudoInverse {
  /** The usual cutoff, and the largest that a residual may call for. */
  static final double CUTOFF = 1e-7;

  static final double MOST_CUTOFF = 1e-3;

  private static final int LARGE = 200;

  /** The most by which the shifted LU may lengthen a vector whose null component it takes. */
  private static final double MOST_GROWTH = 100;

  /** The shift is this much below λ, since its error is of the first order and not the second. */
  private static final double SHIFT = 0.1;

  private final Pattern pattern;
  private final Work spent;
  private final Lu lu;
  private final double[] shift;
  private @Nullable LeastSquares leastSquares;
  private boolean hasFactors;
  private boolean usesLeastSquares;
  private boolean shiftHasFailed;
  private double[] matrix = {};

  PseudoInverse(Pattern pattern, Work spent) {
    this.pattern = pattern;
    this.spent = spent;
    lu = Lu.of(pattern, spent);
    shift = new double[pattern.size()];
  }

  /** Factors the matrix itself, less some rows and columns; false if that is singular. */
  boolean factorExactly(double[] values, boolean[] out) {
    return factorShifted(values, out, 0);
  }

  /** False if the matrix is not finite, or the time is up. */
  boolean factor(double[] values, boolean[] out, double cutoff) {
    matrix = values;
    if (shift.length >= LARGE && !shiftHasFailed && cutoff <= CUTOFF) {
      if (factorShifted(values, out, SHIFT * cutoff) && solvesConsistentSystem(out)) {
        return true;
      }
      shiftHasFailed = cutoff == CUTOFF;
    }
    if (leastSquares == null) {
      leastSquares = new LeastSquares(pattern, spent);
    }
    usesLeastSquares = true;
    hasFactors = leastSquares.factor(values, cutoff, out, out);
    return hasFactors;
  }

  private boolean factorShifted(double[] values, boolean[] out, double by) {
    matrix = values;
    usesLeastSquares = false;
    Arrays.setAll(shift, i -> out[i] ? Lu.LEFT_OUT : by);
    hasFactors = lu.factor(values, shift);
    return hasFactors;
  }

  private boolean solvesConsistentSystem(boolean[] out) {
    SplittableRandom random = new SplittableRandom(1);
    double[] v = new double[shift.length];
    Arrays.setAll(v, j -> out[j] ? 0 : random.nextDouble(-1, 1));
    projectOnNullSpace(v);
    return Vectors.largest(v) <= MOST_GROWTH;
  }

  /** Overwrites b with the solution, which is NaN if the last factorisation failed. */
  void solve(double[] b) {
    if (!hasFactors) {
      Arrays.fill(b, Double.NaN);
    } else if (usesLeastSquares && leastSquares != null) {
      leastSquares.solve(b);
    } else {
      lu.solve(b);
    }
  }

  /** Overwrites b with the part of it that no step can account for. */
  void projectOffRange(double[] b) {
    for (int pass = 0; pass < 2; pass++) {
      double[] step = b.clone();
      solve(step);
      Arrays.setAll(b, i -> b[i] - pattern.rowTimes(i, matrix, step));
    }
  }

  /** Overwrites v with its part in the directions that the matrix shrinks below λ. */
  void projectOnNullSpace(double[] v) {
    double[] image = new double[v.length];
    for (int pass = 0; pass < 2; pass++) {
      Arrays.setAll(image, i -> pattern.rowTimes(i, matrix, v));
      solve(image);
      Arrays.setAll(v, j -> v[j] - image[j]);
    }
  }
}
