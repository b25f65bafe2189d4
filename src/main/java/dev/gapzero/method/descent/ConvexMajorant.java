package dev.gapzero.method.descent;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.Tape;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.merit.GapProgram;
import dev.gapzero.merit.Metric;
import dev.gapzero.merit.TrialFormulas;
import dev.gapzero.merit.TrialProgram;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Linearization;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The majorant ψ(z) = R‖z‖² + sup over y of -f(x, y) - ⟨∇ₓf(x, y), z⟩, and its minimum by cutting
 * planes. Each y gives a plane below the supremum; the ball and the curved constraints are cut by
 * their tangents.
 */
final class ConvexMajorant {
  /** The point x + z, and ψ(z). */
  record Minimum(double[] x, double bound) {}

  /** The program in y, whose vector w is z; and a tape of f and ∇ₓf. */
  private record MajorantFormulas(TrialFormulas program, Tape plane) {
    static MajorantFormulas of(Structure structure) {
      int n = structure.size();
      Expr f = structure.inequality();
      List<Expr> plane = new ArrayList<>(Jacobian.gradient(f, structure.graph().variables(0, n)));
      Sum linearized = structure.graph().sum().add(f);
      for (int i = 0; i < n; i++) {
        linearized.add(plane.get(i).times(structure.graph().variable(2 * n + i)));
      }
      plane.add(f);
      return new MajorantFormulas(TrialFormulas.of(structure, linearized.build()), new Tape(plane));
    }
  }

  /** The search ends when no more than this share of the fall can still be had. */
  private static final double ACCURACY = 1e-9;

  private final Run run;
  private final Problem problem;
  private final int n;
  private final int mostCuts;
  private final TrialProgram supremum;
  private final Interpreter plane;
  private final GapProgram projection;
  private final Linearization constraints;

  ConvexMajorant(Run run, int mostCuts) {
    this.run = run;
    this.mostCuts = mostCuts;
    problem = run.problem();
    n = problem.size();
    MajorantFormulas formulas =
        problem.structure().derived(MajorantFormulas.class, MajorantFormulas::of);
    supremum = new TrialProgram(problem, formulas.program, Metric.scalar(1));
    plane = new Interpreter(formulas.plane, problem.parameters());
    projection = new GapProgram(problem, Metric.scalar(1));
    constraints = new Linearization(problem);
  }

  double @Nullable [] project(double[] point) {
    return projection.project(point);
  }

  /** φ(x), which is ψ(0); NaN also where f has no derivative, and so no majorant. */
  double gap(double[] x) {
    double[] y = x.clone();
    double gap = supremum(x, new double[n], y);
    return Vectors.isFinite(plane.evaluate(Vectors.join(x, y))) ? gap : Double.NaN;
  }

  /** The best step that the cuts find, or null if none lowers ψ. */
  @Nullable Minimum minimize(double[] x, double gap, double curvature, double radius) {
    CuttingPlanes cuts = new CuttingPlanes(problem, x, curvature, radius);
    boolean isPolyhedral = ConstraintRows.of(problem.structure()).areLinear();
    Minimum best = new Minimum(x, gap);
    double[] point = x;
    for (int cut = 0; cut < mostCuts && run.mayContinue(); cut++) {
      double[] z = Vectors.difference(point, x);
      double[] y = x.clone();
      double bound = supremum(x, z, y) + curvature * Vectors.dot(z, z);
      double[] slopes = plane.evaluate(Vectors.join(x, y));
      if (!Double.isFinite(bound + Vectors.largest(slopes))) {
        break;
      }
      best = bound < best.bound ? new Minimum(point, bound) : best;
      if ((cut == 0 || !isPolyhedral) && constraints.moveTo(point)) {
        cuts.addConstraints(constraints.steps(), z);
      }
      cuts.addPlane(Vectors.times(-1, Arrays.copyOf(slopes, n)), -slopes[n] - gap);
      double[] next = cuts.minimize();
      if (next == null || best.bound - (gap + cuts.least()) <= ACCURACY * -cuts.least()) {
        break;
      }
      double[] feasible = project(Vectors.along(x, 1, next));
      if (feasible == null || Arrays.equals(feasible, point)) {
        break;
      }
      point = feasible;
    }
    return best.bound < gap ? best : null;
  }

  private double supremum(double[] x, double[] z, double[] y) {
    if (run.evaluationsLeft() == 0) {
      return Double.NaN;
    }
    run.countEvaluations(1);
    return -supremum.minimize(x, z, 0, y);
  }
}
