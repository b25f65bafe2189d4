package dev.gapzero.method.newton;

import static dev.gapzero.merit.FischerBurmeister.slope;
import static dev.gapzero.merit.FischerBurmeister.value;

import dev.gapzero.linalg.Scaling;
import dev.gapzero.merit.FischerBurmeister;
import java.util.Arrays;

/**
 * The residual Φ of a {@link BalancedSystem}, in its balanced units. Each entry nests the {@link
 * FischerBurmeister} function for the two bounds, as Billups (1995) does.
 */
final class SemismoothResidual {
  /** Φ, and its derivatives by x and by F, as {@link #linearize} left them. */
  final double[] phi;

  final double[] byX;
  final double[] byF;

  private final BalancedSystem system;

  SemismoothResidual(BalancedSystem system) {
    this.system = system;
    phi = new double[system.size];
    byX = new double[system.size];
    byF = new double[system.size];
  }

  /** ‖Φ‖, or infinity where it is undefined. */
  static double norm(Iterate at, Bounds bounds, Scaling scaling) {
    double sum = 0;
    for (int i = 0; i < at.x.length; i++) {
      double above = (bounds.pairUpper()[i] - at.x[i]) / scaling.unit()[i];
      double below = (at.x[i] - bounds.pairLower()[i]) / scaling.unit()[i];
      double entry = value(below, -value(above, -scaling.weight()[i] * at.f[i]));
      sum += entry * entry;
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Math.sqrt(sum);
  }

  void linearize(Iterate at) {
    Scaling scaling = system.scaling;
    for (int i = 0; i < phi.length; i++) {
      double above = (system.bounds.pairUpper()[i] - at.x[i]) / scaling.unit()[i];
      double below = (at.x[i] - system.bounds.pairLower()[i]) / scaling.unit()[i];
      double f = scaling.weight()[i] * at.f[i];
      double inner = -value(above, -f);
      double byInner = slope(inner, below);
      phi[i] = value(below, inner);
      byX[i] = slope(below, inner) + byInner * slope(above, -f);
      byF[i] = above == 0 && below == 0 ? 0 : byInner * slope(-f, above);
    }
  }

  /** The gradient of ½‖Φ‖² in the user's units, where the system has just been differentiated. */
  void gradient(Iterate at, double[] into) {
    linearize(at);
    double[] weights = new double[phi.length];
    Arrays.setAll(weights, i -> phi[i] * byF[i] * system.scaling.weight()[i]);
    Arrays.setAll(into, i -> phi[i] * byX[i] / system.scaling.unit()[i]);
    system.pattern.addTransposeTimes(system.slopes, weights, into);
  }
}
