package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.linalg.Polyhedron;
import dev.gapzero.linalg.Vectors;
import java.util.List;

/**
 * The feasible set with its constraints linearised at a point x: the steps d with c(x) + ∇c(x)ᵀd ≤
 * 0 and x + d within the bounds. A convex set lies inside it, and a polyhedron is its own. Each
 * thread needs its own.
 */
@Internal
public final class Linearization {
  /** The most unknowns and constraints, together, that methods with dense matrices take on. */
  public static final int MOST_DENSE = 2000;

  private final Problem problem;
  private final Jacobian pattern;
  private final Interpreter interpreter;
  private final double[] values;
  private final Polyhedron steps;

  public Linearization(Problem problem) {
    this.problem = problem;
    ConstraintRows rows = ConstraintRows.of(problem.structure());
    pattern = rows.gradients();
    interpreter = new Interpreter(rows.tape(), problem.parameters());
    values = new double[rows.tape().outputs()];
    steps = shapeOf(problem);
  }

  /** Whether a problem is small enough for dense matrices. */
  public static boolean fits(Problem problem) {
    return problem.size() + problem.structure().constraints().size() <= MOST_DENSE;
  }

  /** A polyhedron of zeros, with a row of the right kind for each constraint. */
  public static Polyhedron shapeOf(Problem problem) {
    List<Constraint> constraints = problem.structure().constraints();
    Polyhedron shape = Polyhedron.zeros(problem.size(), constraints.size());
    for (int c = 0; c < constraints.size(); c++) {
      shape.isEquality()[c] = constraints.get(c).isEquality();
    }
    return shape;
  }

  /** The set of a problem whose constraints are linear. Row k is its constraint k. */
  public static Polyhedron polyhedron(Problem problem) {
    Linearization atOrigin = new Linearization(problem);
    atOrigin.moveTo(new double[problem.size()]);
    return atOrigin.steps;
  }

  /** Always the same object, which {@link #moveTo} overwrites. Its limits are -c(x). */
  public Polyhedron steps() {
    return steps;
  }

  /** Linearises at a point, and tells whether the constraints and their gradients are finite. */
  public boolean moveTo(double[] x) {
    interpreter.evaluate(x, values);
    int n = steps.size();
    int m = steps.rows();
    for (int i = 0; i < n; i++) {
      steps.lower()[i] = problem.pairLower()[i] - x[i];
      steps.upper()[i] = problem.pairUpper()[i] - x[i];
    }
    for (int c = 0; c < m; c++) {
      steps.limits()[c] = -values[c];
      for (int k = pattern.rowStart()[c]; k < pattern.rowStart()[c + 1]; k++) {
        steps.normals()[c * n + pattern.columns()[k]] = values[m + k];
      }
    }
    return Vectors.isFinite(values);
  }
}
