package dev.gapzero.method.newton;

import dev.gapzero.linalg.Lu;
import dev.gapzero.solve.Run;
import java.util.Arrays;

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

  private static final double TO_BOUNDARY = 0.995;

  /** Keeps the matrix regular where free variables are redundant. It does not move the solution. */
  private static final double LEAST_DAMPING = 1e-12;

  /** The factor by which a dual may differ from its linear prediction, to follow a curved row. */
  private static final double CURVATURE = 4;

  /** The merit at which the verifier is first asked. */
  private static final double CONVERGED = 1e-9;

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
   * @param depth how far inside the bounds to begin, in the sizes of the variables
   */
  public boolean solveFrom(double[] start, double depth) {
    if (pairs == 0 || !begin(system.restrict(start), depth)) {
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
      double error = current.merit / system.scale(current.x);
      if (error <= nextTry) {
        if (offerFace()) {
          return true;
        }
        nextTry = error / 1000;
      }
    }
    if (run.mayContinue() && current.merit <= 1e-3 * system.scale(current.x)) {
      return offerFace() || NewtonSearch.pivoting(run, system.form).searchFrom(current.x, 3);
    }
    return system.offer(current.x);
  }

  private boolean begin(double[] start, double depth) {
    if (!system.enter(start, trial)) {
      return false;
    }
    system.balance(trial);
    current.merit = Double.POSITIVE_INFINITY;
    for (double share = depth; !current.isDefined() && share > 1e-6; share /= 10) {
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
    system.balance(current);
    double product = 0;
    for (int b = 0; b < 2 * n; b++) {
      slack[b] = counts[b] ? inward(b) * (current.x[b / 2] - bound(b)) / unit(b / 2) : 0;
      product += Math.min(slack[b], 1) * Math.abs(row(current, b / 2));
    }
    product = Math.max(product / pairs, 1e-4) * Math.max(1, depth);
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
        damping =
            length < 0.05 && !system.isAffine
                ? Math.max(10 * damping, 1e-6)
                : length > 0.3 ? damping / 10 : damping;
        damping = Math.min(damping, 1e2);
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

  /** The predictor shows how much centring is needed. Returns the longest step of the corrector. */
  private double findStep() {
    Arrays.fill(target, 0);
    double mean = meanProduct(0);
    double predicted = Math.min(1, solve(0));
    double centring = Math.min(1, Math.pow(meanProduct(predicted) / mean, 3));
    centring = Math.max(centring, system.isAffine ? 1e-6 : 1e-3);
    // After a short predictor, its second-order terms would swamp the step.
    double weight = predicted < 0.1 ? predicted : 1;
    for (int b = 0; b < 2 * n; b++) {
      target[b] = centring * mean - weight * slackStep(b) * dualStep[b];
    }
    double kept = Math.min(centring, 0.5);
    double longest = solve(kept);
    for (int k = 0; k < 2 && longest < 0.9; k++) {
      double better = recentre(longest, centring * mean, kept);
      if (better <= longest) {
        break;
      }
      longest = better;
    }
    return Math.min(1, TO_BOUNDARY * longest);
  }

  /** Gondzio's (1996) corrector, which pulls in the products that would stop a longer step. */
  private double recentre(double longest, double centre, double kept) {
    double[] before = target.clone();
    double wanted = Math.min(1, 1.5 * longest + 0.2);
    for (int b = 0; b < 2 * n; b++) {
      double product = (slack[b] + wanted * slackStep(b)) * (dual[b] + wanted * dualStep[b]);
      double pulled = Math.max(0.1 * centre, Math.min(10 * centre, product));
      target[b] += Math.max(pulled - product, -10 * centre);
    }
    double[] oldStep = step.clone();
    double[] oldDualStep = dualStep.clone();
    double length = solve(kept);
    if (length > 1.05 * longest) {
      return length;
    }
    System.arraycopy(before, 0, target, 0, 2 * n);
    System.arraycopy(oldStep, 0, step, 0, n);
    System.arraycopy(oldDualStep, 0, dualStep, 0, 2 * n);
    return longest;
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
    double fastest = Double.MIN_NORMAL;
    for (int b = 0; b < 2 * n; b++) {
      if (counts[b]) {
        dualStep[b] = (target[b] - dual[b] * slackStep(b)) / slack[b] - dual[b];
        fastest = Math.max(fastest, Math.max(-slackStep(b) / slack[b], -dualStep[b] / dual[b]));
      }
    }
    return 1 / fastest;
  }

  /** Halves the step until the distance is below a recent one. Returns the length, or zero. */
  private double searchLine(double longest, double reference) {
    Arrays.setAll(move, i -> step[i] * unit(i));
    for (double length = longest; length > 1e-4 * longest && length > 1e-9; length /= 2) {
      for (int i = 0; i < n; i++) {
        double x = current.x[i];
        double least = x + TO_BOUNDARY * (bounds.lower()[i] - x);
        double most = x + TO_BOUNDARY * (bounds.upper()[i] - x);
        trial.x[i] = Math.max(least, Math.min(most, x + length * move[i]));
      }
      if (system.evaluate(trial)) {
        followRows(length);
        if (system.isAffine || distance(trial, nextDual, length) <= reference) {
          accept(length);
          return length;
        }
      }
    }
    return 0;
  }

  /** A dual takes up what its row does beyond the linear model, as far as it safely can. */
  private void followRows(double length) {
    for (int i = 0; i < n; i++) {
      int larger = dual[2 * i] >= dual[2 * i + 1] ? 2 * i : 2 * i + 1;
      nextDual[2 * i] = dual[2 * i] + length * dualStep[2 * i];
      nextDual[2 * i + 1] = dual[2 * i + 1] + length * dualStep[2 * i + 1];
      if (counts[larger] && !system.isAffine) {
        double linear =
            system.scaling.weight()[i] * system.pattern.rowTimes(i, system.slopes, move);
        double excess = inward(larger) * (row(trial, i) - row(current, i) - length * linear);
        double z = nextDual[larger];
        nextDual[larger] = Math.max(z / CURVATURE, Math.min(z * CURVATURE, z + excess));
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
