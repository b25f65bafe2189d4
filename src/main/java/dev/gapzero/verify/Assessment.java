package dev.gapzero.verify;

/**
 * What {@link SolutionRule} makes of a point.
 *
 * @param point the point that was judged, which for a solution is the refined one
 * @param rows the map there, in the plain arithmetic that a user would check it with
 * @param backwardError the most by which a row fails, as a share of the size of its terms
 * @param error the estimated largest relative error of the unknowns; NaN where it is unknown
 * @param note for a solution, what limits its accuracy; for a point that only seems to be one, why
 *     it is not; otherwise empty
 */
public record Assessment(
    double[] point,
    double[] rows,
    Conclusion kind,
    double backwardError,
    double error,
    String note) {
  /** How the rule ended. */
  public enum Conclusion {
    SOLUTION,
    /** Some row fails, and Newton's method finds no point nearby where it holds. */
    INACCURATE,
    /** The residual is small only because the point is far along a path with no root on it. */
    DIVERGENT,
    /** The values are right, but rounding keeps the residual above the user's tolerance. */
    LIMITED_BY_ROUNDING
  }

  public boolean isSolution() {
    return kind == Conclusion.SOLUTION;
  }
}
