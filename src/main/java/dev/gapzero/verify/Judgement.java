package dev.gapzero.verify;

import dev.gapzero.base.Numbers;

/** A conclusion about a point, with its estimated error and the words that tell the user why. */
record Judgement(Assessment.Conclusion kind, double error, String note) {
  /** Some row fails, or the tests could not be completed. */
  static final Judgement INACCURATE =
      new Judgement(Assessment.Conclusion.INACCURATE, Double.NaN, "");

  static final Judgement SINGULAR =
      solution(
          Double.NaN,
          "the accuracy of the solution is unknown, since the Jacobian is singular or jumps"
              + " there: it is a multiple root, on a kink, or perhaps not isolated");

  static Judgement solution(double error, String note) {
    return new Judgement(Assessment.Conclusion.SOLUTION, error, note);
  }

  static Judgement illConditioned(double error) {
    int digits = (int) Math.max(0, Math.floor(-Math.log10(error)));
    return solution(
        error,
        "the problem is ill-conditioned: rounding leaves about "
            + digits
            + (digits == 1 ? " correct digit" : " correct digits")
            + " in the least accurate value");
  }

  static Judgement notIsolated(String variable) {
    return solution(
        Double.NaN,
        "the solution is not isolated: nearby values of "
            + variable
            + " solve the model too, so its accuracy is unknown");
  }

  static Judgement divergent(String note) {
    return new Judgement(Assessment.Conclusion.DIVERGENT, Double.NaN, note);
  }

  static Judgement fades(String variable) {
    return divergent(
        "the residual only fades as "
            + variable
            + " runs off, to infinity or to where the model is undefined, so the best point is not a"
            + " solution; bound that variable, or start elsewhere");
  }

  static Judgement termFades(String row) {
    return divergent(
        row
            + " holds at the best point only because a term of it fades below rounding, so that point"
            + " is not a solution; bound its variables, or start elsewhere");
  }

  static Judgement holdsNowhereNear(String row) {
    return divergent(
        row
            + " seems to hold at the best point only because its numbers are small, or large, and no"
            + " solution was found near it; check that row, or start elsewhere");
  }

  /** This solution has a residual above the tolerance. That refuses it if the user gave one. */
  Judgement limitedByRounding(double residual, boolean isToleranceGiven) {
    String fact =
        "residual, "
            + Numbers.show(residual, 2)
            + ", is as small as rounding allows for numbers of this size";
    if (isToleranceGiven) {
      return new Judgement(
          Assessment.Conclusion.LIMITED_BY_ROUNDING,
          error,
          "the best point's " + fact + "; raise the tolerance, or leave it unset");
    }
    return solution(
        error,
        (note.isEmpty() ? "" : note + "; ")
            + "the "
            + fact
            + ", though above the default tolerance");
  }

  Judgement as(Assessment.Conclusion other) {
    return new Judgement(other, error, note);
  }
}
