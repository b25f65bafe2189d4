package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.model.Formulation;
import dev.gapzero.model.Names;
import dev.gapzero.model.Problem;

/** A model's problem and start, with the options' parameters and starts applied. */
@Internal
public record Instance(Problem problem, double[] start) {
  public static Instance of(Formulation formulation, Options options) {
    double[] parameters = formulation.parameters().clone();
    options
        .parameters()
        .forEach(
            (name, value) -> {
              for (int k : Names.select(name, formulation.parameterNames(), "run-time parameter")) {
                parameters[k] = value;
              }
            });
    Problem problem = formulation.problem(parameters);
    double[] start = problem.start().clone();
    options
        .starts()
        .forEach(
            (name, value) -> {
              for (int k : Names.select(name, formulation.variableNames(), "variable")) {
                Expr variable = formulation.variables().get(k);
                if (variable.op() == Op.VARIABLE) {
                  start[variable.index()] = value;
                }
              }
            });
    return new Instance(problem, problem.clamp(start));
  }
}
