package dev.gapzero.method.enumeration.contraction;

import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.LinearEnclosure;
import dev.gapzero.expr.interval.Rounding;
import java.util.Arrays;

/**
 * The rigorous half of linear pruning: rows Σ a(i, k) · v(k) = s(i) with point coefficients and
 * ranges for v and s, and the bounds that follow from any combination of them (Neumaier and
 * Shcherbina, 2004).
 *
 * <p>The range of s(i) is widened beforehand by all that uncertain coefficients, and rounding in a
 * later combination, can contribute through bounded columns. Those are then combined in plain
 * floating point. Unbounded columns keep interval coefficients.
 */
final class LinearSystem {
  /** Larger ranges count as unbounded, so that nothing overflows and underflow costs little. */
  private static final double LARGEST = 1e100;

  private static final double UNDERFLOW = 1e-200;

  final double[][] coefficients;
  final double[] lower;
  final double[] upper;
  final double[] sumLower;
  final double[] sumUpper;

  /** The enclosure's column and row that each of these came from. */
  final int[] columnAt;

  final int[] rowAt;

  /** What a row's value has beyond s. */
  final Interval[] offsets;

  int rows;
  int columns;

  /** The unbounded columns are the first so many. */
  int unbounded;

  /** The last combination's coefficients, and their uncertainty in the unbounded columns. */
  final double[] combined;

  final double[] uncertainty;

  private final LinearEnclosure source;
  private final double[][] radii;
  private final double rounding;

  LinearSystem(LinearEnclosure source) {
    this.source = source;
    coefficients = new double[source.rows()][source.columns()];
    radii = new double[source.rows()][source.columns()];
    lower = new double[source.columns()];
    upper = new double[source.columns()];
    columnAt = new int[source.columns()];
    combined = new double[source.columns()];
    uncertainty = new double[source.columns()];
    sumLower = new double[source.rows()];
    sumUpper = new double[source.rows()];
    rowAt = new int[source.rows()];
    offsets = new Interval[source.rows()];
    rounding = (source.rows() + source.columns() + 8) * Rounding.EPSILON;
  }

  /** Reads the enclosure, less its fixed columns and the rows that limit nothing. */
  void load(double[] rowLower, double[] rowUpper) {
    columns = 0;
    loadColumns(false);
    unbounded = columns;
    loadColumns(true);
    rows = 0;
    for (int i = 0; i < rowLower.length; i++) {
      if (rowLower[i] > -LARGEST || rowUpper[i] < LARGEST) {
        loadRow(i, new Interval(rowLower[i], rowUpper[i]));
      }
    }
  }

  private void loadColumns(boolean bounded) {
    for (int j = 0; j < source.columns(); j++) {
      double least = source.columnLower()[j];
      double most = source.columnUpper()[j];
      if (bounded ? isBounded(j) && least < most : !isBounded(j)) {
        lower[columns] = least;
        upper[columns] = most;
        columnAt[columns++] = j;
      }
    }
  }

  private boolean isBounded(int j) {
    return source.columnLower()[j] > -LARGEST && source.columnUpper()[j] < LARGEST;
  }

  private void loadRow(int i, Interval allowed) {
    double[] middle = source.middle()[i];
    double[] radius = source.radius()[i];
    double fixed = 0;
    double error = UNDERFLOW;
    double largest = 0;
    for (int j = 0; j < middle.length; j++) {
      double least = source.columnLower()[j];
      double most = source.columnUpper()[j];
      largest += Math.abs(middle[j]) + radius[j];
      if (isBounded(j)) {
        error += (radius[j] + rounding * Math.abs(middle[j])) * Math.max(most, -least);
        fixed += least == most ? middle[j] * least : 0;
      }
    }
    error *= 1 + 2 * rounding;
    Interval offset =
        new Interval(source.offsetLower()[i], source.offsetUpper()[i])
            .plus(fixed)
            .plus(new Interval(-error, error));
    Interval sum = allowed.minus(offset).times(new Interval(1 - rounding, 1 + rounding));
    if (largest < LARGEST && (Math.abs(sum.lower()) < LARGEST || Math.abs(sum.upper()) < LARGEST)) {
      for (int k = 0; k < columns; k++) {
        coefficients[rows][k] = middle[columnAt[k]];
      }
      for (int k = 0; k < unbounded; k++) {
        radii[rows][k] = (radius[columnAt[k]] + rounding * Math.abs(middle[columnAt[k]])) * 2;
      }
      sumLower[rows] = sum.lower();
      sumUpper[rows] = sum.upper();
      offsets[rows] = offset;
      rowAt[rows++] = i;
    }
  }

  /**
   * Combines the rows into Σ y(i) · (s(i) - Σ a(i, k) · v(k)) = 0, and bounds its terms.
   *
   * @param skipped a column, or {@code columns} plus a row for its s, whose term is left out; or -1
   * @return the range of the terms in s and in the bounded columns
   */
  Interval combine(double[] y, int skipped) {
    Arrays.fill(combined, 0, columns, 0);
    Arrays.fill(uncertainty, 0, unbounded, 0);
    double least = 0;
    double most = 0;
    for (int i = 0; i < rows; i++) {
      double weight = y[i];
      if (weight != 0) {
        double[] row = coefficients[i];
        for (int k = 0; k < columns; k++) {
          combined[k] -= weight * row[k];
        }
        for (int k = 0; k < unbounded; k++) {
          uncertainty[k] += radii[i][k] == 0 ? 0 : Math.abs(weight) * radii[i][k] + Rounding.TINY;
        }
        if (columns + i != skipped) {
          least += Math.min(weight * sumLower[i], weight * sumUpper[i]);
          most += Math.max(weight * sumLower[i], weight * sumUpper[i]);
        }
      }
    }
    for (int k = unbounded; k < columns; k++) {
      if (k != skipped) {
        least += Math.min(combined[k] * lower[k], combined[k] * upper[k]);
        most += Math.max(combined[k] * lower[k], combined[k] * upper[k]);
      }
    }
    return least < Double.MAX_VALUE && most > -Double.MAX_VALUE && least <= most
        ? new Interval(least - UNDERFLOW, most + UNDERFLOW)
        : Interval.ALL;
  }

  /** The last combination's coefficient of a column. */
  Interval coefficient(int k) {
    double radius = k < unbounded ? uncertainty[k] : 0;
    return new Interval(-radius, radius).plus(combined[k]);
  }

  /** The range of the last combination's term in an unbounded column. */
  Interval term(int k) {
    return coefficient(k).times(new Interval(lower[k], upper[k]));
  }

  /** Takes a bound on an s. The widening that covers rounding must be kept, so it is not stored. */
  Interval rowValue(int i, Interval sum) {
    return sum.times(new Interval(1 - rounding, 1 + rounding)).plus(offsets[i]);
  }
}
