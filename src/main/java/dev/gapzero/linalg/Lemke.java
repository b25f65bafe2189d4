package dev.gapzero.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Lemke's (1965) complementary pivoting for F(z) = Mz + q on a box, from any start.
 *
 * <p>It follows the solutions of the problem with the map F(z) + t·sign(z - start) while t falls
 * from infinity to zero. With the start at the lower bounds this is Lemke's own path. From any
 * other start, and for free variables, it still begins on a ray and needs no invertible block of M.
 * So it ends at a solution if the box is bounded, and if M is a P-matrix; if M is positive
 * semidefinite, it ends on a ray only where there is no solution.
 *
 * <p>Below, y = z - start and w = F + t·side, in balanced units. Each y rests at zero, moves on its
 * side of zero with w = 0, or is held at the bound on that side. One thread uses it at a time.
 */
public final class Lemke {
  /** How the path ended. */
  public enum Termination {
    SOLVED,
    /** It ran off to infinity. */
    RAY,
    /** The caller stopped it. */
    STOPPED,
    /** Rounding made the basis singular, or the data were not finite. */
    BREAKDOWN
  }

  private static final double TIE = 1e-12;
  private static final double LEAST_PIVOT = 1e-10;

  private final Pattern pattern;
  private final boolean balances;
  private final Work spent;
  private final int n;
  private final LemkeBasis basis;
  private final RatioTest ratios;
  private final double[] matrix;
  private final double[] atStart;
  private final double[] perturbation;
  private final double[] low;
  private final double[] high;
  private final double[] side;
  private final boolean[] moving;
  private final boolean[] held;

  /** The free variables that move from the start, on no side, and never leave the basis. */
  private final boolean[] eliminated;

  /** By pair: the value of whichever of y and w is not held at its limit. Entry n is t. */
  private final double[] value;

  /** The ε-parts of the values, by which the {@link RatioTest} breaks ties. */
  private final double[] epsilonPart;

  private final double[] rate;
  private final int[] placeOf;
  private final double[] column;
  private final double[] work;
  private final double[] nearest;

  /** The pair with neither member in the basis, one of which is entering it. */
  private int entering;

  private double slack;
  private long pivots;

  /** Balances each matrix first, so that the path does not depend on the units of the rows. */
  public Lemke(Pattern pattern, Work spent) {
    this(pattern, true, spent);
  }

  /** Takes the rows as they are, which is the textbook's covering vector of ones. */
  public static Lemke unbalanced(Pattern pattern) {
    return new Lemke(pattern, false, new Work());
  }

  private Lemke(Pattern pattern, boolean balances, Work spent) {
    this.pattern = pattern;
    this.balances = balances;
    this.spent = spent;
    n = pattern.size();
    matrix = new double[pattern.entries()];
    basis = new LemkeBasis(pattern, matrix, spent);
    ratios = new RatioTest(2 * n + 1);
    atStart = new double[n];
    perturbation = new double[n];
    low = new double[n];
    high = new double[n];
    side = new double[n];
    moving = new boolean[n];
    held = new boolean[n];
    eliminated = new boolean[n];
    value = new double[n + 1];
    epsilonPart = new double[n + 1];
    rate = new double[n + 1];
    placeOf = new int[n + 1];
    column = new double[n];
    work = new double[n];
    nearest = new double[n];
    SplittableRandom generalPosition = new SplittableRandom(1);
    Arrays.setAll(perturbation, i -> 1 + generalPosition.nextDouble());
  }

  /**
   * Solves one problem. Bounds may be infinite, and may coincide.
   *
   * @param m the values of M, in the pattern's order
   * @param z the start; on return the solution, or else the point of the path with the least t
   * @param mayPivot is asked before each pivot, and may look at {@link #pivots()}
   */
  public Termination solve(
      double[] m,
      double[] q,
      double[] lower,
      double[] upper,
      double[] z,
      BooleanSupplier mayPivot) {
    Arrays.fill(eliminated, false);
    return solveFrom(m, q, lower, upper, z, mayPivot);
  }

  /**
   * The same, but if the equations of the free variables determine them, they hold all along the
   * path. That is Lemke's path for the problem without those variables, which in contact with
   * friction is copositive although the whole is not.
   */
  public Termination solveKeepingEquations(
      double[] m,
      double[] q,
      double[] lower,
      double[] upper,
      double[] z,
      BooleanSupplier mayPivot) {
    boolean any = false;
    for (int i = 0; i < n; i++) {
      z[i] = Math.max(lower[i], Math.min(upper[i], z[i]));
      eliminated[i] = Double.isInfinite(lower[i]) && Double.isInfinite(upper[i]);
      work[i] = eliminated[i] ? 0 : Lu.LEFT_OUT;
      any |= eliminated[i];
    }
    Lu lu = any ? Lu.of(pattern, spent) : null;
    if (lu == null || !lu.factor(m, work)) {
      return solve(m, q, lower, upper, z, mayPivot);
    }
    lu.addNewtonStep(i -> q[i] + pattern.rowTimes(i, m, z), z);
    return solveFrom(m, q, lower, upper, z, mayPivot);
  }

  private Termination solveFrom(
      double[] m,
      double[] q,
      double[] lower,
      double[] upper,
      double[] z,
      BooleanSupplier mayPivot) {
    Scaling scaling = balances ? Scaling.of(pattern, m) : Scaling.none(n);
    scaling.apply(pattern, m, matrix);
    double[] unit = scaling.unit();
    for (int i = 0; i < n; i++) {
      z[i] = Math.max(lower[i], Math.min(upper[i], z[i]));
    }
    for (int i = 0; i < n; i++) {
      atStart[i] = scaling.weight()[i] * (q[i] + pattern.rowTimes(i, m, z));
      low[i] = (lower[i] - z[i]) / unit[i];
      high[i] = (upper[i] - z[i]) / unit[i];
    }
    Termination termination = follow(mayPivot);
    for (int i = 0; i < n; i++) {
      double y = nearest[i];
      z[i] =
          y <= low[i]
              ? lower[i]
              : y >= high[i]
                  ? upper[i]
                  : Math.max(lower[i], Math.min(upper[i], z[i] + y * unit[i]));
    }
    return termination;
  }

  /** The pivots of the current or the last solve. */
  public long pivots() {
    return pivots;
  }

  private Termination follow(BooleanSupplier mayPivot) {
    pivots = 0;
    Arrays.fill(nearest, 0);
    double leastT = rest();
    if (!(leastT > 0 && leastT < Double.POSITIVE_INFINITY)) {
      return leastT == 0 ? Termination.SOLVED : Termination.BREAKDOWN;
    }
    leaveRay(leastT);
    if (IntStream.range(0, n).anyMatch(i -> eliminated[i]) && !refactor()) {
      return Termination.BREAKDOWN;
    }
    while (mayPivot.getAsBoolean()) {
      pivots++;
      if (basis.isStale() && !refactor()) {
        return Termination.BREAKDOWN;
      }
      int blocking = advance();
      if (blocking == RatioTest.NONE) {
        return Termination.RAY;
      }
      if (value[n] < leastT || blocking == 2 * n) {
        leastT = value[n];
        for (int i = 0; i < n; i++) {
          nearest[i] = y(i);
        }
      }
      if (blocking == 2 * n) {
        return Termination.SOLVED;
      }
      exchange(blocking / 2, blocking % 2 == 1);
    }
    return Termination.STOPPED;
  }

  /**
   * Puts every y at rest, with the side towards which F pushes it, and returns the least t that
   * keeps it so.
   */
  private double rest() {
    double t = 0;
    for (int i = 0; i < n; i++) {
      side[i] = eliminated[i] ? 0 : high[i] > 0 && (low[i] == 0 || atStart[i] <= 0) ? 1 : -1;
      moving[i] = eliminated[i];
      held[i] = false;
      placeOf[i] = i;
      t = Math.max(t, low[i] == high[i] ? 0 * atStart[i] : -side[i] * atStart[i]);
    }
    return t;
  }

  /** The first pivot: t enters, and the first w to reach zero leaves. */
  private void leaveRay(double t) {
    slack = TIE * t;
    ratios.begin(slack, 0);
    for (int i = 0; i < n; i++) {
      if (low[i] != high[i]) {
        ratios.add(i, t + side[i] * atStart[i], side[i] * perturbation[i], -1);
      }
    }
    entering = ratios.choose(RatioTest.NONE);
    value[n] = t;
    epsilonPart[n] = -ratios.epsilonStep();
    for (int i = 0; i < n; i++) {
      value[i] = atStart[i] + side[i] * t;
      epsilonPart[i] = perturbation[i] + side[i] * epsilonPart[n];
      column[i] = -side[i];
    }
    basis.reset();
    basis.replace(entering, column);
    placeOf[n] = entering;
    complement(entering);
  }

  /**
   * Moves along an edge until something blocks. Pair i blocks as 2i, or as 2i + 1 to change its
   * side.
   */
  private int advance() {
    double direction = held[entering] ? -side[entering] : side[entering];
    loadEnteringColumn();
    basis.solve(column);
    double fastest = 1;
    for (int i = 0; i <= n; i++) {
      rate[i] = i == entering ? direction : -direction * column[placeOf[i]];
      fastest = Math.abs(rate[i]) > fastest ? Math.abs(rate[i]) : fastest;
    }
    ratios.begin(slack, LEAST_PIVOT * fastest);
    ratios.add(2 * n, value[n], epsilonPart[n], rate[n]);
    for (int i = 0; i < n; i++) {
      addLimits(i);
    }
    int blocking = ratios.choose(2 * n);
    if (blocking != RatioTest.NONE) {
      double step = ratios.step();
      double epsilonStep = ratios.epsilonStep();
      for (int i = 0; i <= n; i++) {
        value[i] += step * rate[i];
        epsilonPart[i] += epsilonStep * rate[i];
      }
    }
    return blocking;
  }

  private void loadEnteringColumn() {
    Arrays.fill(column, 0);
    if (moving[entering]) {
      Groups columns = pattern.byColumn();
      for (int k = columns.start()[entering]; k < columns.start()[entering + 1]; k++) {
        column[pattern.rowOf[columns.items()[k]]] = matrix[columns.items()[k]];
      }
    } else {
      column[entering] = -1;
    }
  }

  private void addLimits(int i) {
    double s = side[i];
    if (moving[i] ? s * rate[i] > 0 : held[i]) {
      ratios.add(
          2 * i, s * ((moving[i] ? bound(i) : 0) - value[i]), -s * epsilonPart[i], -s * rate[i]);
    } else if (low[i] != high[i]) {
      ratios.add(2 * i, s * value[i], s * epsilonPart[i], s * rate[i]);
      if (!moving[i] && low[i] < 0 && high[i] > 0) {
        ratios.add(
            2 * i + 1,
            2 * value[n] - s * value[i],
            2 * epsilonPart[n] - s * epsilonPart[i],
            2 * rate[n] - s * rate[i]);
      }
    }
  }

  /** The blocking member of a pair leaves the basis, and its partner is the next to enter. */
  private void exchange(int blocking, boolean changesSide) {
    if (changesSide) {
      changeSide(blocking);
    }
    if (blocking != entering) {
      basis.replace(placeOf[blocking], column);
      placeOf[entering] = placeOf[blocking];
      entering = blocking;
    }
    complement(blocking);
  }

  /** A resting y is now pushed the other way, which changes one sign in t's column. */
  private void changeSide(int i) {
    double twice = 2 * side[i];
    if (i == entering) {
      for (int place = 0; place < n; place++) {
        work[place] = twice * column[place];
      }
    } else {
      Arrays.fill(work, 0);
      work[placeOf[i]] = twice;
      column[placeOf[i]] -= twice * column[placeOf[n]];
    }
    work[placeOf[n]] += 1;
    basis.replace(placeOf[n], work);
    side[i] = -side[i];
  }

  /** Exchanges the roles of a pair's y and w. */
  private void complement(int i) {
    if (moving[i]) {
      held[i] = side[i] * rate[i] > 0;
    }
    moving[i] = !moving[i];
    value[i] = moving[i] && held[i] ? bound(i) : 0;
    epsilonPart[i] = 0;
  }

  /**
   * Factors the basis anew, and recomputes its values to remove the rounding errors of the pivots.
   */
  private boolean refactor() {
    if (!basis.factor(moving, side, entering)) {
      return false;
    }
    for (int i = 0; i < n; i++) {
      placeOf[i] = i;
      work[i] = moving[i] && i != entering ? 0 : y(i);
    }
    placeOf[n] = entering;
    for (int i = 0; i < n; i++) {
      column[i] = -atStart[i] - pattern.rowTimes(i, matrix, work);
    }
    solveInto(value);
    for (int i = 0; i < n; i++) {
      column[i] = eliminated[i] ? 0 : -perturbation[i];
    }
    solveInto(epsilonPart);
    return true;
  }

  private void solveInto(double[] byPair) {
    basis.solve(column);
    for (int i = 0; i <= n; i++) {
      if (i != entering) {
        byPair[i] = column[placeOf[i]];
      }
    }
  }

  private double y(int i) {
    return moving[i] ? value[i] : held[i] ? bound(i) : 0;
  }

  private double bound(int i) {
    return side[i] > 0 ? high[i] : low[i];
  }
}
