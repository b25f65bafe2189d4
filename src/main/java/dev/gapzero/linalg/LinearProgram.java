package dev.gapzero.linalg;

import java.util.Arrays;

/**
 * Minimises cᵀx over a polyhedron by the primal simplex method with bounded variables, on a
 * condensed tableau of rows × unknowns.
 *
 * <p>Each solve starts from the last basis, and allocates nothing. While basic variables are out of
 * their bounds, the sum of their violations stands in for the cost. Harris's ratio test keeps the
 * pivots large, and Bland's rule takes over when steps stay at zero, so that it cannot cycle. The
 * dual simplex method of the interval search differs in that it needs finite ranges, and may stop
 * at any step. One thread uses it at a time.
 */
public final class LinearProgram {
  private static final double FEASIBLE = 1e-11;
  private static final double ROUNDING = 1e-12;
  private static final double PIVOT = 1e-10;

  /** The tableau is made anew after so many pivots, before rounding can build up in it. */
  private static final int MOST_PIVOTS = 200;

  private final Polyhedron set;
  private final int n;
  private final int m;

  /** Variable i is unknown i, and n + k is row k's a·x divided by its scale. */
  private final double[] values;

  private final double[] lower;
  private final double[] upper;
  private final double[] slacks;
  private final double[] scales;

  /** Basic variable k is the sum over j of {@code tableau[k * n + j]} times nonbasic variable j. */
  private final double[] tableau;

  private final int[] basic;
  private final int[] nonbasic;
  private final double[] reducedCosts;
  private final double[] magnitudes;
  private int pivots;

  public LinearProgram(Polyhedron set) {
    this.set = set;
    n = set.size();
    m = set.rows();
    values = new double[n + m];
    lower = new double[n + m];
    upper = new double[n + m];
    slacks = new double[n + m];
    scales = new double[m];
    tableau = new double[m * n];
    basic = new int[m];
    nonbasic = new int[n];
    reducedCosts = new double[n];
    magnitudes = new double[n];
    forget();
  }

  /** Makes the next solve start cold, and take in normals that were overwritten. */
  public void forget() {
    Arrays.fill(values, 0);
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    Arrays.setAll(nonbasic, j -> j);
    for (int k = 0; k < m; k++) {
      basic[k] = n + k;
      scales[k] = set.scale(k);
      for (int j = 0; j < n; j++) {
        tableau[k * n + j] = set.normals()[k * n + j] / scales[k];
      }
    }
    pivots = 0;
  }

  /**
   * Writes a minimiser to x, within the bounds exactly. With c = 0 that is any point of the set. If
   * the cost is unbounded, x is a feasible point from which it falls for ever.
   */
  public Optimum minimize(double[] c, double[] x) {
    if (set.hasCrossedBounds()) {
      return Optimum.INFEASIBLE;
    }
    if (pivots > MOST_PIVOTS) {
      forget();
    }
    boolean warm = pivots > 0;
    Optimum outcome = search(c);
    if (warm && outcome != Optimum.FOUND) {
      forget(); // Rounding in a reused tableau may have caused the failure.
      outcome = search(c);
    }
    for (int i = 0; i < n; i++) {
      x[i] = Math.max(lower[i], Math.min(upper[i], values[i]));
    }
    return outcome;
  }

  /**
   * A row's λ in c + Σλa = 0, which holds for unknowns strictly between their bounds. If the set is
   * empty, these are Farkas's weights: Σλ(a·x - limit) is positive for all x within the bounds.
   */
  public double multiplier(int row) {
    for (int j = 0; j < n; j++) {
      if (nonbasic[j] == n + row) {
        return isZero(j) ? 0 : -reducedCosts[j] / scales[row];
      }
    }
    return side(n + row) / scales[row];
  }

  private Optimum search(double[] c) {
    readBounds();
    int degenerateSteps = 0;
    for (int steps = 0; steps < 200 + 50 * (m + n); steps++) {
      boolean feasible = price(c);
      if (!Vectors.isFinite(reducedCosts) || !Vectors.isFinite(values)) {
        break;
      }
      boolean bland = degenerateSteps > 10 + m;
      int column = entering(bland);
      if (column < 0) {
        return feasible ? Optimum.FOUND : Optimum.INFEASIBLE;
      }
      double step = advance(column, reducedCosts[column] < 0 ? 1 : -1, bland);
      if (step == Double.POSITIVE_INFINITY) {
        return feasible ? Optimum.UNBOUNDED : Optimum.FAILED;
      }
      degenerateSteps = step > FEASIBLE ? 0 : degenerateSteps + 1;
    }
    forget();
    return Optimum.FAILED;
  }

  private void readBounds() {
    for (int i = 0; i < n; i++) {
      setBounds(i, set.lower()[i], set.upper()[i]);
    }
    for (int k = 0; k < m; k++) {
      double limit = set.limits()[k] / scales[k];
      setBounds(n + k, set.isEquality()[k] ? limit : Double.NEGATIVE_INFINITY, limit);
    }
  }

  /** A variable that rests at a bound moves with it. */
  private void setBounds(int variable, double least, double most) {
    double old = values[variable];
    double moved = old == lower[variable] ? least : old == upper[variable] ? most : old;
    values[variable] = Math.max(least, Math.min(most, Double.isInfinite(moved) ? old : moved));
    lower[variable] = least;
    upper[variable] = most;
  }

  /** Computes the basic values and the reduced costs, and tells whether the point is feasible. */
  private boolean price(double[] c) {
    boolean feasible = true;
    for (int k = 0; k < m; k++) {
      double value = 0;
      double size = 0;
      for (int j = 0; j < n; j++) {
        value += tableau[k * n + j] * values[nonbasic[j]];
        size += weight(tableau[k * n + j]) * Math.abs(values[nonbasic[j]]);
      }
      values[basic[k]] = value;
      slacks[basic[k]] = FEASIBLE + ROUNDING * size;
      feasible &= side(basic[k]) == 0;
    }
    for (int j = 0; j < n; j++) {
      reducedCosts[j] = feasible && nonbasic[j] < n ? c[nonbasic[j]] : 0;
      magnitudes[j] = Math.abs(reducedCosts[j]);
    }
    for (int k = 0; k < m; k++) {
      double cost = !feasible ? side(basic[k]) : basic[k] < n ? c[basic[k]] : 0;
      for (int j = 0; cost != 0 && j < n; j++) {
        reducedCosts[j] += cost * tableau[k * n + j];
        magnitudes[j] += Math.abs(cost) * weight(tableau[k * n + j]);
      }
    }
    return feasible;
  }

  /** 1 above the variable's bounds, -1 below them, else 0. */
  private int side(int variable) {
    double value = values[variable];
    double slack = slacks[variable];
    return value > upper[variable] + slack ? 1 : value < lower[variable] - slack ? -1 : 0;
  }

  /** The size to which an entry's rounding error is proportional: a small one may be all error. */
  private static double weight(double entry) {
    return entry == 0 ? 0 : Math.max(1, Math.abs(entry));
  }

  private boolean isZero(int column) {
    return Math.abs(reducedCosts[column]) <= ROUNDING * magnitudes[column];
  }

  private int entering(boolean bland) {
    int best = -1;
    for (int j = 0; j < n; j++) {
      int variable = nonbasic[j];
      boolean mayMove =
          reducedCosts[j] < 0
              ? values[variable] < upper[variable]
              : values[variable] > lower[variable];
      if (mayMove
          && !isZero(j)
          && (best < 0
              || (bland
                  ? variable < nonbasic[best]
                  : Math.abs(reducedCosts[j]) > Math.abs(reducedCosts[best])))) {
        best = j;
      }
    }
    return best;
  }

  /** Moves a nonbasic variable until it or a basic one meets a bound, and returns how far. */
  private double advance(int column, int direction, boolean bland) {
    int variable = nonbasic[column];
    double ownBound = direction > 0 ? upper[variable] : lower[variable];
    double ownRoom = Math.abs(ownBound - values[variable]);
    double reach = Double.POSITIVE_INFINITY;
    for (int k = 0; k < m; k++) {
      double rate = direction * tableau[k * n + column];
      reach = Math.min(reach, room(k, rate) + 0.5 * slacks[basic[k]] / Math.abs(rate));
    }
    if (ownRoom <= reach) {
      if (Double.isFinite(ownBound)) {
        values[variable] = ownBound;
      }
      return ownRoom;
    }
    int row = -1;
    for (int k = 0; k < m; k++) {
      double entry = tableau[k * n + column];
      if (room(k, direction * entry) <= reach
          && (row < 0
              || (bland
                  ? basic[k] < basic[row]
                  : Math.abs(entry) > Math.abs(tableau[row * n + column])))) {
        row = k;
      }
    }
    double rate = direction * tableau[row * n + column];
    double step = room(row, rate);
    values[basic[row]] = boundAhead(basic[row], rate);
    pivot(row, column);
    return step;
  }

  /** How long a step may be before basic variable k, changing at this rate, meets a bound. */
  private double room(int k, double rate) {
    return Math.abs(rate) <= PIVOT
        ? Double.POSITIVE_INFINITY
        : (boundAhead(basic[k], rate) - values[basic[k]]) / rate;
  }

  private double boundAhead(int variable, double rate) {
    int side = side(variable);
    if (side * rate > 0) {
      return side * Double.POSITIVE_INFINITY;
    }
    return side > 0 || (side == 0 && rate > 0) ? upper[variable] : lower[variable];
  }

  private void pivot(int row, int column) {
    int at = row * n;
    double inverse = 1 / tableau[at + column];
    for (int j = 0; j < n; j++) {
      tableau[at + j] *= -inverse;
    }
    tableau[at + column] = inverse;
    for (int k = 0; k < m; k++) {
      double factor = tableau[k * n + column];
      if (k != row && factor != 0) {
        tableau[k * n + column] = 0;
        for (int j = 0; j < n; j++) {
          tableau[k * n + j] += factor * tableau[at + j];
        }
      }
    }
    int leaving = basic[row];
    basic[row] = nonbasic[column];
    nonbasic[column] = leaving;
    pivots++;
  }
}
