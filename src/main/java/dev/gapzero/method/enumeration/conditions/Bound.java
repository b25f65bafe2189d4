package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.expr.Real;
import dev.gapzero.expr.interval.Interval;

/**
 * One bound of an unknown, as the real number that the model states.
 *
 * @param range encloses it; a point at infinity if there is no bound
 * @param pairRange encloses the bound of the unknown's condition, at which its row need not be zero
 * @param excuses whether the two are certainly one finite number
 */
public record Bound(Real value, Interval range, Interval pairRange, boolean excuses) {
  public static Bound of(Real value, Real pair) {
    return new Bound(
        value,
        rangeOf(value),
        rangeOf(pair),
        Double.isFinite(value.doubleValue()) && value.equals(pair));
  }

  private static Interval rangeOf(Real number) {
    double value = number.doubleValue();
    return Double.isFinite(value) ? number.enclosure() : Interval.point(value);
  }

  /** Whether the unknown's row may differ from zero here, for all that the enclosures show. */
  public boolean mayExcuse() {
    return !range.intersect(pairRange).isEmpty();
  }
}
