package dev.gapzero.method.newton;

import dev.gapzero.linalg.StallCounter;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.function.DoublePredicate;

/**
 * A safeguarded Newton iteration on a box problem, for any method to run from its own points.
 *
 * <p>The line search is Grippo, Lampariello and Lucidi's (1986) non-monotone one. Where the step is
 * missing or useless the Jacobian is damped, and at last the merit function's gradient is followed.
 * All its tests are in balanced units. It takes new ones where it has made progress and then
 * stalls, since values may have changed by orders of magnitude by then.
 */
public final class NewtonSearch {
  private static final int MEMORY = 6;
  private static final double[] DAMPINGS = {0, 1e-5, 1e-2, 1, 1e2};
  private static final double SUFFICIENCY = 1e-4;

  /** The line search ends at this share of the step, or of a variable's size if that is less. */
  private static final double SHORTEST = 1e-2;

  private static final int MOST_INNER_STEPS = 8;

  private final Run run;
  private final BalancedSystem system;
  private final NewtonStep rule;
  private final Iterate best;
  private final double[] step;
  private final double[] recent = new double[MEMORY];
  private Iterate current;
  private Iterate trial;

  NewtonSearch(Run run, BalancedSystem system, NewtonStep rule) {
    this.run = run;
    this.system = system;
    this.rule = rule;
    best = new Iterate(system.size);
    current = new Iterate(system.size);
    trial = new Iterate(system.size);
    step = new double[system.size];
  }

  /** Steps that solve the linearised problem by pivoting. The run's problem must be on a box. */
  public static NewtonSearch pivoting(Run run) {
    return pivoting(run, Presolve.of(run));
  }

  /** The same on a form of the run's problem that is at hand. */
  public static NewtonSearch pivoting(Run run, Presolve form) {
    BalancedSystem system = new BalancedSystem(run, form);
    return new NewtonSearch(run, system, new PivotingStep(run, system));
  }

  /** The same with block pivots alone. It gives up at the first step that they cannot find. */
  public static NewtonSearch activeSet(Run run, Presolve form) {
    BalancedSystem system = new BalancedSystem(run, form);
    return new NewtonSearch(run, system, PivotingStep.blocksOnly(run, system));
  }

  /** Steps that cost one linear system each. */
  static NewtonSearch semismooth(Run run, Presolve form) {
    BalancedSystem system = new BalancedSystem(run, form);
    return new NewtonSearch(run, system, new SemismoothStep(system));
  }

  /**
   * Searches from a point within the bounds, and offers the run the best point that it reaches.
   *
   * @param patience how many iterations in a row may pass without progress
   * @return whether that point is a solution
   */
  public boolean solveFrom(double[] start, int patience) {
    return searchFrom(system.form.restrict(start), patience);
  }

  /** The same from a point of the presolved form. */
  boolean searchFrom(double[] start, int patience) {
    if (!system.enter(start, current)) {
      System.arraycopy(start, 0, best.x, 0, step.length);
      return false;
    }
    for (int pass = 0; pass < BalancedSystem.MOST_BALANCINGS; pass++) {
      system.balance(current);
      double first = current.merit;
      iterate(patience, pass > 0);
      if (system.isNearlySolved(best) && system.offerConverged(best)) {
        return true;
      }
      boolean isWorthAnother =
          best.merit < BalancedSystem.WORTH_BALANCING * first
              || (pass == 0 && system.isSolved(best));
      if (!isWorthAnother || !run.mayContinue()) {
        break;
      }
      current.set(best);
    }
    return system.offer(best.x);
  }

  /** After a refusal by the verifier it takes a step, however small the merit is. */
  private void iterate(int patience, boolean mustStep) {
    best.set(current);
    Arrays.fill(recent, current.merit);
    StallCounter stall = new StallCounter(BalancedSystem.PROGRESS, current.merit);
    for (int k = 0; !system.isSolved(current) || (mustStep && k == 0); k++) {
      if (k > 0 && !system.isAffine) {
        system.differentiate(current.x);
      }
      if (stall.steps() > patience || !run.mayContinue() || !advance()) {
        return;
      }
      recent[k % MEMORY] = current.merit;
      if (current.merit < best.merit) {
        best.set(current);
      }
      stall.record(current.merit);
    }
    best.set(current);
  }

  /**
   * Lowers a point's merit to a share of itself, in the present units.
   *
   * @return the steps taken, or -1 if a few did not do, and the point is left as it was
   */
  int reduce(Iterate point, double share) {
    current.set(point);
    Arrays.fill(recent, point.merit);
    for (int steps = 1; steps <= MOST_INNER_STEPS && run.mayContinue(); steps++) {
      system.differentiate(current.x);
      if (!rule.find(current, system.proximalWeight, step) || !searchLine(point.merit)) {
        break;
      }
      if (current.merit <= share * point.merit) {
        point.set(current);
        return steps;
      }
    }
    return -1;
  }

  /** The best point of the last search, as a new array. */
  public double[] best() {
    return system.form.problem.clamp(system.form.expand(best.x));
  }

  private boolean advance() {
    double reference = Vectors.largest(recent);
    for (double damping : DAMPINGS) {
      boolean hasStep = rule.find(current, system.proximalWeight + damping, step);
      if (hasStep && searchLine(reference)) {
        return true;
      }
      if (!hasStep && rule.isFinal()) {
        return false;
      }
    }
    return descend();
  }

  /** Follows the gradient, as far as would bring a linear merit function to zero. */
  private boolean descend() {
    new SemismoothResidual(system).gradient(current, step);
    double[] unit = system.scaling.unit();
    for (int i = 0; i < step.length; i++) {
      step[i] = current.x[i] == system.bounds.boundAgainst(i, step[i]) ? 0 : step[i] * unit[i];
    }
    double squares = Vectors.dot(step, step);
    for (int i = 0; i < step.length; i++) {
      step[i] *= -unit[i] * current.merit * current.merit / squares;
    }
    return searchLine(current.merit);
  }

  /** The step's largest entry, relative to its variable. */
  private double reach() {
    double reach = 0;
    for (int i = 0; i < step.length; i++) {
      reach =
          Math.max(
              reach,
              Math.abs(step[i]) / Math.max(system.scaling.unit()[i], Math.abs(current.x[i])));
    }
    return reach;
  }

  /** Armijo's rule against a reference value. It moves to the point that it accepts. */
  private boolean searchLine(double reference) {
    double reach = reach();
    if (!(reach > 0 && Double.isFinite(reach))) {
      return false;
    }
    DoublePredicate fallsEnough =
        t -> system.move(current, t, step, trial) - reference <= -SUFFICIENCY * t * current.merit;
    if (run.backtracking(0.5, SHORTEST / Math.max(1, reach)).from(1, fallsEnough) == 0) {
      return false;
    }
    Iterate previous = current;
    current = trial;
    trial = previous;
    system.iterated(current);
    return true;
  }
}
