package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import java.util.List;

/** One named row of a model. Bounds hold no variables, and are infinite constants where absent. */
@Internal
public sealed interface Statement {
  String name();

  Place place();

  /**
   * {@code lower <= bounded <= upper complements function}: the function is at least zero where
   * {@code bounded} is at its lower bound, at most zero at its upper bound, and zero in between.
   * Two inequalities a ≥ 0 and b ≥ 0 are the case of bounds 0 and infinity.
   */
  record Complements(String name, Place place, Expr lower, Expr bounded, Expr upper, Expr function)
      implements Statement {}

  /** {@code lower <= body <= upper}; an equation if the two are the same formula. */
  record RangeRow(String name, Place place, Expr lower, Expr body, Expr upper)
      implements Statement {
    public boolean isEquation() {
      return lower == upper;
    }
  }

  /** The component of F for one variable, which is bounded as it was declared. */
  record Component(String name, Place place, Expr variable, Expr function) implements Statement {}

  /** f(x, y) ≥ 0 for all feasible y. */
  record Equilibrium(String name, Place place, Expr bifunction) implements Statement {}

  /** A player's cost, to be minimised over the listed variables, or over all if none is listed. */
  record Objective(String name, Place place, Expr cost, List<Expr> variables)
      implements Statement {}
}
