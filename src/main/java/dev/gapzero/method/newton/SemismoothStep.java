package dev.gapzero.method.newton;

import dev.gapzero.linalg.Lu;

/** Newton's step for Φ(x) = 0: one linear system, (diag(byX) + diag(byF) J) step = -Φ. */
final class SemismoothStep implements NewtonStep {
  /** A row in which F counts for less than this concerns its own variable alone. */
  private static final double DECOUPLED = 1e-14;

  private final BalancedSystem system;
  private final SemismoothResidual residual;
  private final Lu lu;
  private final double[] shift;

  SemismoothStep(BalancedSystem system) {
    this.system = system;
    residual = new SemismoothResidual(system);
    lu = Lu.of(system.pattern, system.spent);
    shift = new double[system.size];
  }

  @Override
  public boolean find(Iterate from, double damping, double[] step) {
    residual.linearize(from);
    double[] weight = system.scaling.weight();
    double[] unit = system.scaling.unit();
    double[] phi = residual.phi;
    double[] byX = residual.byX;
    double[] byF = residual.byF;
    for (int i = 0; i < step.length; i++) {
      boolean alone = byF[i] <= DECOUPLED * byX[i];
      shift[i] = alone ? Lu.LEFT_OUT : (byX[i] / byF[i] + damping) / (weight[i] * unit[i]);
      step[i] = alone && phi[i] != 0 ? -phi[i] / byX[i] * unit[i] : 0;
    }
    if (!lu.factor(system.slopes, shift)) {
      return false;
    }
    lu.addNewtonStep(
        i -> phi[i] / (byF[i] * weight[i]) + system.pattern.rowTimes(i, system.slopes, step), step);
    return true;
  }
}
