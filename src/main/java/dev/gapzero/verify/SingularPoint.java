package dev.gapzero.verify;

import static dev.gapzero.verify.DivergenceTest.LEAST_NULL_COMPONENT;
import static dev.gapzero.verify.Residuals.NONE;

import dev.gapzero.linalg.Work;

/**
 * Step 4 of the {@link SolutionRule}: the tests of a point whose error the Jacobian cannot show.
 */
final class SingularPoint {
  /** Rounded data may leave redundant rows apart by this share of the tolerance. */
  private static final double ROUNDED_DATA = 0.01;

  private SingularPoint() {}

  /** Judges the point at which a refinement has ended. The point stays, but its factors do not. */
  static Judgement judge(Refinement newton, int unknowns, double tolerance, Work spent) {
    Residuals at = newton.at;
    ActiveFace face = newton.face;
    int row = at.rowLostInRounding();
    if (row == NONE && at.backwardError() > Tolerance.ROUNDING) {
      row = IntervalExclusion.excludedRow(at, face, newton.correction.step);
    }
    if (row != NONE) {
      return Judgement.holdsNowhereNear(at.rowName(row));
    }
    if (newton.correction.isRegular && !face.factorRegularized(PseudoInverse.CUTOFF)) {
      return Judgement.divergent("");
    }
    row = AbsorptionTest.failingRow(at, face);
    if (row != NONE) {
      return Judgement.termFades(at.rowName(row));
    }

    Neighbourhood around = new Neighbourhood(at, face);
    double[] flat = face.nullComponent(around.randomDirection());
    int loosest = loosestUnknown(face, flat, unknowns);
    double error = newton.correction.relativeError(unknowns);
    boolean onlyMultipliers =
        loosest == NONE && face.length(flat) > LEAST_NULL_COMPONENT && error <= tolerance;
    boolean onContinuum = loosest != NONE && around.isOnContinuum(flat, tolerance);
    // Rounded data leave redundant rows a little apart, and a kink can stall Newton's method.
    // Anywhere else, a residual that Newton's method cannot remove is a near miss.
    boolean isExcused =
        at.backwardError() <= ROUNDED_DATA * tolerance
            && (around.shapes.hasKinks() || onContinuum || onlyMultipliers);
    if (at.backwardError() > DivergenceTest.INEXACT && newton.isStalled && !isExcused) {
      return Judgement.holdsNowhereNear(at.rowName(at.worstRow()));
    }
    int diverging = new DivergenceTest(around).divergingUnknown(tolerance);
    if (diverging != NONE) {
      return Judgement.fades(at.name(diverging));
    }
    if (spent.isOutOfTime()) {
      return Judgement.INACCURATE; // The tests were cut short, so they have shown nothing.
    }
    if (onlyMultipliers) {
      return Judgement.solution(error, "the multipliers are not unique");
    }
    return onContinuum ? Judgement.notIsolated(at.name(loosest)) : Judgement.SINGULAR;
  }

  /** The unknown, not a multiplier, that moves most along a null direction; none if none moves. */
  private static int loosestUnknown(ActiveFace face, double[] flat, int unknowns) {
    int loosest = NONE;
    double most = LEAST_NULL_COMPONENT;
    for (int j = 0; j < unknowns; j++) {
      double share = Math.abs(flat[j]) / face.variableSize(j);
      loosest = share > most ? j : loosest;
      most = Math.max(most, share);
    }
    return loosest;
  }
}
