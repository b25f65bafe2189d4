package dev.gapzero.method.descent;

import dev.gapzero.method.gap.GapPoint;
import dev.gapzero.method.gap.LocalSettings;
import dev.gapzero.method.gap.PenaltyDescent;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;

/**
 * Algorithm 5.1 of Taji's thesis: each direction is a projection step on the linearised set, found
 * by a quadratic program. It needs no derivatives of the map, and converges, linearly, if the
 * Jacobian is positive definite and the constraints are convex. {@link PenaltyDescent} has the line
 * search.
 */
final class Sqp extends DescribedMethod {
  private static final PenaltyDescent DESCENT = new PenaltyDescent(1, 100_000);

  Sqp() {
    super(
        "sqp",
        "projection steps on linearised constraints; for a strongly monotone map on a curved set",
        DESCENT.settings(),
        LocalSettings::needsSmallSet);
  }

  @Override
  public void solve(Run run) {
    DESCENT.solve(run, GapPoint::step);
  }
}
