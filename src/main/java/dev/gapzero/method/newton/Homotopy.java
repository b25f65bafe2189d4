package dev.gapzero.method.newton;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.solve.Run;
import java.util.Arrays;

/**
 * Follows the zeros of a {@link SmoothedNormalMap} from a start to a solution, by arc length, so
 * that it passes the folds at which every descent method stops.
 *
 * <p>For a smooth F on a bounded box, the path from almost every start leads to a solution (Chow,
 * Mallet-Paret and Yorke, 1978). For a monotone F it has no folds and is an interior-point path, on
 * any box. It may be long, and is lost at a kink of F or where F is undefined.
 */
public final class Homotopy {
  private static final double FIRST_TAU = -4;
  private static final double LAST_TAU = 36;

  /** Newton's method is tried whenever τ has risen by this much more. */
  private static final double TAU_BETWEEN_TRIES = 2;

  private static final int CORRECTIONS = 6;

  /** The path is given up when the step's length leaves this range. */
  private static final double SHORTEST = 1e-9;

  private static final double LONGEST = 1e13;

  /** The most for the first correction and for the last, as shares of the step. */
  private static final double MOST_FIRST_CORRECTION = 0.3;

  private static final double MOST_LAST_CORRECTION = 2e-3;
  private static final double LEAST_COSINE = 0.8;

  /** The patience of Newton's method along the path, and at its end. */
  private static final int PATIENCE_ON_THE_WAY = 2;

  private static final int PATIENCE_AT_THE_END = 5;

  private final Run run;
  private final BalancedSystem system;
  private final NewtonSearch newton;
  private final int n;
  private final double[] path;
  private final double[] tangent;
  private final double[] trial;
  private final double[] work;

  /** The run's problem must be on a box. */
  public Homotopy(Run run, Presolve form) {
    this.run = run;
    system = new BalancedSystem(run, form);
    newton = NewtonSearch.pivoting(run, form);
    n = system.size;
    path = new double[n + 1];
    tangent = new double[n + 1];
    trial = new double[n + 1];
    work = new double[n + 1];
  }

  /** Follows one path for at most so many steps, and tells whether it led to a solution. */
  public boolean solveFrom(double[] start, long steps) {
    Iterate origin = new Iterate(n);
    if (!system.enter(system.form.restrict(start), origin)) {
      return false;
    }
    system.balance(origin);
    SmoothedNormalMap map = new SmoothedNormalMap(system, origin);
    if (!begin(map)) {
      return false;
    }
    double length = 1;
    double nextTry = 1;
    for (long k = 0; k < steps && isInRange(length) && run.mayContinue(); k++) {
      int corrections = advance(map, length);
      // The next step is shorter after a failure, and longer the fewer corrections this one needed.
      length *= corrections == 0 ? 0.4 : corrections <= 2 ? 2 : corrections == 3 ? 1.3 : 0.9;
      if (corrections > 0) {
        system.iterated(map.point());
        if (path[n] >= nextTry) {
          nextTry = path[n] + TAU_BETWEEN_TRIES;
          if (newton.searchFrom(map.point().x, PATIENCE_ON_THE_WAY)) {
            return true;
          }
        }
      }
    }
    return map.evaluate(path, work) && newton.searchFrom(map.point().x, PATIENCE_AT_THE_END);
  }

  /** Finds the path's first point, going back in τ for as long as F is too steep to allow it. */
  private boolean begin(SmoothedNormalMap map) {
    for (double tau = FIRST_TAU; tau > -LAST_TAU && run.mayContinue(); tau += FIRST_TAU) {
      Arrays.fill(trial, 0);
      Arrays.fill(tangent, 0);
      trial[n] = tau;
      tangent[n] = 1;
      if (correct(map, 0.1) > 0 && acceptTangent(map, 0)) {
        return true;
      }
    }
    return false;
  }

  private boolean isInRange(double length) {
    return length > SHORTEST && length < LONGEST && Math.abs(path[n]) < LAST_TAU;
  }

  /**
   * One step along the tangent. Returns the number of corrections that it needed, or 0 if it was
   * too long.
   */
  private int advance(SmoothedNormalMap map, double length) {
    for (int i = 0; i <= n; i++) {
      trial[i] = path[i] + length * tangent[i];
    }
    int corrections = correct(map, length);
    return corrections > 0 && acceptTangent(map, LEAST_COSINE) ? corrections : 0;
  }

  /** Newton's method across the tangent, which brings the trial point back to the path. */
  private int correct(SmoothedNormalMap map, double length) {
    double allowed = MOST_FIRST_CORRECTION * length;
    for (int k = 1; k <= CORRECTIONS; k++) {
      // Each factorisation serves two corrections.
      if (!map.evaluate(trial, work) || (k % 2 == 1 && !map.factor(tangent))) {
        return 0;
      }
      work[n] = 0;
      map.solve(work);
      double size = Vectors.length(work);
      if (!(size <= allowed)) {
        return 0;
      }
      for (int i = 0; i <= n; i++) {
        trial[i] -= work[i];
      }
      if (size <= MOST_LAST_CORRECTION * Math.min(length, 1 + Vectors.length(trial) / 10)) {
        return k;
      }
      allowed = size / 2;
    }
    return 0;
  }

  /** Accepts the trial point with its tangent, unless that has turned too sharply to be trusted. */
  private boolean acceptTangent(SmoothedNormalMap map, double leastCosine) {
    Arrays.fill(work, 0);
    work[n] = 1;
    map.solve(work);
    double cosine = 1 / Vectors.length(work);
    if (!(cosine > leastCosine)) {
      return false;
    }
    Arrays.setAll(tangent, i -> work[i] * cosine);
    System.arraycopy(trial, 0, path, 0, n + 1);
    return true;
  }
}
