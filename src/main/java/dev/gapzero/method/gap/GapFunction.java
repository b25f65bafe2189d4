package dev.gapzero.method.gap;

import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Polyhedron;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.merit.GapProgram;
import dev.gapzero.merit.Metric;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Evaluator;
import dev.gapzero.solve.Run;
import dev.gapzero.verify.Tolerance;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A run's linearised gap function at single points. Each new point is charged to the run. */
public final class GapFunction {
  /** A constraint within this share of its terms of being violated adds to the rounding error. */
  private static final double NEARLY_ACTIVE = 1e-6;

  private final Problem problem;
  private final Metric metric;
  private final double alpha;
  private final Evaluator evaluator;
  private final Evaluator kktEvaluator;
  private final GapProgram program;
  private @Nullable GapPoint last;

  private GapFunction(Run run, Metric metric, double alpha) {
    problem = run.problem();
    this.metric = metric.checked(problem.size());
    this.alpha = alpha;
    evaluator = new Evaluator(run);
    kktEvaluator = new Evaluator(run.onOneSidedKktForm());
    program = new GapProgram(problem, metric);
  }

  public static GapFunction regularized(Run run, Metric metric) {
    return new GapFunction(run, metric, 1);
  }

  /** Without regularisation. It may be infinite on an unbounded set. */
  public static GapFunction plain(Run run) {
    return new GapFunction(run, Metric.scalar(1), 0);
  }

  /** Null where it is undefined, or beyond the budget. */
  public @Nullable GapPoint at(double[] x) {
    if (last != null && Arrays.equals(last.x(), x)) {
      return last;
    }
    double[] map = new double[x.length];
    double gap =
        evaluator.map(x, map) && program.moveTo(x, map) ? program.linearizedGap(alpha) : Double.NaN;
    if (Double.isNaN(gap) || (alpha > 0 && Double.isInfinite(gap))) {
      return null;
    }
    Polyhedron steps = program.steps();
    double violation = 0;
    double size = 0;
    for (int c = 0; c < steps.rows(); c++) {
      double value = -steps.limits()[c];
      double terms = Math.abs(value);
      for (int i = 0; i < x.length; i++) {
        terms += Math.abs(steps.normals()[c * x.length + i] * x[i]);
      }
      violation += steps.isEquality()[c] ? Math.abs(value) : Math.max(0, value);
      size += value > -NEARLY_ACTIVE * terms ? terms : 0;
    }
    last =
        new GapPoint(
            x,
            map,
            gap,
            program.step().clone(),
            program.multipliers().clone(),
            violation,
            Tolerance.ROUNDING / 2 * size);
    return last;
  }

  /** At x + length·direction, kept within the bounds against rounding. */
  public @Nullable GapPoint along(GapPoint from, double length, double[] direction) {
    double[] x = Vectors.along(from.x(), length, direction);
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.max(problem.pairLower()[i], Math.min(problem.pairUpper()[i], x[i]));
    }
    return at(x);
  }

  /** At the feasible point nearest to the given one. */
  public @Nullable GapPoint atProjection(double[] point) {
    double[] nearest = project(point);
    return nearest == null ? null : at(nearest);
  }

  public double @Nullable [] project(double[] point) {
    return program.project(point);
  }

  /**
   * F - (M - G)ᵀd for the point's step d, where M is the Jacobian of the Lagrangian F + ∇cᵀλ. It is
   * a gradient where the step and the multipliers are unique.
   */
  public double[] gradient(GapPoint point) {
    Pattern pattern = kktEvaluator.pattern();
    double[] slopes = new double[pattern.entries()];
    kktEvaluator.jacobian(point.withMultipliers(), slopes);
    double[] product = new double[pattern.size()];
    pattern.addTransposeTimes(slopes, Arrays.copyOf(point.step(), pattern.size()), product);
    double[] gradient = new double[problem.size()];
    Arrays.setAll(
        gradient, i -> point.map()[i] - product[i] + alpha * metric.rowTimes(i, point.step()));
    return gradient;
  }

  /** The longest multiple of a direction that keeps to the bounds and the linear inequalities. */
  public double longestStep(GapPoint from, double[] direction) {
    program.moveTo(from.x(), from.map());
    Polyhedron steps = program.steps();
    double longest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < direction.length; i++) {
      if (direction[i] != 0) {
        double room = direction[i] > 0 ? steps.upper()[i] : steps.lower()[i];
        longest = Math.min(longest, room / direction[i]);
      }
    }
    for (int c = 0; c < steps.rows(); c++) {
      double rate = steps.excess(c, direction) + steps.limits()[c];
      if (rate > 0 && !steps.isEquality()[c]) {
        longest = Math.min(longest, (steps.limits()[c] + from.rounding()) / rate);
      }
    }
    return longest;
  }
}
