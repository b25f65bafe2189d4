package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import java.util.List;

/** Knows which of a model's formulas hold {@code trial(...)}. */
final class TrialDependence {
  private final TopologicalOrder order;
  private final boolean[] holds;

  /** With no formulas, it takes all to be free of trial points. */
  TrialDependence(List<Expr> formulas) {
    order = TopologicalOrder.of(formulas);
    holds = order.dependOn(node -> node.op() == Op.VARIABLE && node.index() % 2 == 1);
  }

  boolean occurIn(Expr formula) {
    return holds.length > 0 && holds[order.position(formula)];
  }

  void forbid(Expr formula, Statement statement) {
    if (occurIn(formula)) {
      throw new InputException(
          statement.place(),
          "trial(...) cannot stand in "
              + statement.name()
              + "; it belongs in an equilibrium statement, or in a constraint of a model with map or objectives");
    }
  }
}
