package dev.gapzero.method.enumeration.contraction;

import java.util.Arrays;

/**
 * A dense dual simplex method with bound flipping, for Σ t(i, k) · u(k) = 0 with every u in a
 * finite range. Any basis is then dual feasible, so it needs no first phase and may stop at any
 * step.
 *
 * <p>It is not rigorous, and need not be: it only suggests which combinations of rows to try. Each
 * row starts with a slack of its own as its basic column; the slacks are the last columns, and so
 * record the combination that each row has become.
 */
final class Tableau {
  private static final double FEASIBLE = 1e-9;
  private static final double SMALLEST_PIVOT = 1e-9;

  /** Among ratios that tie at zero, this prefers the larger pivot. */
  private static final double TIE = 1e-13;

  final double[][] entries;
  final double[] lower;
  final double[] upper;
  final double[] value;
  final int[] basic;
  final int[] rowOf;
  int rows;
  int columns;
  long work;

  private final int[] candidates;
  private final double[] ratios;

  Tableau(int mostRows, int mostColumns) {
    entries = new double[mostRows][mostColumns];
    lower = new double[mostColumns];
    upper = new double[mostColumns];
    value = new double[mostColumns];
    basic = new int[mostRows];
    rowOf = new int[mostColumns];
    candidates = new int[mostColumns];
    ratios = new double[mostColumns];
  }

  /** Adds the slacks, once the other entries and all ranges have been written. */
  void start(int rowCount, int others) {
    rows = rowCount;
    columns = others + rowCount;
    Arrays.fill(rowOf, 0, others, -1);
    System.arraycopy(lower, 0, value, 0, columns);
    for (int i = 0; i < rows; i++) {
      Arrays.fill(entries[i], others, columns, 0);
      entries[i][others + i] = 1;
      basic[i] = others + i;
      rowOf[others + i] = i;
    }
  }

  /** Makes a column basic; false if no row has an entry for it. */
  boolean makeBasic(int column) {
    if (rowOf[column] < 0) {
      int best = -1;
      double largest = SMALLEST_PIVOT;
      for (int i = 0; i < rows; i++) {
        // Slacks with narrow ranges are equations, and the first that should leave.
        double size = Math.abs(entries[i][column]);
        double merit = size * (upper[basic[i]] - lower[basic[i]] < 1e-3 ? 100 : 1);
        if (size > SMALLEST_PIVOT && merit > largest) {
          best = i;
          largest = merit;
        }
      }
      if (best >= 0) {
        pivot(best, column);
      }
    }
    return rowOf[column] >= 0;
  }

  /**
   * Pushes the basic column of a row as far as the other ranges allow, ignoring its own.
   *
   * @param direction 1 for its greatest value, -1 for its least
   * @return a row that cannot be satisfied, or else the given one, which then shows the bound
   */
  int push(int target, int direction) {
    double[] costs = entries[target];
    for (int k = 0; k < columns; k++) {
      if (rowOf[k] < 0 && (costs[k] != 0 || (value[k] != lower[k] && value[k] != upper[k]))) {
        value[k] = costs[k] * direction < 0 ? upper[k] : lower[k];
      }
    }
    for (int step = 0; step < 20 + 3 * rows; step++) {
      int leaving = mostViolated(target);
      if (leaving < 0) {
        break;
      }
      if (!repair(leaving, costs)) {
        return leaving;
      }
    }
    return target;
  }

  /** Recomputes the basic values, and finds the row whose value is furthest out of its range. */
  private int mostViolated(int except) {
    int worst = -1;
    double largest = FEASIBLE;
    for (int i = 0; i < rows; i++) {
      value[basic[i]] = 0;
    }
    for (int i = 0; i < rows; i++) {
      double[] row = entries[i];
      double even = 0;
      double odd = columns % 2 == 0 ? 0 : row[columns - 1] * value[columns - 1];
      for (int k = 0; k + 1 < columns; k += 2) {
        even += row[k] * value[k];
        odd += row[k + 1] * value[k + 1];
      }
      double sum = -(even + odd);
      int column = basic[i];
      value[column] = sum;
      double excess = sum > upper[column] ? sum - upper[column] : lower[column] - sum;
      if (excess > largest && i != except) {
        worst = i;
        largest = excess;
      }
    }
    work += (long) rows * columns;
    return worst;
  }

  /** One dual step, which brings a row's basic column to its violated bound; false if none can. */
  private boolean repair(int leaving, double[] costs) {
    double[] row = entries[leaving];
    int column = basic[leaving];
    boolean tooHigh = value[column] > upper[column];
    double excess = tooHigh ? value[column] - upper[column] : lower[column] - value[column];
    int count = 0;
    for (int k = 0; k < columns; k++) {
      double size = Math.abs(row[k]);
      boolean helps = (value[k] == lower[k]) == (row[k] > 0 == tooHigh);
      if (size > SMALLEST_PIVOT && helps && rowOf[k] < 0 && lower[k] < upper[k]) {
        ratios[count] = (Math.abs(costs[k]) + TIE) / size;
        candidates[count++] = k;
      }
    }
    while (count > 0) {
      int least = 0;
      for (int c = 1; c < count; c++) {
        least = ratios[c] < ratios[least] ? c : least;
      }
      int k = candidates[least];
      excess -= Math.abs(row[k]) * (upper[k] - lower[k]);
      if (excess <= FEASIBLE) {
        value[column] = tooHigh ? upper[column] : lower[column];
        pivot(leaving, k);
        return true;
      }
      value[k] = value[k] == lower[k] ? upper[k] : lower[k];
      candidates[least] = candidates[--count];
      ratios[least] = ratios[count];
    }
    return false;
  }

  void pivot(int leaving, int entering) {
    double[] row = entries[leaving];
    double scale = 1 / row[entering];
    for (int k = 0; k < columns; k++) {
      row[k] *= scale;
    }
    row[entering] = 1;
    for (int i = 0; i < rows; i++) {
      double[] other = entries[i];
      double factor = other[entering];
      if (i != leaving && factor != 0) {
        for (int k = 0; k < columns; k++) {
          other[k] -= factor * row[k];
        }
      }
    }
    rowOf[basic[leaving]] = -1;
    rowOf[entering] = leaving;
    basic[leaving] = entering;
    work += (long) rows * columns;
  }
}
