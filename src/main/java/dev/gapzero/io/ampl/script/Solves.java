package dev.gapzero.io.ampl.script;

import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import dev.gapzero.io.ampl.eval.ModelGeneration;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.format.Duals;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Model;
import dev.gapzero.model.Statement;
import dev.gapzero.solve.Point;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Carries out a script's solves, and keeps what later commands may ask about them. */
final class Solves {
  /**
   * A variable or a row at the present values.
   *
   * @param gap for a complementarity condition, its natural residual; else NaN
   */
  record RowValues(String name, double lower, double body, double upper, double gap) {}

  /** The model's variables and rows, numbered as AMPL's generic names number them. */
  record Levels(
      List<RowValues> variables,
      List<RowValues> rows,
      List<RowValues> conditions,
      Map<String, RowValues> byName) {}

  private final Workspace workspace;
  private @Nullable Levels levels;
  private long levelsRevision;
  private Map<String, Double> duals = Map.of();
  private Map<String, Double> reducedCosts = Map.of();
  private ScriptHost.SolveReply last = new ScriptHost.SolveReply(-1, "", null);
  private double seconds;
  private double totalSeconds;

  Solves(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Solves the model as it stands. Its variables then hold the point, and so start from it. */
  void solve(ScriptHost host, Map<String, String> options, Place place) {
    Model model = ModelGeneration.snapshot(workspace, place);
    long start = System.nanoTime();
    last = host.solve(model, Map.copyOf(options), place);
    seconds = (double) (System.nanoTime() - start) / 1e9;
    totalSeconds += seconds;
    Point point = last.point();
    duals = point == null ? Map.of() : Duals.of(model.declarations(), point);
    reducedCosts = point == null ? Map.of() : Duals.reducedCosts(model, point);
    workspace.state.startFrom(point == null ? Map.of() : point.values(), place);
  }

  ScriptHost.SolveReply last() {
    return last;
  }

  double seconds(boolean ofAllSolves) {
    return ofAllSolves ? totalSeconds : seconds;
  }

  double dual(String row) {
    return duals.getOrDefault(row, 0.0);
  }

  double reducedCost(String variable) {
    return reducedCosts.getOrDefault(variable, 0.0);
  }

  Levels levels(Place place) {
    if (levels == null || levelsRevision != workspace.state.revision()) {
      levelsRevision = workspace.state.revision();
      levels = measure(ModelGeneration.snapshot(workspace, place).declarations());
    }
    return levels;
  }

  private static Levels measure(Declarations declarations) {
    List<Expr> formulas = new ArrayList<>();
    double[] point = new double[2 * declarations.variables().size()];
    Levels levels =
        new Levels(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new HashMap<>());
    int at = 0;
    for (Declarations.Variable variable : declarations.variables()) {
      double value = variable.start().value();
      point[at++] = value;
      point[at++] = value; // its trial twin
      levels.variables.add(
          new RowValues(
              variable.name(),
              variable.lower().value(),
              value,
              variable.upper().value(),
              Double.NaN));
    }
    for (Statement statement : declarations.statements()) {
      if (statement instanceof Statement.RangeRow row) {
        formulas.add(row.body());
      } else if (statement instanceof Statement.Complements pair) {
        formulas.addAll(List.of(pair.bounded(), pair.function()));
      }
    }
    double[] values = new Interpreter(new Tape(formulas), new double[0]).evaluate(point);
    at = 0;
    for (Statement statement : declarations.statements()) {
      if (statement instanceof Statement.RangeRow row) {
        levels.rows.add(
            new RowValues(
                row.name(), row.lower().value(), values[at++], row.upper().value(), Double.NaN));
      } else if (statement instanceof Statement.Complements pair) {
        RowValues level = condition(pair, values[at], values[at + 1]);
        at += 2;
        levels.rows.add(level);
        levels.conditions.add(level);
      }
    }
    levels.rows.forEach(level -> levels.byName.put(level.name, level));
    return levels;
  }

  /** A condition's function may be negative only under an upper bound, and the reverse. */
  private static RowValues condition(Statement.Complements pair, double bounded, double function) {
    double lower = pair.lower().value();
    double upper = pair.upper().value();
    return new RowValues(
        pair.name(),
        upper == Double.POSITIVE_INFINITY ? 0 : Double.NEGATIVE_INFINITY,
        function,
        lower == Double.NEGATIVE_INFINITY ? 0 : Double.POSITIVE_INFINITY,
        Math.max(bounded - upper, Math.min(bounded - lower, function)));
  }
}
