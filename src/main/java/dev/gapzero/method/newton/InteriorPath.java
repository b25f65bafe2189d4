package dev.gapzero.method.newton;

import dev.gapzero.linalg.Backtracking;
import dev.gapzero.linalg.Lu;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.List;

/**
 * A primal-dual interior path on the nonlinear problem itself, with Mehrotra's (1992) predictor and
 * corrector and one factorisation for each Jacobian. On a monotone problem it takes a few dozen
 * steps whatever the size, and ties, redundant rows and a continuum of solutions do not trouble it.
 *
 * <p>Each finite bound has a slack, the variable's distance from it, and a dual; F must equal the
 * duals, and each slack times its dual tends to zero. Entry 2i belongs to variable i's lower bound
 * and 2i + 1 to its upper bound. All are in balanced units. The residual and the products fall at
 * the same rate, which keeps multipliers bounded where the problem has no interior.
 */
public final class InteriorPath {
  private static final int MOST_STEPS = 200;

  /** Steps in a row that may pass without halving the distance from a solution. */
  private static final int PATIENCE = 20;

  /** The share of the way to the boundary that a step goes, and that a short one goes. */
  private static final double TO_BOUNDARY = 0.995;

  private static final double TO_BOUNDARY_IF_SHORT = 0.95;

  /** The line search tries no length below this share of the longest, or below the next number. */
  private static final double SHORTEST_SHARE = 1e-4;

  private static final double SHORTEST = 1e-9;

  private static final double MOST_CENTRING = 0.3;
  private static final int CORRECTORS = 4;

  /** How far inside the bounds to begin, and the least for each slack times its dual. */
  private record InteriorStart(double depth, double leastProduct) {}

  private static final List<InteriorStart> STARTS =
      List.of(
          new InteriorStart(1, 1e-2), new InteriorStart(1e-2, 1e-4), new InteriorStart(100, 3000));

  /** In a large model, some value is likely to be far above the size that its own rows suggest. */
  private static final int LARGE = 5000;

  /** Keeps the matrix regular where free variables are redundant. It does not move the solution. */
  private static final double LEAST_DAMPING = 1e-12;

  /** The factor by which a dual may differ from its linear prediction, to follow a curved row. */
  private static final double CURVATURE = 4;

  /** The merit at which the verifier is first asked. */
  private static final double CONVERGED = 1e-9;

  /** The shares of a corrector that are tried if all of it does not give a long step. */
  private static final double[] SHARES = {0.7, 0.45, 0.25, 0.1, 0};

  /** At this merit further steps have nothing to add. */
  private static final double EXHAUSTED = 1e-17;

  private final Run run;
  private final BalancedSystem system;
  private final Bounds bounds;
  private final int n;
  private final Lu lu;
  private final boolean[] counts;
  private final double[] slack;
  private final double[] dual;
  private final double[] dualStep;
  private final double[] nextDual;
  private final double[] target;

  /** How much faster than its dual each slack has shrunk of late, as a logarithm (Tapia's test). */
  private final double[] trend;

  private final double[] step;
  private final double[] shift;
  private final double[] move;
  private Iterate current;
  private Iterate trial;
  private int pairs;
  private double damping;

  public InteriorPath(Run run, Presolve form) {
    this.run = run;
    system = new BalancedSystem(run, form);
    bounds = system.bounds;
    n = system.size;
    lu = Lu.of(system.pattern, system.spent);
    counts = new boolean[2 * n];
    slack = new double[2 * n];
    dual = new double[2 * n];
    dualStep = new double[2 * n];
    nextDual = new double[2 * n];
    target = new double[2 * n];
    trend = new double[2 * n];
    step = new double[n];
    shift = new double[n];
    move = new double[n];
    current = new Iterate(n);
    trial = new Iterate(n);
    for (int b = 0; b < 2 * n; b++) {
      counts[b] = Double.isFinite(bound(b)) && bounds.lower()[b / 2] < bounds.upper()[b / 2];
      pairs += counts[b] ? 1 : 0;
    }
  }

  /**
   * Follows one path, and tells whether it led to a solution.
   *
   * @param attempt from 0 to 2; each begins at another depth, the most promising first
   */
  public boolean solveFrom(double[] start, int attempt) {
    if (pairs == 0 || !begin(system.restrict(start), attempt)) {
      return false;
    }
    damping = 0;
    double nextTry = CONVERGED;
    double goal = Double.POSITIVE_INFINITY;
    double reference = 0;
    for (int k = 0, idle = 0; k < MOST_STEPS && idle++ < PATIENCE && run.mayContinue(); k++) {
      double distance = distance(current, dual, 0);
      if (distance < goal) {
        goal = distance / 2;
        idle = 0;
      }
      if (k == 0 || !system.isAffine) {
        system.differentiate(current.x);
      }
      reference = Math.max(distance, Math.sqrt(reference * distance));
      if (!advance(k == 0 ? 10 * distance : reference)) {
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
        nextTry = error / 1000;
      }
    }
    if (run.mayContinue() && current.merit <= 1e-3 * system.scale(current.x)) {
      return offerFace() || NewtonSearch.pivoting(run, system.form).searchFrom(current.x, 3);
    }
    return system.offer(current.x);
  }

  private boolean begin(double[] start, int attempt) {
    if (!system.enter(start, trial)) {
      return false;
    }
    // Far inside, a general map may be unlike itself near the start, but a gradient still leads
    // out.
    boolean goesDeep = system.balanceSymmetrically(trial) && n >= LARGE;
    InteriorStart kind = STARTS.get((attempt + (goesDeep ? 2 : 0)) % STARTS.size());
    current.merit = Double.POSITIVE_INFINITY;
    for (double share = kind.depth; !current.isDefined() && share > 1e-6; share /= 10) {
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
    double product = 0;
    for (int b = 0; b < 2 * n; b++) {
      slack[b] = counts[b] ? inward(b) * (current.x[b / 2] - bound(b)) / unit(b / 2) : 0;
      product += Math.min(slack[b], 1) * Math.abs(row(current, b / 2));
    }
    product = Math.max(product / pairs, kind.leastProduct);
    for (int b = 0; b < 2 * n; b++) {
      dual[b] = counts[b] ? Math.max(product / slack[b], inward(b) * row(current, b / 2)) : 0;
      trend[b] = 0;
    }
    return true;
  }

  /** One step, with more damping for as long as it finds none. */
  private boolean advance(double reference) {
    for (int tries = 0; tries < 8 && run.mayContinue(); tries++) {
      double length = factor() ? searchLine(findStep(), reference) : 0;
      if (length > 0) {
        if (length < 0.05 && !system.isAffine) {
          damping = Math.min(Math.max(10 * damping, 1e-6), 1e2);
        } else if (length > 0.3) {
          damping /= 10;
        }
        return true;
      }
      damping = Math.max(100 * damping, 1e-8);
    }
    return false;
  }

  private boolean factor() {
    for (int i = 0; i < n; i++) {
      double diagonal = LEAST_DAMPING + damping;
      for (int b = 2 * i; b < 2 * i + 2; b++) {
        diagonal += counts[b] ? dual[b] / slack[b] : 0;
      }
      boolean isFixed = bounds.lower()[i] == bounds.upper()[i];
      shift[i] = isFixed ? Lu.LEFT_OUT : diagonal / system.stepPerResidual(i);
    }
    return lu.factor(system.slopes, shift);
  }

  /**
   * The predictor shows how much centring is needed, and correctors then lengthen the step for the
   * price of a solve each. Returns that length.
   */
  private double findStep() {
    Arrays.fill(target, 0);
    double mean = meanProduct(0);
    double predicted = Math.min(1, solve(0));
    double centring = Math.min(MOST_CENTRING, Math.pow(meanProduct(predicted) / mean, 3));
    centring = Math.max(centring, system.isAffine ? 1e-6 : 1e-3);
    double centre = centring * mean;
    double[] secondOrder = new double[2 * n];
    Arrays.setAll(secondOrder, b -> centre - slackStep(b) * dualStep[b]);
    Arrays.fill(target, centre);
    double longest = correct(solve(centring), secondOrder, centring);
    for (int k = 0; k < CORRECTORS && longest < 0.9; k++) {
      double before = longest;
      longest = correct(longest, recentred(Math.min(1, 1.5 * longest + 0.3), centre), centring);
      if (longest < 1.02 * before) {
        break;
      }
    }
    return Math.min(1, (longest < 0.8 ? TO_BOUNDARY_IF_SHORT : TO_BOUNDARY) * longest);
  }

  /** Gondzio's (1996) target, which pulls in the products that would stop a longer step. */
  private double[] recentred(double length, double centre) {
    double[] pulled = new double[2 * n];
    for (int b = 0; b < 2 * n; b++) {
      double product = (slack[b] + length * slackStep(b)) * (dual[b] + length * dualStep[b]);
      double wanted = Math.max(0.1 * centre, Math.min(10 * centre, product));
      pulled[b] = target[b] + Math.max(wanted - product, -10 * centre);
    }
    return pulled;
  }

  /**
   * Moves the step towards that for another target, by the share which allows the longest step
   * (Colombo and Gondzio, 2008). Returns that length.
   */
  private double correct(double longest, double[] other, double kept) {
    double[][] now = {target, step, dualStep};
    double[][] before = {target.clone(), step.clone(), dualStep.clone()};
    System.arraycopy(other, 0, target, 0, 2 * n);
    double best = Math.min(solve(kept), 1);
    double bestShare = 1;
    double[][] after = {other, step.clone(), dualStep.clone()};
    for (int k = 0; k < SHARES.length && best < 0.9; k++) {
      blend(before, after, SHARES[k], now);
      double length = SHARES[k] == 0 ? longest : longestStep();
      bestShare = length > best ? SHARES[k] : bestShare;
      best = Math.max(best, length);
    }
    blend(before, after, bestShare, now);
    return longestStep();
  }

  private static void blend(double[][] from, double[][] to, double share, double[][] into) {
    for (int a = 0; a < into.length; a++) {
      for (int k = 0; k < into[a].length; k++) {
        into[a][k] = (1 - share) * from[a][k] + share * to[a][k];
      }
    }
  }

  /**
   * Newton's step towards slack · dual = target, and the length at which it meets the boundary.
   *
   * @param kept the share of the residual that the step leaves
   */
  private double solve(double kept) {
    for (int i = 0; i < n; i++) {
      double side = kept * residual(current, dual, i) - row(current, i);
      for (int b = 2 * i; b < 2 * i + 2; b++) {
        side += counts[b] ? inward(b) * target[b] / slack[b] : 0;
      }
      move[i] = side / system.scaling.weight()[i];
    }
    lu.solve(move);
    Arrays.setAll(step, i -> move[i] / unit(i));
    for (int b = 0; b < 2 * n; b++) {
      dualStep[b] = counts[b] ? (target[b] - dual[b] * slackStep(b)) / slack[b] - dual[b] : 0;
    }
    return longestStep();
  }

  private double longestStep() {
    double longest = 1e30;
    for (int b = 0; b < 2 * n; b++) {
      if (counts[b] && slack[b] + longest * slackStep(b) < 0) {
        longest = -slack[b] / slackStep(b);
      }
      if (counts[b] && dual[b] + longest * dualStep[b] < 0) {
        longest = -dual[b] / dualStep[b];
      }
    }
    return longest;
  }

  /** Halves the step until the distance is below a recent one. Returns the length, or zero. */
  private double searchLine(double longest, double reference) {
    Arrays.setAll(move, i -> step[i] * unit(i));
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
      double least = x + TO_BOUNDARY * (bounds.lower()[i] - x);
      double most = x + TO_BOUNDARY * (bounds.upper()[i] - x);
      trial.x[i] = Math.max(least, Math.min(most, x + length * move[i]));
    }
    if (!system.evaluate(trial)) {
      return false;
    }
    followRows(length);
    return system.isAffine || distance(trial, nextDual, length) <= reference;
  }

  /** A dual takes up what its row does beyond the linear model, as far as it safely can. */
  private void followRows(double length) {
    double least = meanProduct(length) / 2;
    for (int i = 0; i < n; i++) {
      int larger = dual[2 * i] >= dual[2 * i + 1] ? 2 * i : 2 * i + 1;
      nextDual[2 * i] = dual[2 * i] + length * dualStep[2 * i];
      nextDual[2 * i + 1] = dual[2 * i + 1] + length * dualStep[2 * i + 1];
      if (counts[larger] && !system.isAffine) {
        double linear =
            system.scaling.weight()[i] * system.pattern.rowTimes(i, system.slopes, move);
        double excess = inward(larger) * (row(trial, i) - row(current, i) - length * linear);
        double z = nextDual[larger];
        nextDual[larger] =
            Math.max(
                Math.max(
                    z / CURVATURE,
                    Math.min(z, least / (slack[larger] + length * slackStep(larger)))),
                Math.min(z * CURVATURE, z + excess));
      }
    }
  }

  private void accept(double length) {
    for (int b = 0; b < 2 * n; b++) {
      if (counts[b]) {
        double next = slack[b] + length * slackStep(b);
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
      if (counts[b] && trend[b] < 0.5 && slack[b] < 1e-3 * system.scale(current.x, b / 2)) {
        x[b / 2] = bounds.clamp(b / 2, bound(b));
      }
    }
    return system.offerConverged(x);
  }

  /** The mean residual and the mean product, after a step of some length. */
  private double distance(Iterate point, double[] duals, double length) {
    double squares = 0;
    for (int i = 0; i < n; i++) {
      double residual = residual(point, duals, i);
      squares += residual * residual;
    }
    double products = 0;
    for (int b = 0; b < 2 * n; b++) {
      products += counts[b] ? (slack[b] + (length == 0 ? 0 : length * slackStep(b))) * duals[b] : 0;
    }
    return Math.sqrt(squares / n) + products / pairs;
  }

  private double meanProduct(double length) {
    double sum = 0;
    for (int b = 0; b < 2 * n; b++) {
      if (counts[b]) {
        sum +=
            length == 0
                ? slack[b] * dual[b]
                : (slack[b] + length * slackStep(b)) * (dual[b] + length * dualStep[b]);
      }
    }
    return sum / pairs;
  }

  private double residual(Iterate point, double[] duals, int i) {
    boolean isFixed = bounds.lower()[i] == bounds.upper()[i];
    return isFixed ? 0 : row(point, i) - duals[2 * i] + duals[2 * i + 1];
  }

  private double row(Iterate point, int i) {
    return system.scaling.weight()[i] * point.f[i];
  }

  private double unit(int i) {
    return system.scaling.unit()[i];
  }

  private double bound(int b) {
    return b % 2 == 0 ? bounds.pairLower()[b / 2] : bounds.pairUpper()[b / 2];
  }

  private double slackStep(int b) {
    return inward(b) * step[b / 2];
  }

  private static int inward(int b) {
    return b % 2 == 0 ? 1 : -1;
  }
}
