package dev.gapzero.method.newton;

import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;

/**
 * Newton's method on the Fischer–Burmeister equations (De Luca, Facchinei and Kanzow, 1996). It is
 * local: on a non-monotone problem it may stop at a minimum of the merit function that is no zero.
 *
 * <p>Unlike the published method it projects each trial point on the bounds, outside which F is
 * often undefined, and it has the safeguards of {@link NewtonSearch}.
 */
public final class SemismoothNewton extends DescribedMethod {
  private static final Setting<Integer> PATIENCE =
      Setting.count("patience", 30, 0, "iterations in a row that may pass without progress");

  public SemismoothNewton() {
    super(
        "semismooth-newton",
        "Newton on the Fischer-Burmeister equations; for a good start or a monotone problem",
        List.of(PATIENCE));
  }

  @Override
  public void solve(Run run) {
    Run box = run.onKktForm();
    NewtonSearch.semismooth(box, Presolve.of(box)).solveFrom(box.start(), run.setting(PATIENCE));
  }
}
