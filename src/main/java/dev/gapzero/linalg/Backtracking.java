package dev.gapzero.linalg;

import java.util.function.BooleanSupplier;
import java.util.function.DoublePredicate;

/**
 * Shortens a step until it is accepted.
 *
 * @param shrink the factor from one length to the next
 * @param shortest no length below this is tried
 * @param mayContinue is asked before each length
 */
public record Backtracking(double shrink, double shortest, BooleanSupplier mayContinue) {
  /** Halves the step, with no budget. */
  public static Backtracking halving(double shortest) {
    return new Backtracking(0.5, shortest, () -> true);
  }

  /** The first accepted length, which is the last one tried, or 0 if there is none. */
  public double from(double longest, DoublePredicate isAccepted) {
    for (double length = longest;
        length >= shortest && mayContinue.getAsBoolean();
        length *= shrink) {
      if (isAccepted.test(length)) {
        return length;
      }
    }
    return 0;
  }
}
