package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.model.soundness.Verdict;
import dev.gapzero.verify.Assessment;

/**
 * A point that the verifier has looked at.
 *
 * @param point within the bounds of the problem's KKT form: the unknowns, then the multipliers
 * @param rows the KKT form's map there
 * @param residual the natural residual's largest entry; infinite if a row is undefined. If a trial
 *     point refutes the candidate, it is the amount by which it does.
 * @param verdict what the tests for a better choice found, if it meets the first-order conditions
 * @param assessment how accurately it meets them
 */
@Internal
public record Candidate(
    double[] point,
    double[] rows,
    double residual,
    boolean isSolution,
    Verdict verdict,
    Assessment assessment) {
  /** Whether its values are right, but rounding keeps its residual above the user's tolerance. */
  public boolean isLimitedByRounding() {
    return assessment.kind() == Assessment.Conclusion.LIMITED_BY_ROUNDING;
  }

  /** Whether it meets the first-order conditions, though a player has a better choice. */
  public boolean isOnlyStationary() {
    return verdict.kind() == Verdict.Optimality.STATIONARY;
  }
}
