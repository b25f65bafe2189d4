package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Unknown;
import java.util.ArrayList;
import java.util.List;

/**
 * One bound of an unknown, as the real number that the model states.
 *
 * @param pair the bound of the unknown's condition, at which its row need not be zero
 * @param range encloses the value; a point at infinity if there is no bound
 * @param pairRange encloses the pair
 * @param relaxesRow whether the two are certainly one finite number
 */
public record Bound(Real value, Real pair, Interval range, Interval pairRange, boolean relaxesRow) {
  /** The bounds of a box problem: the lower one of unknown j at 2j, and its upper one at 2j + 1. */
  public static List<Bound> allOf(Problem box) {
    List<Expr> formulas = new ArrayList<>();
    for (Unknown u : box.structure().unknowns()) {
      formulas.addAll(List.of(u.lower(), u.pairLower(), u.upper(), u.pairUpper()));
    }
    List<Real> ends = Folding.evaluate(formulas, box.parameters());
    List<Bound> bounds = new ArrayList<>();
    for (int k = 0; k < ends.size(); k += 2) {
      bounds.add(of(ends.get(k), ends.get(k + 1)));
    }
    return bounds;
  }

  static Bound of(Real value, Real pair) {
    return new Bound(
        value,
        pair,
        rangeOf(value),
        rangeOf(pair),
        Double.isFinite(value.doubleValue()) && value.equals(pair));
  }

  private static Interval rangeOf(Real number) {
    double value = number.doubleValue();
    return Double.isFinite(value) ? number.enclosure() : Interval.point(value);
  }

  /** Whether the unknown's row may differ from zero here, for all that the enclosures show. */
  public boolean mayRelaxRow() {
    return !range.intersect(pairRange).isEmpty();
  }
}
