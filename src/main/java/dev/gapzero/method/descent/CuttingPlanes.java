package dev.gapzero.method.descent;

import dev.gapzero.linalg.Optimum;
import dev.gapzero.linalg.Polyhedron;
import dev.gapzero.linalg.QuadraticProgram;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Minimises R‖z‖² + t over the steps z within a ball and the bounds, and the t above some planes.
 *
 * <p>The quadratic program needs curvature in t too, so a slight proximal term holds t to its last
 * value. It vanishes as t settles.
 */
final class CuttingPlanes {
  /** The proximal term's weight, where t is measured like the fall along the steepest plane. */
  private static final double PROXIMITY = 1e-3;

  private record Cut(double[] normal, double limit, boolean isEquality) {}

  private final int n;
  private final double[] lower;
  private final double[] upper;
  private final double curvature;
  private final double radius;
  private final List<Cut> cuts = new ArrayList<>();
  private double steepest = Double.MIN_NORMAL;
  private double level;
  private double least;

  CuttingPlanes(Problem problem, double[] x, double curvature, double radius) {
    n = x.length;
    this.curvature = curvature;
    this.radius = radius;
    lower = Arrays.copyOf(Vectors.difference(problem.lower(), x), n + 1);
    upper = Arrays.copyOf(Vectors.difference(problem.upper(), x), n + 1);
    lower[n] = Double.NEGATIVE_INFINITY;
    upper[n] = Double.POSITIVE_INFINITY;
  }

  /** Requires t ≥ height + ⟨slopes, z⟩. */
  void addPlane(double[] slopes, double height) {
    steepest = Math.max(steepest, Vectors.dot(slopes, slopes));
    cuts.add(new Cut(Vectors.join(slopes, new double[] {-1}), -height, false));
  }

  /** Adds the constraints as linearised at the end of the step z. */
  void addConstraints(Polyhedron steps, double[] z) {
    for (int c = 0; c < steps.rows(); c++) {
      double[] normal = Arrays.copyOfRange(steps.normals(), c * n, (c + 1) * n);
      cuts.add(new Cut(normal, steps.limits()[c] + Vectors.dot(normal, z), steps.isEquality()[c]));
    }
  }

  /** The best step, cut back to the ball, or null if the program fails. */
  double @Nullable [] minimize() {
    Polyhedron set = Polyhedron.zeros(n + 1, cuts.size()).within(lower, upper);
    for (int row = 0; row < cuts.size(); row++) {
      Cut cut = cuts.get(row);
      System.arraycopy(cut.normal, 0, set.normals(), row * (n + 1), cut.normal.length);
      set.limits()[row] = cut.limit;
      set.isEquality()[row] = cut.isEquality;
    }
    double[] hessian = new double[(n + 1) * (n + 1)];
    double proximity = Math.min(1e100, PROXIMITY * 2 * curvature / steepest);
    for (int i = 0; i <= n; i++) {
      hessian[i * (n + 2)] = i < n ? 2 * curvature : proximity;
    }
    QuadraticProgram program = new QuadraticProgram(set, hessian);
    double[] cost = new double[n + 1];
    double[] solution = new double[n + 1];
    for (int pass = 0; pass < 3; pass++) {
      cost[n] = 1 - proximity * level;
      if (program.minimize(cost, solution) != Optimum.FOUND) {
        return null;
      }
      level = solution[n];
    }
    double[] z = Arrays.copyOf(solution, n);
    double length = Vectors.length(z);
    least = level + curvature * length * length;
    if (length <= radius) {
      return z;
    }
    cuts.add(new Cut(z, radius * length, false));
    return Vectors.times(radius / length, z);
  }

  /** The last minimum, which bounds the majorant's from below. */
  double least() {
    return least;
  }
}
