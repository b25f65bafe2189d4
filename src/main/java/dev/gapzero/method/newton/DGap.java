package dev.gapzero.method.newton;

import dev.gapzero.model.Problem;

/** The D-gap function on a box and its gradient, at points where F is already known. */
final class DGap {
  private final BalancedSystem system;
  private final double alpha;
  private final double beta;
  private final double[] difference;

  DGap(BalancedSystem system, double alpha, double beta) {
    this.system = system;
    this.alpha = alpha;
    this.beta = beta;
    difference = new double[system.size];
  }

  /** Infinite where F is undefined. */
  double value(Iterate point) {
    double sum = 0;
    for (int i = 0; i < difference.length; i++) {
      double a = residual(point, i, alpha);
      double b = residual(point, i, beta);
      sum += point.f[i] * (a - b) - alpha / 2 * a * a + beta / 2 * b * b;
    }
    return Double.isFinite(sum) ? sum : Double.POSITIVE_INFINITY;
  }

  /** Jᵀ(R_α - R_β) - αR_α + βR_β, where the system has just been differentiated. */
  void gradient(Iterate point, double[] into) {
    for (int i = 0; i < into.length; i++) {
      double a = residual(point, i, alpha);
      double b = residual(point, i, beta);
      difference[i] = a - b;
      into[i] = beta * b - alpha * a;
    }
    system.pattern.addTransposeTimes(system.slopes, difference, into);
  }

  /** R_γ = x - Π(x - F/γ). */
  private double residual(Iterate point, int i, double gamma) {
    Problem problem = system.form.problem;
    return problem.residual(i, point.x[i], point.f[i] / gamma);
  }
}
