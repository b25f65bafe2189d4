package dev.gapzero.io.report;

import dev.gapzero.expr.Expr;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Model;
import dev.gapzero.model.Statement;
import java.util.Optional;

/** A common reason for a model without a solution: a bound that was meant to be in a condition. */
public final class BoundHint {
  private BoundHint() {}

  /** A sentence on the first variable that has a bound on a side where its condition has none. */
  public static Optional<String> of(Model model) {
    Declarations declarations = model.declarations();
    for (Statement statement : declarations.statements()) {
      if (statement instanceof Statement.Complements pair
          && declarations.isVariable(pair.bounded())) {
        Declarations.Variable variable =
            declarations.variables().get(declarations.numberOf(pair.bounded(), pair.place()));
        boolean above = isInfinite(pair.upper()) && !isInfinite(variable.upper());
        boolean below = isInfinite(pair.lower()) && !isInfinite(variable.lower());
        if ((above || below) && variable.lower() != variable.upper()) {
          return Optional.of(
              (above ? "The upper bound of " : "The lower bound of ")
                  + variable.name()
                  + " is not in its condition "
                  + pair.name()
                  + ", so it does not excuse that row. If it should, write l <= x <= u complements"
                  + " f; for Pyomo, see \"Box conditions\" in docs/from-path.md.");
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isInfinite(Expr bound) {
    return bound.isConstant() && Double.isInfinite(bound.value());
  }
}
