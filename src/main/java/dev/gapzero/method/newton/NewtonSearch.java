package dev.gapzero.method.newton;

import dev.gapzero.solve.Evaluator;
import dev.gapzero.solve.LineSearch;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A safeguarded Newton iteration on a box problem, for any method to run from its own points.
 *
 * <p>The line search is Grippo, Lampariello and Lucidi's (1986) non-monotone one. Where the step is
 * missing or useless the Jacobian is damped, and at last the merit function's gradient is followed.
 * A point within the tolerance is polished before it is offered, since a small residual in a badly
 * scaled row says little about the error.
 */
public final class NewtonSearch {
  private static final int MEMORY = 6;
  private static final double[] DAMPINGS = {0, 1e-5, 1e-2, 1, 1e2};
  private static final double SUFFICIENCY = 1e-4;
  private static final double SHORTEST = 1e-2;

  /** An iteration makes progress if it brings the least merit value below this share of itself. */
  private static final double PROGRESS = 0.9;

  private static final int MOST_POLISHING_STEPS = 40;
  private static final double SHORTEST_POLISH = 1e-3;

  /** Newton's method doubles its digits, so a step this short leaves next to no error. */
  private static final double SETTLED = 1e-7;

  /** On an affine problem, a step that leaves this share of the merit has solved it. */
  private static final double EXACT = 1e-11;

  /** Above this share of the first merit, small rows and not progress have met the tolerance. */
  private static final double CONVERGED = 1e-6;

  private final Run run;
  private final boolean isAffine;
  private final Landscape landscape;
  private final NewtonStep rule;
  private final Iterate best;
  private final double[] step;
  private final double[] recent = new double[MEMORY];
  private Iterate current;
  private Iterate trial;

  private NewtonSearch(Run run, Landscape landscape, NewtonStep rule) {
    this.run = run;
    this.landscape = landscape;
    this.rule = rule;
    isAffine = Evaluator.isAffine(run.problem().structure());
    best = new Iterate(landscape.size);
    current = new Iterate(landscape.size);
    trial = new Iterate(landscape.size);
    step = new double[landscape.size];
  }

  /** Steps that solve the linearised problem by pivoting. The run's problem must be on a box. */
  public static NewtonSearch pivoting(Run run) {
    Landscape landscape = new Landscape(run);
    return new NewtonSearch(run, landscape, new PivotingStep(run, landscape));
  }

  /** Steps that cost one linear system each. The run's problem must be on a box. */
  public static NewtonSearch semismooth(Run run) {
    Landscape landscape = new Landscape(run);
    return new NewtonSearch(run, landscape, new SemismoothStep(landscape));
  }

  /**
   * Searches from a point within the bounds, and offers the run the best point that it reaches.
   *
   * @param patience how many iterations in a row may pass without progress
   * @return whether that point is a solution
   */
  public boolean solveFrom(double[] start, int patience) {
    best.merit = Double.POSITIVE_INFINITY;
    if (!landscape.enter(start, current)) {
      System.arraycopy(start, 0, best.x, 0, step.length);
      return false;
    }
    landscape.balance(current);
    best.set(current);
    Arrays.fill(recent, current.merit);
    double first = current.merit;
    double target = PROGRESS * first;
    boolean moved = !isWithinTolerance(current);
    for (int k = 0, idle = 0; !isWithinTolerance(current); k++) {
      if (k > 0) {
        landscape.differentiate(current.x);
      }
      if (idle++ > patience || !run.mayContinue() || !advance()) {
        return run.offer(best.x);
      }
      recent[k % MEMORY] = current.merit;
      if (current.merit < best.merit) {
        best.set(current);
      }
      if (current.merit < target) {
        target = PROGRESS * current.merit;
        idle = 0;
      }
    }
    polish(moved, CONVERGED * first);
    best.set(current);
    return run.offerConverged(best.x).isSolution();
  }

  /** The best point of the last search, as a new array. */
  public double[] best() {
    return best.x.clone();
  }

  private boolean advance() {
    double reference = 0;
    for (double merit : recent) {
      reference = Math.max(reference, merit);
    }
    for (double damping : DAMPINGS) {
      if (rule.find(current, damping, step) && searchLine(reference)) {
        return true;
      }
    }
    return descend();
  }

  /** Follows the gradient, as far as would bring a linear merit function to zero. */
  private boolean descend() {
    landscape.linearize(current);
    landscape.gradient(step);
    double[] unit = landscape.scaling.unit();
    double squares = 0;
    for (int i = 0; i < step.length; i++) {
      double bound = step[i] > 0 ? landscape.problem.lower()[i] : landscape.problem.upper()[i];
      step[i] = current.x[i] == bound ? 0 : step[i] * unit[i];
      squares += step[i] * step[i];
    }
    for (int i = 0; i < step.length; i++) {
      step[i] *= -unit[i] * current.merit * current.merit / squares;
    }
    return searchLine(current.merit);
  }

  private boolean searchLine(double reference) {
    LineSearch line = new LineSearch(SUFFICIENCY, 0.5, SHORTEST / Math.max(1, reach()));
    return take(line, t -> landscape.move(current, t, step, trial), reference);
  }

  /**
   * Goes on while the merit falls, since a shallow row is within the tolerance far from its root.
   * Until the merit has converged, a step is worth as much work as any before it.
   */
  private void polish(boolean arrived, double converged) {
    for (int k = 0; k < MOST_POLISHING_STEPS && current.merit > 0 && run.mayContinue(); k++) {
      if ((arrived || k > 0) && isSettled()) {
        return;
      }
      landscape.differentiate(current.x);
      boolean hasStep =
          current.merit > converged ? rule.find(current, 0, step) : rule.refine(current, step);
      if (!hasStep
          || !take(
              new LineSearch(SUFFICIENCY, 0.5, Math.min(1, SHORTEST_POLISH / reach())),
              this::meritWithinTolerance,
              current.merit)) {
        return;
      }
    }
  }

  private double meritWithinTolerance(double length) {
    landscape.move(current, length, step, trial);
    return isWithinTolerance(trial) ? trial.merit : Double.POSITIVE_INFINITY;
  }

  /** Whether the last step, from what is now the trial point, left nothing to gain. */
  private boolean isSettled() {
    if (isAffine && current.merit <= EXACT * trial.merit) {
      return true;
    }
    for (int i = 0; i < step.length; i++) {
      if (Math.abs(current.x[i] - trial.x[i]) > SETTLED * Math.abs(current.x[i])) {
        return false;
      }
    }
    return true;
  }

  /** The step's largest entry, relative to its variable. */
  private double reach() {
    double reach = 0;
    for (int i = 0; i < step.length; i++) {
      reach = Math.max(reach, Math.abs(step[i]) / Math.max(1, Math.abs(current.x[i])));
    }
    return reach;
  }

  private boolean take(LineSearch line, DoubleUnaryOperator merit, double reference) {
    double reach = reach();
    if (!(reach > 0 && Double.isFinite(reach))
        || line.search(run, merit, reference, -current.merit) == 0) {
      return false;
    }
    Iterate previous = current;
    current = trial;
    trial = previous;
    run.iterated(current.x, current.merit);
    return true;
  }

  private boolean isWithinTolerance(Iterate point) {
    return landscape.problem.residualNorm(point.x, point.f) <= run.tolerance();
  }
}
