package dev.gapzero.method.enumeration.contraction;

import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.LinearEnclosure;
import java.util.Arrays;

/**
 * Narrows a box to the hull of its linear enclosure, with a linear program for each side. On a
 * square system this is an interval Newton step with the best preconditioner for each bound, so it
 * converges quadratically; unlike that step it also uses inequalities and works on singular rows.
 */
public final class LinearPruning {
  /** What an infinite end counts as in the scaled tableau. */
  private static final double FAR = 1e5;

  /** A side is not worth a program once a feasible point lies within this share of its range. */
  private static final double NEAR = 0.02;

  /** The share of its own row that fixes the sign of an unbounded column; see {@link #bound}. */
  private static final double PERTURBATION = 1e-10;

  /** With at most this sum of terms in the others, twice the largest own bound holds for all. */
  private static final double MOST_COUPLING = 0.25;

  private final LinearEnclosure enclosure;
  private final LinearSystem system;
  private final Tableau tableau;
  private final double[] centre;
  private final double[] scale;
  private final double[] rowScale;
  private final double[] weights;

  /** For each column of the tableau, whether its least and its greatest value are still wanted. */
  private final boolean[][] wanted;

  /** The columns that were wanted at first. */
  private final int[] targets;

  private int targetCount;

  public LinearPruning(LinearEnclosure enclosure) {
    this.enclosure = enclosure;
    system = new LinearSystem(enclosure);
    int width = enclosure.columns() + enclosure.rows();
    tableau = new Tableau(enclosure.rows(), enclosure.columns());
    centre = new double[enclosure.columns()];
    scale = new double[enclosure.columns()];
    rowScale = new double[enclosure.rows()];
    weights = new double[enclosure.rows()];
    wanted = new boolean[2][width];
    targets = new int[width];
  }

  public long work() {
    return tableau.work;
  }

  /**
   * Narrows the enclosure's first columns, and the chosen rows' ranges, in place.
   *
   * @return false if it is proved that no point puts all rows within their ranges
   */
  public boolean prune(int variables, double[] rowLower, double[] rowUpper, boolean[] chosenRows) {
    system.load(rowLower, rowUpper);
    fillTableau();
    if (system.unbounded > 0 && boundTogether()) {
      system.load(rowLower, rowUpper);
      fillTableau();
    }
    targetCount = 0;
    for (int k = 0; k < tableau.columns; k++) {
      wanted[0][k] =
          k < system.columns
              ? system.columnAt[k] < variables
              : chosenRows[system.rowAt[k - system.columns]];
      wanted[1][k] = wanted[0][k];
      targets[targetCount] = k;
      targetCount += wanted[0][k] ? 1 : 0;
    }
    for (int side = 0; side < 2; side++) {
      for (int t = 0; t < targetCount; t++) {
        int k = targets[t];
        if (wanted[side][k] && tableau.makeBasic(k) && !push(k, side, rowLower, rowUpper)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Scales each bounded column to [-1, 1], and each row so that its largest entry is 1. */
  private void fillTableau() {
    tableau.start(system.rows, system.columns);
    for (int k = 0; k < system.columns; k++) {
      Interval range = new Interval(system.lower[k], system.upper[k]);
      centre[k] =
          k < system.unbounded
              ? Math.max(range.lower(), Math.min(range.upper(), 0))
              : range.middle();
      scale[k] =
          k < system.unbounded
              ? Math.max(1, Math.abs(centre[k]))
              : 0.5 * range.width() + Double.MIN_NORMAL;
      tableau.lower[k] = Math.max(-FAR, (range.lower() - centre[k]) / scale[k]);
      tableau.upper[k] = Math.min(FAR, (range.upper() - centre[k]) / scale[k]);
    }
    for (int i = 0; i < system.rows; i++) {
      double[] row = system.coefficients[i];
      double atCentre = 0;
      double largest = 1e-150;
      for (int k = 0; k < system.columns; k++) {
        atCentre += row[k] * centre[k];
        double size = Math.abs(row[k] * scale[k]);
        largest = size > largest ? size : largest;
      }
      rowScale[i] = 1 / largest;
      double reach = 1;
      for (int k = 0; k < system.columns; k++) {
        double entry = -row[k] * scale[k] * rowScale[i];
        tableau.set(i, k, entry);
        reach += Math.abs(entry) * (k < system.unbounded ? FAR : 1);
      }
      double least = (system.sumLower[i] - atCentre) * rowScale[i];
      double most = (system.sumUpper[i] - atCentre) * rowScale[i];
      tableau.lower[system.columns + i] = Math.max(least, Math.min(most, 0) - 2 * reach);
      tableau.upper[system.columns + i] = Math.min(most, Math.max(least, 0) + 2 * reach);
    }

    tableau.work += 4L * system.rows * enclosure.columns();
  }

  private boolean push(int k, int side, double[] rowLower, double[] rowUpper) {
    int target = tableau.rowOf[k];
    int row = tableau.push(target, 2 * side - 1);
    if (row != target) {
      int column = tableau.basic[row];
      int violated = tableau.value(column) > tableau.upper[column] ? 0 : 1;
      return bound(row, violated, -1).contains(0);
    }
    double near = NEAR * (tableau.upper[k] - tableau.lower[k]);
    boolean gains =
        side == 0
            ? tableau.value(k) > tableau.lower[k] + 1e-9 * near
            : tableau.value(k) < tableau.upper[k] - 1e-9 * near;
    if (!gains) {
      return true;
    }
    strikeReachedSides();
    Interval rest = bound(row, side, k).negate();
    if (k >= system.columns) {
      int i = k - system.columns;
      Interval value = system.rowValue(i, quotient(rest, Interval.point(weights[i])));
      return narrow(rowLower, rowUpper, system.rowAt[i], value);
    }
    return narrowColumn(k, quotient(rest, system.coefficient(k)));
  }

  private static Interval quotient(Interval a, Interval b) {
    return b.contains(0) ? Interval.ALL : a.dividedBy(b);
  }

  private void strikeReachedSides() {
    for (int t = 0; t < targetCount; t++) {
      int k = targets[t];
      double near = NEAR * Math.min(2, tableau.upper[k] - tableau.lower[k]);
      wanted[0][k] &= tableau.value(k) > tableau.lower[k] + near;
      wanted[1][k] &= tableau.value(k) < tableau.upper[k] - near;
    }
  }

  /**
   * The range of a tableau row's terms, but for one. The row should bound its basic column from
   * below (side 0) or from above (side 1).
   *
   * <p>Rounding leaves other basic columns with tiny coefficients of unknown sign, which makes the
   * bound infinite if they are unbounded. Where one has a finite end, a little of its own row gives
   * it the sign that keeps the bound finite.
   */
  private Interval bound(int row, int side, int skipped) {
    Arrays.fill(weights, 0);
    addRow(row, 1);
    int sign = 2 * side - 1;
    for (int k = 0; k < system.unbounded; k++) {
      if (tableau.rowOf[k] >= 0 && tableau.rowOf[k] != row) {
        addRow(tableau.rowOf[k], sign * PERTURBATION * openSide(system.lower[k], system.upper[k]));
      }
    }
    for (int i = 0; i < system.rows; i++) {
      boolean wrongSign = sign * weights[i] * openSide(system.sumLower[i], system.sumUpper[i]) < 0;
      weights[i] = wrongSign && tableau.rowOf[system.columns + i] != row ? 0 : weights[i];
    }
    Interval rest = system.combine(weights, skipped);
    for (int k = 0; k < system.unbounded; k++) {
      rest = k == skipped ? rest : rest.plus(system.term(k));
    }
    tableau.work += (long) system.rows * system.columns;
    return rest;
  }

  /** 1 for a range that is unbounded above only, -1 for one that is so below only, else 0. */
  private static int openSide(double least, double most) {
    return (Double.isInfinite(most) ? 1 : 0) - (Double.isInfinite(least) ? 1 : 0);
  }

  private void addRow(int row, double factor) {
    for (int i = 0; i < system.rows; i++) {
      weights[i] += factor * tableau.entry(row, system.columns + i) * rowScale[i];
    }
  }

  /**
   * Solves the equations for unbounded columns. Each result still has tiny terms in the others, so
   * none is bounded alone; but the largest of them is at most its own bound plus a fraction of
   * itself.
   *
   * @return whether some columns became bounded
   */
  private boolean boundTogether() {
    int count = system.unbounded;
    double[] own = new double[count];
    double[][] coupling = new double[count][count];
    eliminateUnbounded();
    for (int k = 0; k < count; k++) {
      own[k] = Double.POSITIVE_INFINITY;
      if (tableau.rowOf[k] >= 0) {
        Arrays.fill(weights, 0);
        addRow(tableau.rowOf[k], 1);
        Interval rest = system.combine(weights, -1);
        own[k] = quotient(rest, system.coefficient(k)).magnitude();
        double total = 0;
        for (int j = 0; j < count; j++) {
          coupling[k][j] =
              j == k ? 0 : quotient(system.coefficient(j), system.coefficient(k)).magnitude();
          total += coupling[k][j];
        }
        own[k] = total < MOST_COUPLING ? own[k] : Double.POSITIVE_INFINITY;
      }
    }
    double largest = largestOfClosedSet(own, coupling);
    boolean bounded = false;
    for (int k = 0; k < count; k++) {
      if (own[k] < Double.POSITIVE_INFINITY) {
        Interval limit = Interval.UNIT.times(2 * largest);
        // A range that misses the limit is left as it is, for the programs to refute.
        bounded |= narrowColumn(k, limit);
      }
    }
    if (!bounded) {
      fillTableau();
    }
    return bounded;
  }

  private void eliminateUnbounded() {
    for (int k = 0; k < system.unbounded; k++) {
      int best = -1;
      double largest = 1e-9;
      for (int i = 0; i < system.rows; i++) {
        boolean equation = Double.isFinite(system.sumUpper[i] - system.sumLower[i]);
        if (equation
            && tableau.basic[i] >= system.columns
            && Math.abs(tableau.entry(i, k)) > largest) {
          best = i;
          largest = Math.abs(tableau.entry(i, k));
        }
      }
      if (best >= 0) {
        tableau.pivot(best, k);
      }
    }
  }

  /** Makes infinite the bound of each column that depends on an unbounded one. */
  private static double largestOfClosedSet(double[] own, double[][] coupling) {
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int k = 0; k < own.length; k++) {
        for (int j = 0; j < own.length && Double.isFinite(own[k]); j++) {
          if (coupling[k][j] != 0 && !Double.isFinite(own[j])) {
            own[k] = Double.POSITIVE_INFINITY;
            changed = true;
          }
        }
      }
    }
    return Arrays.stream(own).filter(Double::isFinite).max().orElse(0);
  }

  private boolean narrowColumn(int k, Interval range) {
    return narrow(enclosure.columnLower(), enclosure.columnUpper(), system.columnAt[k], range);
  }

  private static boolean narrow(double[] lower, double[] upper, int at, Interval range) {
    Interval both = range.intersect(new Interval(lower[at], upper[at]));
    if (!both.isEmpty()) {
      lower[at] = both.lower();
      upper[at] = both.upper();
    }
    return !both.isEmpty();
  }
}
