package dev.gapzero.method.enumeration.contraction;

import java.util.Arrays;

/**
 * A dense dual simplex method with bound flipping, for Σ t(i, k) · u(k) = 0 with every u in a
 * finite range. Any basis is then dual feasible, so unlike {@link dev.gapzero.linalg.LinearProgram}
 * it needs no first phase and may stop at any step.
 *
 * <p>It is not rigorous, and need not be: it only suggests which combinations of rows to try. Each
 * row starts with a slack of its own as its basic column; the slacks are the last columns, and so
 * record the combination that each row has become. Only the nonbasic columns are stored.
 */
final class Tableau {
  private static final double FEASIBLE = 1e-9;
  private static final double SMALLEST_PIVOT = 1e-9;

  /** Among ratios that tie at zero, this prefers the larger pivot. */
  private static final double TIE = 1e-13;

  /** A slack with a narrower range than this belongs to an equation. */
  private static final double EQUATION = 1e-3;

  /** How much a pivot that takes an equation's slack out of the basis is preferred. */
  private static final double EQUATION_PREFERENCE = 100;

  final double[] lower;
  final double[] upper;
  final int[] basic;

  /** The row of a basic column, or the complement of a nonbasic column's place. */
  final int[] rowOf;

  int rows;
  int columns;

  /** The multiply-adds so far. */
  long work;

  /** The entries of the nonbasic columns, by place and then by row. */
  private final double[][] entries;

  private final int[] nonbasic;

  /** By place: 1 for a column at its lower end, which can rise, and -1 for one at its upper end. */
  private final double[] directions;

  private final double[] basicValues;
  private final int[] candidates;
  private final double[] ratios;
  private int places;

  Tableau(int mostRows, int mostOthers) {
    entries = new double[mostOthers][mostRows];
    lower = new double[mostRows + mostOthers];
    upper = new double[lower.length];
    rowOf = new int[lower.length];
    basic = new int[mostRows];
    basicValues = new double[mostRows];
    nonbasic = new int[mostOthers];
    directions = new double[mostOthers];
    candidates = new int[mostOthers];
    ratios = new double[mostOthers];
  }

  /** Makes the slacks basic. The caller then writes all other entries, and all ranges. */
  void start(int rowCount, int others) {
    rows = rowCount;
    places = others;
    columns = others + rowCount;
    for (int k = 0; k < others; k++) {
      nonbasic[k] = k;
      rowOf[k] = ~k;
      directions[k] = 1;
    }
    for (int i = 0; i < rows; i++) {
      basic[i] = others + i;
      rowOf[others + i] = i;
    }
  }

  /** The column must be nonbasic. */
  void set(int row, int column, double entry) {
    entries[~rowOf[column]][row] = entry;
  }

  double entry(int row, int column) {
    return rowOf[column] < 0 ? entries[~rowOf[column]][row] : rowOf[column] == row ? 1 : 0;
  }

  /** A column's value after the last {@link #push}. */
  double value(int column) {
    int row = rowOf[column];
    return row >= 0 ? basicValues[row] : valueAt(~row);
  }

  /**
   * The end at which a nonbasic column stands. It is computed, as a branch would be unpredictable.
   */
  private double valueAt(int place) {
    double atLower = 0.5 + 0.5 * directions[place];
    return atLower * lower[nonbasic[place]] + (1 - atLower) * upper[nonbasic[place]];
  }

  /** Makes a column basic; false if no row has an entry for it. */
  boolean makeBasic(int column) {
    if (rowOf[column] < 0) {
      int best = -1;
      double largest = SMALLEST_PIVOT;
      for (int i = 0; i < rows; i++) {
        double size = Math.abs(entry(i, column));
        double merit = size * (width(basic[i]) < EQUATION ? EQUATION_PREFERENCE : 1);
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
    Arrays.fill(basicValues, 0, rows, 0);
    for (int place = 0; place < places; place++) {
      double cost = entries[place][target] * direction;
      directions[place] = cost == 0 ? directions[place] : Math.copySign(1, cost);
      subtract(valueAt(place), entries[place], basicValues);
    }
    for (int step = 0; step < 20 + 3 * rows; step++) {
      int leaving = mostViolated(target);
      if (leaving < 0) {
        break;
      }
      if (!repair(leaving, target)) {
        return leaving;
      }
    }
    return target;
  }

  private double width(int column) {
    return upper[column] - lower[column];
  }

  private double excess(int row) {
    return Math.max(basicValues[row] - upper[basic[row]], lower[basic[row]] - basicValues[row]);
  }

  /** The row whose value is furthest out of its range, or -1. */
  private int mostViolated(int except) {
    int worst = -1;
    double largest = FEASIBLE;
    for (int i = 0; i < rows; i++) {
      double excess = excess(i);
      if (excess > largest && i != except) {
        worst = i;
        largest = excess;
      }
    }
    return worst;
  }

  /** One dual step, which brings a row's basic column to its violated bound; false if none can. */
  private boolean repair(int leaving, int target) {
    double sign = basicValues[leaving] > upper[basic[leaving]] ? 1 : -1;
    double excess = excess(leaving);
    int count = 0;
    for (int place = 0; place < places; place++) {
      double[] column = entries[place];
      double rate = sign * directions[place] * column[leaving];
      ratios[count] = (Math.abs(column[target]) + TIE) / rate;
      candidates[count] = place;
      count += rate > SMALLEST_PIVOT ? 1 : 0;
    }
    work += 4L * (places + rows);
    while (count > 0) {
      int least = 0;
      double smallest = ratios[0];
      for (int c = 1; c < count; c++) {
        if (ratios[c] < smallest) {
          least = c;
          smallest = ratios[c];
        }
      }
      work += count;
      int place = candidates[least];
      int column = nonbasic[place];
      double rate = Math.abs(entries[place][leaving]);
      boolean enters = excess - rate * width(column) <= FEASIBLE;
      double move = directions[place] * (enters ? excess / rate : width(column));
      subtract(move, entries[place], basicValues);
      if (enters) {
        basicValues[leaving] = value(column) + move;
        pivot(leaving, column);
        directions[place] = -sign;
        return true;
      }
      excess -= rate * width(column);
      directions[place] = -directions[place];
      candidates[least] = candidates[--count];
      ratios[least] = ratios[count];
    }
    return false;
  }

  void pivot(int leaving, int entering) {
    int place = ~rowOf[entering];
    double[] column = entries[place];
    double inverse = 1 / column[leaving];
    for (int other = 0; other < places; other++) {
      double factor = entries[other][leaving] * inverse;
      if (other != place && factor != 0) {
        subtract(factor, column, entries[other]);
        entries[other][leaving] = factor;
      }
    }
    for (int i = 0; i < rows; i++) {
      column[i] *= -inverse;
    }
    column[leaving] = inverse;
    nonbasic[place] = basic[leaving];
    directions[place] = 1;
    rowOf[basic[leaving]] = ~place;
    rowOf[entering] = leaving;
    basic[leaving] = entering;
  }

  private void subtract(double factor, double[] column, double[] from) {
    for (int i = 0; i < rows; i++) {
      from[i] -= factor * column[i];
    }
    work += rows + 8;
  }
}
