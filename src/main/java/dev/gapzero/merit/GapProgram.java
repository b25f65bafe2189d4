package dev.gapzero.merit;

import dev.gapzero.linalg.LinearProgram;
import dev.gapzero.linalg.Optimum;
import dev.gapzero.linalg.Polyhedron;
import dev.gapzero.linalg.QuadraticProgram;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Linearization;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The maximum of -⟨F, d⟩ - (α/2) ⟨d, Gd⟩ over the steps d that stay in the feasible set, or in its
 * linearisation, at one point after another. That is a closed formula on a box, a linear or
 * quadratic program on a polyhedron, and a {@link TrialProgram} otherwise. One thread uses it at a
 * time.
 */
public final class GapProgram {
  private final Problem problem;
  private final Metric metric;
  private final Linearization linearization;
  private final Polyhedron steps;
  private final boolean isPolyhedral;
  private final int n;
  private final double[] x;
  private final double[] map;
  private final double[] cost;
  private final double[] step;
  private final double[] multipliers;
  private @Nullable QuadraticProgram quadratic;
  private @Nullable LinearProgram linear;
  private @Nullable TrialProgram ofMap;
  private @Nullable TrialProgram ofBifunction;

  public GapProgram(Problem problem, Metric metric) {
    this.problem = problem;
    this.metric = metric;
    linearization = new Linearization(problem);
    steps = linearization.steps();
    isPolyhedral = ConstraintRows.of(problem.structure()).areLinear();
    n = problem.size();
    x = new double[n];
    map = new double[n];
    cost = new double[n];
    step = new double[n];
    multipliers = new double[steps.rows()];
  }

  /** Goes to a point with the given F, and tells whether all that is needed is finite there. */
  public boolean moveTo(double[] point, double[] f) {
    System.arraycopy(point, 0, x, 0, n);
    System.arraycopy(f, 0, map, 0, n);
    boolean defined = linearization.moveTo(x) && Vectors.isFinite(map);
    if (!isPolyhedral) {
      forget();
    }
    return defined;
  }

  /** Makes what follows independent, to the last digit, of the points before. */
  void forget() {
    if (quadratic != null) {
      quadratic.forget();
    }
    if (linear != null) {
      linear.forget();
    }
  }

  /** The feasible steps from the point, to first order. */
  public Polyhedron steps() {
    return steps;
  }

  /** The d that attains the last maximum. The next one overwrites it. */
  public double[] step() {
    return step;
  }

  /** The constraints' multipliers at the last maximum. The next one overwrites them. */
  public double[] multipliers() {
    return multipliers;
  }

  /** The maximum over the linearised set: infinite if there is none, NaN if the set is empty. */
  public double linearizedGap(double alpha) {
    Optimum outcome =
        steps.rows() == 0 && metric.isDiagonal(n)
            ? solveOnBox(alpha)
            : alpha == 0 ? solveLinear() : solveQuadratic(alpha);
    if (outcome != Optimum.FOUND) {
      return outcome == Optimum.UNBOUNDED ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    // The Lagrangian's value, which rounding errors in d do not change to first order.
    double value = -Vectors.dot(map, step) - alpha / 2 * metric.squaredLength(step);
    for (int c = 0; c < multipliers.length; c++) {
      value -= multipliers[c] == 0 ? 0 : multipliers[c] * steps.excess(c, step);
    }
    return value;
  }

  /** The maximum over the set itself. A bifunction's -f(x, x + d) stands in place of -⟨F, d⟩. */
  double gap(double alpha) {
    if (problem.structure().bifunction() == null) {
      return gapOfMap(alpha);
    }
    if (ofBifunction == null) {
      ofBifunction =
          new TrialProgram(problem, TrialFormulas.ofBifunction(problem.structure()), metric);
    }
    return solve(ofBifunction, alpha);
  }

  /** The maximum over the set itself, of the map alone. */
  double gapOfMap(double alpha) {
    if (isPolyhedral) {
      return linearizedGap(alpha);
    }
    if (ofMap == null) {
      ofMap = new TrialProgram(problem, TrialFormulas.linear(problem.structure()), metric);
    }
    return solve(ofMap, alpha);
  }

  /** The feasible point nearest in G's norm, or null if none was found. */
  public double @Nullable [] project(double[] point) {
    boolean defined = moveTo(point, new double[n]);
    return (defined || !isPolyhedral) && Double.isFinite(gapOfMap(1))
        ? problem.clamp(Vectors.along(x, 1, step))
        : null;
  }

  private double solve(TrialProgram program, double alpha) {
    double[] y = problem.clamp(x);
    double least = program.minimize(x, map, alpha, y);
    Arrays.setAll(step, i -> y[i] - x[i]);
    Arrays.setAll(multipliers, program::multiplier);
    return -least;
  }

  private Optimum solveOnBox(double alpha) {
    for (int i = 0; i < n; i++) {
      double free = map[i] == 0 ? 0 : -map[i] / (alpha * metric.diagonal(i));
      step[i] = Math.max(steps.lower()[i], Math.min(steps.upper()[i], free));
    }
    return Double.isInfinite(Vectors.largest(step)) ? Optimum.UNBOUNDED : Optimum.FOUND;
  }

  private Optimum solveLinear() {
    if (linear == null) {
      linear = new LinearProgram(steps);
    }
    Optimum outcome = linear.minimize(map, step);
    Arrays.setAll(multipliers, linear::multiplier);
    return outcome;
  }

  private Optimum solveQuadratic(double alpha) {
    if (quadratic == null) {
      quadratic = new QuadraticProgram(steps, metric.toDense(n, 1));
    }
    for (int i = 0; i < n; i++) {
      cost[i] = map[i] / alpha;
    }
    Optimum outcome = quadratic.minimize(cost, step);
    for (int c = 0; c < multipliers.length; c++) {
      multipliers[c] = alpha * quadratic.multiplier(c);
    }
    return outcome;
  }
}
