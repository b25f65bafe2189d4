package dev.gapzero.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Polyhedron} in compressed rows, of any size. Each operation is told how many
 * multiplications it may take. If that is enough for the dense method, the result is exact.
 * Otherwise it is what Hildreth's (1957) method, which takes one row at a time, reaches with so
 * many.
 */
public record SparsePolyhedron(
    double[] lower,
    double[] upper,
    int[] rowStart,
    int[] columns,
    double[] entries,
    double[] limits,
    boolean[] isEquality) {
  /** A weight below this share of the largest counts as zero. */
  private static final double NEGLIGIBLE_WEIGHT = 1e-13;

  /** The share by which a row's limit may be wrong through rounding. */
  private static final double LIMIT_ERROR = 1e-9;

  /** A combination of rows has cancelled in a column if it is below this share of its terms. */
  private static final double CANCELLED = 1e-11;

  /** Sweeps end when none changes a row by more than this share of its terms. */
  private static final double SETTLED = 1e-14;

  /**
   * The nearest point, within the bounds exactly; null if the dense method finds none.
   *
   * @param multipliers receives the λ in x - target + Σλa = 0
   */
  public double @Nullable [] project(double[] target, double[] multipliers, long work) {
    int n = lower.length;
    Arrays.fill(multipliers, 0);
    if (limits.length == 0 || (double) n * n * (n + limits.length) > work) {
      return relax(target.clone(), multipliers, work);
    }
    QuadraticProgram program = new QuadraticProgram(dense());
    double[] x = new double[n];
    Optimum outcome = program.minimize(Vectors.times(-1, target), x);
    Arrays.setAll(multipliers, program::multiplier);
    return outcome == Optimum.FOUND ? x : null;
  }

  /**
   * Weights on the rows which show that no point within the bounds misses them all by less than the
   * tolerance, or null if none are found.
   */
  public double @Nullable [] proveEmpty(double tolerance, long work) {
    int n = lower.length;
    int m = limits.length;
    double[] weights = new double[m];
    if (5.0 * m * n * (m + n) <= work) {
      LinearProgram program = new LinearProgram(dense());
      if (program.minimize(new double[n], new double[n]) != Optimum.INFEASIBLE) {
        return null;
      }
      Arrays.setAll(weights, program::multiplier);
    } else { // On an empty set, the multipliers run off along the weights.
      double[] unclamped = new double[n];
      double[] multipliers = new double[m];
      relax(unclamped, multipliers, work);
      double[] before = multipliers.clone();
      relax(unclamped, multipliers, 0);
      Arrays.setAll(weights, row -> multipliers[row] - before[row]);
    }
    double negligible = NEGLIGIBLE_WEIGHT * Vectors.largest(weights);
    for (int row = 0; row < m; row++) {
      boolean counts = (isEquality[row] ? Math.abs(weights[row]) : weights[row]) > negligible;
      weights[row] = counts ? weights[row] : 0;
    }
    return separates(weights, tolerance) ? weights : null;
  }

  private boolean separates(double[] weights, double tolerance) {
    double[] combined = new double[lower.length];
    double[] sizes = new double[lower.length];
    double least = 0;
    for (int row = 0; row < limits.length; row++) {
      double slack = tolerance + LIMIT_ERROR * Math.abs(limits[row]);
      least -= weights[row] * limits[row] + Math.abs(weights[row]) * slack;
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        combined[columns[k]] += weights[row] * entries[k];
        sizes[columns[k]] += Math.abs(weights[row] * entries[k]);
      }
    }
    for (int i = 0; i < combined.length; i++) {
      if (Math.abs(combined[i]) > CANCELLED * sizes[i]) {
        least += combined[i] * (combined[i] > 0 ? lower[i] : upper[i]);
      }
    }
    return least > 0;
  }

  /** Sweeps at least once. It keeps {@code unclamped} at target - Σλa, and returns that clamped. */
  private double[] relax(double[] unclamped, double[] multipliers, long work) {
    boolean moving = true;
    for (long left = work; moving && left >= 0; left -= 3L * entries.length + limits.length) {
      moving = false;
      for (int row = 0; row < limits.length; row++) {
        moving |= relaxRow(row, unclamped, multipliers);
      }
    }
    double[] x = new double[unclamped.length];
    Arrays.setAll(x, i -> clamp(i, unclamped[i]));
    return x;
  }

  private boolean relaxRow(int row, double[] unclamped, double[] multipliers) {
    double excess = -limits[row];
    double size = 0;
    double squaredLength = 0;
    for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
      double term = entries[k] * clamp(columns[k], unclamped[columns[k]]);
      excess += term;
      size += Math.abs(term);
      squaredLength += entries[k] * entries[k];
    }
    double change = squaredLength == 0 ? 0 : excess / squaredLength;
    change = isEquality[row] ? change : Math.max(change, -multipliers[row]);
    multipliers[row] += change;
    for (int k = rowStart[row]; change != 0 && k < rowStart[row + 1]; k++) {
      unclamped[columns[k]] -= change * entries[k];
    }
    return Math.abs(change) * squaredLength > SETTLED * size;
  }

  private double clamp(int i, double value) {
    return Math.max(lower[i], Math.min(upper[i], value));
  }

  private Polyhedron dense() {
    double[] normals = new double[limits.length * lower.length];
    for (int row = 0; row < limits.length; row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        normals[row * lower.length + columns[k]] = entries[k];
      }
    }
    return new Polyhedron(lower, upper, normals, limits, isEquality);
  }
}
