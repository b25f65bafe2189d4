package dev.gapzero.method.gap;

import dev.gapzero.linalg.Vectors;

/**
 * A point with its linearised gap function, which on a polyhedron is the gap function itself.
 *
 * @param step from x to the y that attains the gap; it is zero just at the solutions
 * @param multipliers the constraints', in the program that gave the step
 * @param violation the sum of the amounts by which x misses the constraints
 * @param rounding about how far rounding may have moved the constraints' values, in sum
 */
public record GapPoint(
    double[] x,
    double[] map,
    double gap,
    double[] step,
    double[] multipliers,
    double violation,
    double rounding) {
  /** A violation of up to this many rounding errors counts as none. */
  private static final double FEASIBLE = 1e3;

  /** Points tie only where the squared step is within this many rounding errors of the merit. */
  private static final double NEAR = 1e6;

  /** Taji's θ_r. */
  public double penalized(double penalty) {
    return gap + penalty * violation;
  }

  public boolean isFeasible() {
    return violation <= FEASIBLE * rounding;
  }

  /** The point in the KKT form's coordinates. */
  public double[] withMultipliers() {
    return Vectors.join(x, multipliers);
  }

  /**
   * Whether the merit cannot tell this point from another near a solution. It is quadratic in the
   * step, and so falls to rounding level while the step is still about 1e-7.
   */
  public boolean tiesWith(GapPoint other, double penalty) {
    double noise = (penalty + Vectors.largest(other.multipliers)) * other.rounding;
    return Vectors.dot(other.step, other.step) <= NEAR * noise
        && Math.abs(penalized(penalty) - other.penalized(penalty)) <= noise;
  }

  /** Breaks a tie. */
  public boolean hasShorterStepThan(GapPoint other) {
    return Vectors.length(step) < Vectors.length(other.step);
  }
}
