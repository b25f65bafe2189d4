package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.model.Formulation;
import dev.gapzero.model.Names;
import dev.gapzero.model.Problem;
import java.util.HashMap;
import java.util.Map;

/** A model's problem and start, with the options' parameters and starts applied. */
@Internal
public record Instance(Problem problem, double[] start) {
  public static Instance of(Formulation formulation, Options options) {
    Problem problem = formulation.problem(parameters(formulation, options));
    double[] start = problem.start().clone();
    starts(formulation, options).forEach((unknown, value) -> start[unknown] = value);
    return new Instance(problem, problem.clamp(start));
  }

  /** The model's run-time parameters, with those that the options override. */
  public static double[] parameters(Formulation formulation, Options options) {
    double[] parameters = formulation.parameters().clone();
    options
        .parameters()
        .forEach(
            (name, value) -> {
              for (int k : Names.select(name, formulation.parameterNames(), "run-time parameter")) {
                parameters[k] = value;
              }
            });
    return parameters;
  }

  /**
   * The starts that the options give, by the numbers of the unknowns. Fixed variables have none.
   */
  public static Map<Integer, Double> starts(Formulation formulation, Options options) {
    Map<Integer, Double> starts = new HashMap<>();
    options
        .starts()
        .forEach(
            (name, value) -> {
              for (int k : Names.select(name, formulation.variableNames(), "variable")) {
                Expr variable = formulation.variables().get(k);
                if (variable.op() == Op.VARIABLE) {
                  starts.put(variable.index(), value);
                }
              }
            });
    return starts;
  }
}
