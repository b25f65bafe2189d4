package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;

/**
 * One unknown of a problem, with its component of F.
 *
 * <p>It has two ranges. {@code lower} and {@code upper} say where it must lie. {@code pairLower}
 * and {@code pairUpper} enclose those, and say where F may differ from zero. The two are the same
 * in a textbook problem; for an equation on a bounded variable, the second is the whole line.
 */
@Internal
public record Unknown(
    String name,
    Place place,
    String rowName,
    Expr row,
    Expr lower,
    Expr upper,
    Expr pairLower,
    Expr pairUpper,
    Expr start) {

  /** An unknown whose two ranges are the same. */
  public static Unknown paired(
      String name, String rowName, Expr row, Expr lower, Expr upper, Expr start) {
    return new Unknown(name, Place.NOWHERE, rowName, row, lower, upper, lower, upper, start);
  }

  /** Whether it only makes up for a spare equation, and must be zero. See {@link Redundancy}. */
  public boolean isMisfit() {
    return lower.isConstant(0)
        && upper.isConstant(0)
        && pairLower.isConstant(Double.NEGATIVE_INFINITY)
        && pairUpper.isConstant(Double.POSITIVE_INFINITY);
  }

  public Unknown withRow(Expr other) {
    return new Unknown(name, place, rowName, other, lower, upper, pairLower, pairUpper, start);
  }
}
