package dev.gapzero.method.newton;

import dev.gapzero.linalg.LeastSquares;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.StallCounter;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Levenberg and Marquardt's method on the Fischer–Burmeister residual, projected on the bounds
 * (Kanzow, Yamashita and Fukushima, 2004). Its steps bend towards the gradient where Newton's are
 * too long or do not exist, and use neither the order nor the signs of the equations. The damping
 * follows Nielsen's (1999) rule, and a second-order correction lets a step follow a curved valley.
 */
public final class LevenbergMarquardt {
  private static final double FIRST_DAMPING = 1e-3;
  private static final double LEAST_DAMPING = 1e-20;
  private static final double MOST_DAMPING = 1e10;

  /** The shares of the predicted fall with which a step is accepted, and needs no correction. */
  private static final double ACCEPTABLE_GAIN = 1e-4;

  private static final double GOOD_GAIN = 0.75;

  /** A second-order correction is tried if it is at most this share of its step. */
  private static final double LONGEST_CORRECTION = 0.75;

  /** One step lowers the damping to no less than this share. */
  private static final double FASTEST_FALL = 0.1;

  /** Rows whose residuals are below this share of the largest take no part in a conflict. */
  private static final double NEGLIGIBLE = 1e-3;

  private static final int CONFLICT_PATIENCE = 30;

  private final Run run;
  private final BalancedSystem system;
  private final SemismoothResidual semismooth;
  private final Pattern pattern;
  private final LeastSquares leastSquares;
  private final int n;
  private final double[] scaledSlopes;
  private final double[] matrix;
  private final double[] unit;
  private final double[] residual;
  private final boolean[] noRows;
  private final boolean[] blocked;
  private Iterate current;
  private Iterate trial;
  private double damping;

  public LevenbergMarquardt(Run run, Presolve form) {
    this.run = run;
    system = new BalancedSystem(run, form);
    semismooth = new SemismoothResidual(system);
    n = system.size;
    pattern = system.pattern.withDiagonal();
    leastSquares = new LeastSquares(pattern, system.spent);
    scaledSlopes = new double[system.pattern.entries()];
    matrix = new double[pattern.entries()];
    unit = new double[n];
    residual = new double[n];
    noRows = new boolean[n];
    blocked = new boolean[n];
    current = new Iterate(n);
    trial = new Iterate(n);
  }

  /**
   * Searches from a point, and tells whether it found a solution.
   *
   * @param patience how many iterations in a row may pass without progress
   */
  public boolean solveFrom(double[] start, int patience) {
    if (!system.enter(system.form.restrict(start), current)) {
      return false;
    }
    for (int pass = 0; pass < BalancedSystem.MOST_BALANCINGS && run.mayContinue(); pass++) {
      system.balance(current);
      double first = current.merit;
      descend(patience);
      if (system.isNearlySolved(current) && system.offerConverged(current)) {
        return true;
      }
      if (!(current.merit < BalancedSystem.WORTH_BALANCING * first)) {
        break;
      }
    }
    return system.offer(current.x);
  }

  /**
   * The rows that a least-squares compromise leaves violated, the worst first. Where linear rows
   * contradict each other, these are the rows that take part. Empty if it finds no compromise.
   */
  public List<Integer> conflictFrom(double[] start) {
    if (!system.enter(system.form.restrict(start), current)) {
      return List.of();
    }
    system.balance(current);
    descend(CONFLICT_PATIENCE);
    if (system.isNearlySolved(current)) {
      return List.of();
    }
    semismooth.linearize(current);
    double least = NEGLIGIBLE * Vectors.largest(semismooth.phi);
    return IntStream.range(0, n)
        .filter(i -> Math.abs(semismooth.phi[i]) > least)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(semismooth.phi[i])))
        .map(i -> system.form.rows[i])
        .toList();
  }

  private void descend(int patience) {
    damping = FIRST_DAMPING;
    StallCounter stall = new StallCounter(BalancedSystem.PROGRESS, current.merit);
    for (int k = 0; stall.steps() <= patience && !system.isSolved(current); k++) {
      if (k > 0) {
        system.differentiate(current.x);
      }
      linearize();
      double growth = 2;
      while (!tryStep()) {
        damping *= growth;
        growth *= 2;
        if (damping > MOST_DAMPING || !run.mayContinue()) {
          return;
        }
      }
      system.iterated(current);
      stall.record(current.merit);
    }
  }

  /** The Jacobian of Φ. A variable that has grown is measured by its new size. */
  private void linearize() {
    semismooth.linearize(current);
    System.arraycopy(semismooth.phi, 0, residual, 0, n);
    double[] diagonal = new double[n];
    Arrays.setAll(unit, j -> Math.max(system.scaling.unit()[j], Math.abs(current.x[j])));
    for (int i = 0; i < n; i++) {
      double weight = semismooth.byF[i] * system.scaling.weight()[i];
      for (int k = system.pattern.start(i); k < system.pattern.start(i + 1); k++) {
        scaledSlopes[k] = weight * system.slopes[k] * unit[system.pattern.column(k)];
      }
      diagonal[i] = semismooth.byX[i] * unit[i] / system.scaling.unit()[i];
    }
    system.pattern.addDiagonal(scaledSlopes, diagonal, matrix);
    double[] gradient = new double[n];
    pattern.addTransposeTimes(matrix, residual, gradient);
    for (int j = 0; j < n; j++) {
      blocked[j] = current.x[j] == system.bounds.boundAgainst(j, gradient[j]);
    }
  }

  private boolean tryStep() {
    if (!leastSquares.factor(matrix, Math.sqrt(damping), noRows, blocked)) {
      return false;
    }
    double[] step = solve(residual);
    double[] model = linearModel(step);
    double predicted = current.merit * current.merit - Vectors.dot(model, model);
    if (!(predicted > 0)) {
      return false;
    }
    double gain = gain(step, predicted);
    if (gain < GOOD_GAIN && trial.isDefined()) {
      semismooth.linearize(trial);
      double[] correction = solve(Vectors.difference(semismooth.phi, model));
      if (Vectors.length(correction) <= LONGEST_CORRECTION * Vectors.length(step)) {
        double corrected = gain(Vectors.along(step, 1, correction), predicted);
        gain = corrected > gain ? corrected : gain > 0 ? gain(step, predicted) : gain;
      }
    }
    if (!(gain > ACCEPTABLE_GAIN)) {
      return false;
    }
    damping *= Math.max(FASTEST_FALL, 1 - Math.pow(2 * gain - 1, 3));
    damping = Math.max(damping, LEAST_DAMPING);
    Iterate previous = current;
    current = trial;
    trial = previous;
    return true;
  }

  /** The damped step against a residual, in the variables' sizes. */
  private double[] solve(double[] against) {
    double[] step = Vectors.times(-1, against);
    leastSquares.solve(step);
    return step;
  }

  private double[] linearModel(double[] step) {
    double[] model = new double[n];
    Arrays.setAll(model, i -> residual[i] + pattern.rowTimes(i, matrix, step));
    return model;
  }

  /** Evaluates a step, and returns the share of the predicted fall that it achieves. */
  private double gain(double[] step, double predicted) {
    double[] move = new double[n];
    Arrays.setAll(move, j -> step[j] * unit[j]);
    double merit = system.move(current, 1, move, trial);
    return (current.merit * current.merit - merit * merit) / predicted;
  }
}
