package dev.gapzero.io.format;

import dev.gapzero.expr.Expr;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Model;
import dev.gapzero.model.Statement;
import dev.gapzero.model.Unknown;
import dev.gapzero.solve.Point;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Multipliers with the signs that AMPL and its clients expect. */
public final class Duals {
  private Duals() {}

  /**
   * For each constraint that has a multiplier, the rate at which the objective changes with the
   * constraint's bound. The objective is minimised, unless all of the model's are maximised.
   */
  public static Map<String, Double> of(Declarations declarations, Point point) {
    boolean maximized = isMaximized(declarations);
    Map<String, Double> multipliers = point.multipliers();
    Map<String, Double> duals = new HashMap<>();
    for (Statement statement : declarations.statements()) {
      Double multiplier = multipliers.get(statement.name());
      if (multiplier != null && statement instanceof Statement.RangeRow row) {
        boolean onlyBelow = row.upper().isConstant(Double.POSITIVE_INFINITY);
        duals.put(row.name(), (onlyBelow != maximized ? multiplier : -multiplier) + 0.0);
      }
    }
    return duals;
  }

  /**
   * For each variable that is not fixed, the rate at which the objective changes with its bound. In
   * a complementarity model it is the function that the variable is paired with.
   */
  public static Map<String, Double> reducedCosts(Model model, Point point) {
    double sign = isMaximized(model.declarations()) ? -1 : 1;
    List<Unknown> unknowns = model.formulation().structure().unknowns();
    Map<String, Double> costs = new HashMap<>();
    for (int i = 0; i < unknowns.size(); i++) {
      costs.put(unknowns.get(i).name(), sign * point.candidate().rows()[i] + 0.0);
    }
    return costs;
  }

  /** An objective that is reported as other than its cost is a payoff. */
  private static boolean isMaximized(Declarations declarations) {
    Map<String, Expr> reported = new HashMap<>();
    declarations.definitions().forEach(one -> reported.put(one.name(), one.formula()));
    boolean maximized = false;
    for (Statement statement : declarations.statements()) {
      if (statement instanceof Statement.Objective objective) {
        maximized = reported.getOrDefault(objective.name(), objective.cost()) != objective.cost();
        if (!maximized || objective.variables().isEmpty()) {
          break;
        }
      }
    }
    return maximized;
  }
}
