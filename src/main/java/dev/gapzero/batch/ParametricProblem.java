package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.model.Structure;
import dev.gapzero.verify.Tolerance;
import java.util.List;

/**
 * Instances of one box problem that differ in some parameters. A scenario gives those their values.
 *
 * @param parameters the values of those that no scenario sets
 * @param columnOf for each parameter, the column of a scenario that sets it, or -1
 * @param values the formulas to report at a solution
 * @param sensitivities the parameters by which to differentiate them
 * @param mustBeDefined formulas that must be finite at a solution
 * @param restrictions formulas in the parameters that are 1 where a scenario states a problem
 */
public record ParametricProblem(
    Structure box,
    double[] parameters,
    int columns,
    int[] columnOf,
    List<Expr> values,
    int[] sensitivities,
    List<Expr> mustBeDefined,
    List<Expr> restrictions,
    Tolerance tolerance) {

  /** A lane reports its residual, its values, and their derivatives by each parameter in turn. */
  public int numbers() {
    return 1 + values.size() * (1 + sensitivities.length);
  }

  /** All parameters of a scenario, as a new array. */
  public double[] parametersOf(double[] scenario) {
    double[] all = parameters.clone();
    for (int k = 0; k < all.length; k++) {
      if (columnOf[k] >= 0) {
        all[k] = scenario[columnOf[k]];
      }
    }
    return all;
  }
}
