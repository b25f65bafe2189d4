package dev.gapzero.linalg;

import java.util.Arrays;

/**
 * Weights for a matrix's rows and units for its variables, in which it is balanced: the largest of
 * the entries {@code weight[i] * A[i][j] * unit[j]} is about one in each row and column.
 *
 * <p>This is Ruiz's (2001) iteration. It looks at largest entries only, so it is not misled, as
 * geometric scaling is, by the tiny slopes of a power near zero.
 */
public record Scaling(double[] weight, double[] unit) {
  /** Each sweep halves the exponents that are left. */
  private static final int MOST_SWEEPS = 12;

  /** Entries within this factor of one are balanced enough. */
  private static final double BALANCED = 2;

  private static final double SMALLEST = 1e-100;

  public static Scaling none(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return new Scaling(ones, ones.clone());
  }

  /** Balances a matrix of finite values. An empty row or column keeps the scale one. */
  public static Scaling of(Pattern pattern, double[] values) {
    return none(pattern.size()).balanced(pattern, values);
  }

  /**
   * Balances a Jacobian, beginning from the {@link Magnitudes} at its point. Ruiz's iteration has
   * many fixed points, and from there it reaches the same one in any units.
   */
  public static Scaling relative(Pattern pattern, double[] slopes, double[] terms, double[] x) {
    Magnitudes sizes = Magnitudes.of(pattern, slopes, terms, x, new boolean[x.length]);
    double[] weight = new double[x.length];
    Arrays.setAll(weight, i -> 1 / sizes.rows()[i]);
    return new Scaling(weight, sizes.variables()).balanced(pattern, slopes);
  }

  private Scaling balanced(Pattern pattern, double[] values) {
    boolean unbalanced = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && unbalanced; sweep++) {
      unbalanced = sweep(pattern, values);
    }
    return this;
  }

  private boolean sweep(Pattern pattern, double[] values) {
    double[] inRow = new double[weight.length];
    double[] inColumn = new double[unit.length];
    for (int k = 0; k < pattern.entries(); k++) {
      int i = pattern.rowOf[k];
      int j = pattern.columns[k];
      double size = Math.abs(values[k]) * weight[i] * unit[j];
      inRow[i] = size > inRow[i] ? size : inRow[i];
      inColumn[j] = size > inColumn[j] ? size : inColumn[j];
    }
    boolean rowsUnbalanced = rescale(weight, inRow);
    return rescale(unit, inColumn) || rowsUnbalanced;
  }

  private static boolean rescale(double[] scales, double[] largest) {
    boolean unbalanced = false;
    for (int i = 0; i < scales.length; i++) {
      if (largest[i] > SMALLEST && Double.isFinite(largest[i])) {
        scales[i] /= Math.sqrt(largest[i]);
        unbalanced |= largest[i] > BALANCED || largest[i] < 1 / BALANCED;
      }
    }
    return unbalanced;
  }

  /** Writes the balanced matrix's values. */
  public void apply(Pattern pattern, double[] values, double[] balanced) {
    for (int k = 0; k < pattern.entries(); k++) {
      balanced[k] = weight[pattern.rowOf[k]] * values[k] * unit[pattern.columns[k]];
    }
  }
}
