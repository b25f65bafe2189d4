package dev.gapzero.method.newton;

import dev.gapzero.linalg.Backtracking;
import dev.gapzero.linalg.StallCounter;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.List;

/**
 * A primal-dual interior path on the nonlinear problem itself, with one {@link PredictorCorrector}
 * step for each Jacobian. On a monotone problem it takes a few dozen steps whatever the size, and
 * ties, redundant rows and a continuum of solutions do not slow it.
 *
 * <p>The residual and the products of the {@link BoundPairs} fall at the same rate, which keeps
 * multipliers bounded where the problem has no interior.
 */
public final class InteriorPath {
  private static final int MOST_STEPS = 200;

  /** Steps in a row that may pass without halving the distance from a solution. */
  private static final int PATIENCE = 20;

  /** The line search tries no length below this share of the longest, or below the next number. */
  private static final double SHORTEST_SHARE = 1e-4;

  private static final double SHORTEST = 1e-9;

  /** The first step may multiply the distance by this. Later steps are allowed less and less. */
  private static final double FIRST_GROWTH = 10;

  /** How far inside the bounds to begin, and the least for each slack times its dual. */
  private record InteriorStart(double depth, double leastProduct) {}

  private static final List<InteriorStart> STARTS =
      List.of(
          new InteriorStart(1, 1e-2), new InteriorStart(1e-2, 1e-4), new InteriorStart(100, 3000));

  /**
   * From this size on, first-order conditions try the deepest start first, since some value is
   * likely to be far above the size that its own rows suggest. Other maps do not, since far from
   * the start they may lead anywhere.
   */
  private static final int LARGE = 5000;

  /** Where F is undefined, the depth is cut tenfold, down to this. */
  private static final double LEAST_DEPTH = 1e-6;

  /** The damping rises after a step below this length, and falls after one above the next. */
  private static final double SHORT_STEP = 0.05;

  private static final double LONG_STEP = 0.3;
  private static final double DAMPING_AFTER_SHORT_STEP = 1e-6;
  private static final double DAMPING_AFTER_FAILURE = 1e-8;
  private static final double MOST_DAMPING = 1e2;
  private static final int MOST_FAILURES = 8;

  /** The factor by which a dual may differ from its linear prediction, to follow a curved row. */
  private static final double CURVATURE = 4;

  /** The verifier is asked at this merit, and again each time it is so many times smaller. */
  private static final double CONVERGED = 1e-9;

  private static final double RETRY_FALL = 1000;

  /** At this merit further steps have nothing to add. */
  private static final double EXHAUSTED = 1e-17;

  /** A path that ends below this merit is finished by Newton's method, with this patience. */
  private static final double NEAR = 1e-3;

  private static final int NEWTON_PATIENCE = 3;

  /**
   * A slack is vanishing if it is below this share of its variable, and its trend below the next.
   */
  private static final double SMALL_SLACK = 1e-3;

  private static final double VANISHING_TREND = 0.5;

  private final Run run;
  private final BalancedSystem system;
  private final Bounds bounds;
  private final int n;
  private final BoundPairs pairs;
  private final PredictorCorrector newton;
  private final boolean[] counts;
  private final double[] slack;
  private final double[] dual;
  private final double[] nextDual;

  /** The recent change in each slack's ratio to its dual, as a logarithm (Tapia's test). */
  private final double[] trend;

  /** The step in the user's units. */
  private final double[] move;

  private Iterate current;
  private Iterate trial;
  private double damping;

  public InteriorPath(Run run, Presolve form) {
    this.run = run;
    system = new BalancedSystem(run, form);
    bounds = system.bounds;
    n = system.size;
    pairs = new BoundPairs(system);
    newton = new PredictorCorrector(system, pairs);
    counts = pairs.counts;
    slack = pairs.slack;
    dual = pairs.dual;
    nextDual = new double[2 * n];
    trend = new double[2 * n];
    move = new double[n];
    current = new Iterate(n);
    trial = new Iterate(n);
  }

  /**
   * Follows one path, and tells whether it led to a solution.
   *
   * @param attempt from 0 to 2; each begins at another depth, the most promising first
   */
  public boolean solveFrom(double[] start, int attempt) {
    if (pairs.count == 0 || !begin(system.form.restrict(start), attempt)) {
      return false;
    }
    damping = 0;
    double nextTry = CONVERGED;
    StallCounter stall = new StallCounter(0.5, Double.POSITIVE_INFINITY);
    double reference = 0;
    for (int k = 0; k < MOST_STEPS && stall.steps() < PATIENCE && run.mayContinue(); k++) {
      double distance = distance(current, dual, 0);
      stall.record(distance);
      if (k == 0 || !system.isAffine) {
        system.differentiate(current.x);
      }
      reference = Math.max(distance, Math.sqrt(reference * distance));
      if (!advance(k == 0 ? FIRST_GROWTH * distance : reference)) {
        break;
      }
      system.iterated(current);
      // A few multipliers that are not bounded must not make the merit seem small.
      double error = current.merit / Math.min(system.scale(current.x), Math.sqrt(n));
      if (error < nextTry) {
        if (offerFace()) {
          return true;
        }
        if (error < EXHAUSTED) {
          return false;
        }
        nextTry = error / RETRY_FALL;
      }
    }
    if (run.mayContinue() && current.merit <= NEAR * system.scale(current.x)) {
      return offerFace()
          || NewtonSearch.pivoting(run, system.form).searchFrom(current.x, NEWTON_PATIENCE);
    }
    return system.offer(current.x);
  }

  private boolean begin(double[] start, int attempt) {
    if (!system.enter(start, trial)) {
      return false;
    }
    boolean goesDeep = system.balanceSymmetrically(trial) && n >= LARGE;
    InteriorStart kind = STARTS.get((attempt + (goesDeep ? 2 : 0)) % STARTS.size());
    current.merit = Double.POSITIVE_INFINITY;
    for (double share = kind.depth; !current.isDefined() && share > LEAST_DEPTH; share /= 10) {
      for (int i = 0; i < n; i++) {
        double low = bounds.lower()[i];
        double high = bounds.upper()[i];
        double margin = Math.min(share * unit(i), (high - low) * Math.min(0.5, share));
        current.x[i] =
            bounds.isEquation(i) && trial.x[i] > low && trial.x[i] < high
                ? trial.x[i]
                : Math.max(low + margin, Math.min(high - margin, trial.x[i]));
      }
      system.evaluate(current);
    }
    if (!current.isDefined()) {
      return false;
    }
    system.balanceSymmetrically(current);
    pairs.start(current, kind.leastProduct);
    Arrays.fill(trend, 0);
    return true;
  }

  /** One step, with more damping for as long as it finds none. */
  private boolean advance(double reference) {
    for (int tries = 0; tries < MOST_FAILURES && run.mayContinue(); tries++) {
      double length = newton.factor(damping) ? searchLine(newton.findStep(current), reference) : 0;
      if (length > 0) {
        if (length < SHORT_STEP && !system.isAffine) {
          damping = Math.min(Math.max(10 * damping, DAMPING_AFTER_SHORT_STEP), MOST_DAMPING);
        } else if (length > LONG_STEP) {
          damping /= 10;
        }
        return true;
      }
      damping = Math.max(100 * damping, DAMPING_AFTER_FAILURE);
    }
    return false;
  }

  /** Halves the step until the distance is below a recent one. Returns the length, or zero. */
  private double searchLine(double longest, double reference) {
    Arrays.setAll(move, i -> newton.step[i] * unit(i));
    double length =
        Backtracking.halving(Math.max(SHORTEST_SHARE * longest, SHORTEST))
            .from(longest, t -> isAcceptable(t, reference));
    if (length > 0) {
      accept(length);
    }
    return length;
  }

  /** Evaluates the step of some length, and compares its distance from a solution. */
  private boolean isAcceptable(double length, double reference) {
    for (int i = 0; i < n; i++) {
      double x = current.x[i];
      double least = x + PredictorCorrector.TO_BOUNDARY * (bounds.lower()[i] - x);
      double most = x + PredictorCorrector.TO_BOUNDARY * (bounds.upper()[i] - x);
      trial.x[i] = Math.max(least, Math.min(most, x + length * move[i]));
    }
    if (!system.evaluate(trial)) {
      return false;
    }
    findNextDuals(length);
    return system.isAffine || distance(trial, nextDual, length) <= reference;
  }

  /**
   * Finds the next duals. The larger of a variable's two also gets the amount by which its row
   * departs from the linear model, as far as that keeps it near its prediction and its product near
   * the mean.
   */
  private void findNextDuals(double length) {
    double least = newton.meanProduct(length) / 2;
    for (int i = 0; i < n; i++) {
      int larger = dual[2 * i] >= dual[2 * i + 1] ? 2 * i : 2 * i + 1;
      nextDual[2 * i] = dual[2 * i] + length * newton.dualStep[2 * i];
      nextDual[2 * i + 1] = dual[2 * i + 1] + length * newton.dualStep[2 * i + 1];
      if (counts[larger] && !system.isAffine) {
        double linear =
            system.scaling.weight()[i] * system.pattern.rowTimes(i, system.slopes, move);
        double excess =
            BoundPairs.inward(larger)
                * (pairs.row(trial, i) - pairs.row(current, i) - length * linear);
        double z = nextDual[larger];
        nextDual[larger] =
            Math.max(
                Math.max(
                    z / CURVATURE,
                    Math.min(z, least / (slack[larger] + length * newton.slackStep(larger)))),
                Math.min(z * CURVATURE, z + excess));
      }
    }
  }

  private void accept(double length) {
    for (int b = 0; b < 2 * n; b++) {
      if (counts[b]) {
        double next = slack[b] + length * newton.slackStep(b);
        trend[b] = trend[b] / 2 + Math.log(next / slack[b] * (dual[b] / nextDual[b]));
        slack[b] = next;
        dual[b] = nextDual[b];
      }
    }
    Iterate previous = current;
    current = trial;
    trial = previous;
  }

  /** Puts the variables whose slacks are vanishing on their bounds, and offers that point. */
  private boolean offerFace() {
    double[] x = current.x.clone();
    for (int b = 0; b < 2 * n; b++) {
      if (counts[b]
          && trend[b] < VANISHING_TREND
          && slack[b] < SMALL_SLACK * system.scale(current.x, b / 2)) {
        x[b / 2] = bounds.clamp(b / 2, pairs.bound(b));
      }
    }
    return system.offerConverged(x);
  }

  /** The mean residual and the mean product, after a step of some length. */
  private double distance(Iterate point, double[] duals, double length) {
    double squares = 0;
    for (int i = 0; i < n; i++) {
      double residual = pairs.residual(point, duals, i);
      squares += residual * residual;
    }
    double products = 0;
    for (int b = 0; b < 2 * n; b++) {
      products +=
          counts[b] ? (slack[b] + (length == 0 ? 0 : length * newton.slackStep(b))) * duals[b] : 0;
    }
    return Math.sqrt(squares / n) + products / pairs.count;
  }

  private double unit(int i) {
    return system.scaling.unit()[i];
  }
}
