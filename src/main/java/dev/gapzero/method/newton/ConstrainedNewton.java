package dev.gapzero.method.newton;

import dev.gapzero.method.gap.LocalSettings;
import dev.gapzero.method.gap.PenaltyDescent;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;

/**
 * Algorithm 6.1 of Taji's thesis: Newton's method with the constraints linearised too, and their
 * curvature added to the Jacobian. It converges if the map is strongly monotone, the constraints
 * are convex and ‖G‖ is below twice the modulus. {@link PenaltyDescent} has the line search.
 */
final class ConstrainedNewton extends DescribedMethod {
  private static final PenaltyDescent DESCENT = new PenaltyDescent(0.1, 1000);

  ConstrainedNewton() {
    super(
        "constrained-newton",
        "Newton with a penalty line search; for a strongly monotone map on a curved set",
        DESCENT.settings(),
        LocalSettings::needsSmallSet);
  }

  @Override
  public void solve(Run run) {
    JosephySubproblem linearized = new JosephySubproblem(run);
    DESCENT.solve(
        run,
        point -> {
          double[] direction = linearized.direction(point, Double.POSITIVE_INFINITY);
          if (direction == null) {
            linearized.reportFailure();
          }
          return direction;
        });
  }
}
