package dev.gapzero.merit;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.linalg.Backtracking;
import dev.gapzero.linalg.Optimum;
import dev.gapzero.linalg.Polyhedron;
import dev.gapzero.linalg.QuadraticProgram;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Linearization;
import dev.gapzero.model.Problem;
import java.util.Arrays;

/**
 * The nonlinear program inside a gap function: it minimises an objective plus (α/2) ⟨y - x, G(y -
 * x)⟩ over the feasible y.
 *
 * <p>It takes dense SQP steps with exact second derivatives and Powell's line search. Where the
 * Hessian is not positive definite, the steps are damped, less and less while they succeed. The
 * minimum is global if the program is convex. One thread uses it at a time.
 */
public final class TrialProgram {
  private static final int MOST_STEPS = 200;
  private static final double SETTLED = 1e-11;
  private static final double ROUNDING = 1e-14;

  /** Below this share of y, a step is taken without a search, and a violation is tolerated. */
  private static final double SHORT = 1e-6;

  /** A step along a flat direction is at most this many times as long as y. */
  private static final double MOST_REACH = 1e4;

  /** Damping that proves too weak is raised to at least this share of the Hessian. */
  private static final double LEAST_DAMPING = 1e-8;

  private static final double SUFFICIENCY = 1e-4;
  private static final Backtracking HALVING = Backtracking.halving(1e-12);

  /** A y this many times as far out as x shows that there is no minimum. */
  private static final double UNBOUNDED = 1e12;

  private final Problem problem;
  private final TrialFormulas formulas;
  private final Metric metric;
  private final Interpreter interpreter;
  private final int n;
  private final int m;
  private final double[] inputs;
  private final double[] values;
  private final Polyhedron steps;
  private final double[] offset;
  private final double[] gradient;
  private final double[] weights;
  private double alpha;

  public TrialProgram(Problem problem, TrialFormulas formulas, Metric metric) {
    this.problem = problem;
    this.formulas = formulas;
    this.metric = metric;
    interpreter = new Interpreter(formulas.tape(), problem.parameters());
    steps = Linearization.shapeOf(problem);
    n = steps.size();
    m = steps.rows();
    inputs = new double[3 * n + m];
    values = new double[formulas.tape().outputs()];
    offset = new double[n];
    gradient = new double[n];
    weights = new double[m];
  }

  /**
   * The least value: negative infinity if there is none, and NaN if the search fails.
   *
   * @param y where to start; on return, the minimiser
   */
  public double minimize(double[] x, double[] w, double regularization, double[] y) {
    alpha = regularization;
    System.arraycopy(x, 0, inputs, 0, n);
    System.arraycopy(w, 0, inputs, 2 * n, n);
    Arrays.fill(inputs, 3 * n, inputs.length, 0);
    Arrays.fill(weights, 0);
    if (!moveTo(y)) {
      return Double.NaN;
    }
    double reach = 1;
    double[] step = new double[n];
    for (int taken = 0; taken < MOST_STEPS; taken++) {
      double size = Math.max(1, Vectors.largest(y));
      if (size > UNBOUNDED * Math.max(1, Vectors.largest(x))) {
        return Double.NEGATIVE_INFINITY;
      }
      if (!findStep(reach * size, step)) {
        return Double.NaN;
      }
      double length = Vectors.largest(step) <= SETTLED * size ? 0 : advance(y, step);
      if (length == 0) {
        return finish(y, step, size);
      }
      reach = length == 1 ? Math.min(10 * reach, MOST_REACH) : reach * length;
    }
    return Double.NaN;
  }

  /** A constraint's multiplier at the last minimum. */
  double multiplier(int constraint) {
    return inputs[3 * n + constraint];
  }

  /** Solves the quadratic model. Damping keeps a step along a flat direction near the reach. */
  private boolean findStep(double reach, double[] step) {
    double[] hessian = hessian();
    double damping = Math.max(Vectors.largest(gradient) / reach, Double.MIN_NORMAL);
    boolean flat = alpha == 0;
    while (flat || !QuadraticProgram.isPositiveDefinite(n, hessian)) {
      if (!Double.isFinite(damping)) {
        return false;
      }
      for (int i = 0; i < n; i++) {
        hessian[i * n + i] += damping;
      }
      damping = Math.max(4 * damping, LEAST_DAMPING * Vectors.largest(hessian));
      flat = false;
    }
    QuadraticProgram model = new QuadraticProgram(steps, hessian);
    if (model.minimize(gradient, step) != Optimum.FOUND) {
      return false;
    }
    for (int c = 0; c < m; c++) {
      inputs[3 * n + c] = model.multiplier(c);
      // Below twice the multiplier, the penalty lets full steps pass near the minimum.
      double needed = 1.5 * Math.abs(model.multiplier(c));
      weights[c] = Math.max(needed, (weights[c] + needed) / 2);
    }
    return true;
  }

  /** Moves y along the step while the penalty function falls, and returns the share taken. */
  private double advance(double[] y, double[] step) {
    double before = objective() + penalty();
    double slope = Vectors.dot(gradient, step) - penalty();
    double rounding = ROUNDING * Vectors.largest(gradient) * Vectors.largest(y);
    double length =
        HALVING.from(
            1,
            t ->
                moveTo(along(y, t, step))
                    && objective() + penalty() - before <= SUFFICIENCY * t * slope + rounding);
    if (length > 0) {
      System.arraycopy(inputs, n, y, 0, n);
    }
    return -length * slope <= rounding && length < 1 ? 0 : length;
  }

  /**
   * Takes the last, short step, and returns the Lagrangian, which is more exact than the objective.
   */
  private double finish(double[] y, double[] step, double size) {
    double[] next = along(y, 1, step);
    if (Vectors.largest(step) <= SHORT * size && moveTo(next)) {
      System.arraycopy(next, 0, y, 0, n);
    } else if (!moveTo(y) || steps.violation(new double[n]) > SHORT * size) {
      return Double.NaN;
    }
    double lagrangian = objective();
    for (int c = 0; c < m; c++) {
      lagrangian += multiplier(c) * values[1 + c];
    }
    return lagrangian;
  }

  private double[] along(double[] y, double length, double[] step) {
    return problem.clamp(Vectors.along(y, length, step));
  }

  /** Builds the model at y; false if it is undefined there. */
  private boolean moveTo(double[] y) {
    System.arraycopy(y, 0, inputs, n, n);
    interpreter.evaluate(inputs, values);
    Arrays.setAll(offset, i -> y[i] - inputs[i]);
    Arrays.setAll(gradient, i -> alpha * metric.rowTimes(i, offset));
    Jacobian pattern = formulas.gradients();
    for (int k = 0; k < pattern.rowStart()[1]; k++) {
      gradient[pattern.columns()[k]] += values[1 + m + k];
    }
    for (int c = 0; c < m; c++) {
      steps.limits()[c] = -values[1 + c];
      for (int k = pattern.rowStart()[c + 1]; k < pattern.rowStart()[c + 2]; k++) {
        steps.normals()[c * n + pattern.columns()[k]] = values[1 + m + k];
      }
    }
    for (int i = 0; i < n; i++) {
      steps.lower()[i] = problem.lower()[i] - y[i];
      steps.upper()[i] = problem.upper()[i] - y[i];
      double room = gradient[i] > 0 ? steps.lower()[i] : steps.upper()[i];
      if (Double.isInfinite(gradient[i])
          && room == 0) { // An infinite slope, as a square root has at zero, keeps y at its bound.
        gradient[i] = 0;
        steps.lower()[i] = 0;
        steps.upper()[i] = 0;
      }
    }
    return Double.isFinite(
        values[0]
            + Vectors.largest(gradient)
            + Vectors.largest(steps.limits())
            + Vectors.largest(steps.normals()));
  }

  private double[] hessian() {
    double[] hessian = metric.toDense(n, alpha);
    Jacobian pattern = formulas.hessian();
    int first = values.length - pattern.columns().length;
    for (int i = 0; i < n; i++) {
      for (int k = pattern.rowStart()[i]; k < pattern.rowStart()[i + 1]; k++) {
        double entry = values[first + k];
        hessian[i * n + pattern.columns()[k]] += Double.isFinite(entry) ? entry : 0;
      }
    }
    return hessian;
  }

  private double objective() {
    return values[0] + alpha / 2 * metric.squaredLength(offset);
  }

  private double penalty() {
    double sum = 0;
    for (int c = 0; c < m; c++) {
      sum +=
          weights[c]
              * (steps.isEquality()[c] ? Math.abs(values[1 + c]) : Math.max(0, values[1 + c]));
    }
    return sum;
  }
}
