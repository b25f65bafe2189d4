package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Slopes;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.model.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The derivatives of a lane's reported values by parameters, from the implicit function theorem and
 * with the linear algebra of its own iteration. They are NaN wherever the solution is near a corner
 * of its path, or the iteration cannot give them. The host then decides whether they exist.
 */
final class LaneSensitivity {
  /** A distance below this many tolerances counts as none. */
  private static final double NEAR = 100;

  /**
   * The linear system for one parameter.
   *
   * @param leaf the parameter in the lane's formulas
   * @param free whether each unknown is free; the others move with their bounds
   * @param boundRates how fast the bound that holds each unknown moves
   */
  record Direction(Expr leaf, List<Expr> free, List<Expr> boundRates) {
    /** The system's rows at the given rates of the unknowns, for F as given. */
    List<Expr> residuals(LaneProblem problem, List<Expr> map, List<Expr> rates) {
      List<Expr> rows = along(problem, map, rates);
      return problem.each(
          i -> {
            Expr lag = rates.get(i).minus(boundRates.get(i));
            return free.get(i)
                .choose(rows.get(i), lag.times(problem.scale(ReferenceScale.DISTANCE_WEIGHT, i)));
          });
    }

    List<Expr> along(LaneProblem problem, List<Expr> formulas, List<Expr> rates) {
      Map<Expr, Expr> leaves = new HashMap<>(Map.of(leaf, problem.constant(1)));
      for (int i = 0; i < problem.n; i++) {
        leaves.put(problem.x.get(i), rates.get(i));
      }
      return Slopes.along(formulas, leaves);
    }
  }

  private LaneSensitivity() {}

  /** Adds the statements that fill the rows, parameter by parameter, in lanes that have passed. */
  static void compute(
      LaneProblem problem,
      Procedure.Builder code,
      Iteration iteration,
      BatchCheck check,
      Expr passed,
      List<Expr> rows) {
    int[] parameters = problem.parametric.sensitivities();
    if (parameters.length == 0) {
      return;
    }
    List<Expr> values = problem.move(problem.parametric.values());
    List<Expr> free = code.rows(problem.n);
    Expr smooth = code.row();
    code.assignStrictly(
        new Assignments()
            .set(free, check.free)
            .set(smooth, passed.times(isSmooth(problem, check))));
    Expr undefined = problem.constant(Double.NaN);
    for (int k = 0; k < parameters.length; k++) {
      List<Expr> targets = rows.subList(k * values.size(), (k + 1) * values.size());
      Optional<Direction> tangent = tangent(problem, parameters[k], free);
      Optional<List<Expr>> rates = tangent.flatMap(system -> iteration.solve(system, smooth));
      List<Expr> derivatives =
          rates.isEmpty()
              ? values.stream().map(value -> undefined).toList()
              : tangent.orElseThrow().along(problem, values, rates.get()).stream()
                  .map(rate -> smooth.choose(rate, undefined))
                  .toList();
      code.assign(new Assignments().set(targets, derivatives));
    }
  }

  /** Nothing for an entry that shares its column with others, and so has no leaf of its own. */
  private static Optional<Direction> tangent(LaneProblem problem, int parameter, List<Expr> free) {
    int[] columnOf = problem.parametric.columnOf();
    int column = columnOf[parameter];
    if (column >= 0 && Arrays.stream(columnOf).filter(other -> other == column).count() > 1) {
      return Optional.empty();
    }
    Expr leaf = column < 0 ? problem.graph.parameter(parameter) : problem.scenario.get(column);
    List<Unknown> unknowns = problem.parametric.box().unknowns();
    Map<Expr, Expr> moves = Map.of(leaf, problem.constant(1));
    List<Expr> lower =
        Slopes.along(problem.move(unknowns.stream().map(Unknown::pairLower).toList()), moves);
    List<Expr> upper =
        Slopes.along(problem.move(unknowns.stream().map(Unknown::pairUpper).toList()), moves);
    List<Expr> rates =
        problem.each(
            i ->
                lower.get(i) == upper.get(i)
                    ? lower.get(i)
                    : problem
                        .constant(0)
                        .lessThan(problem.map.get(i))
                        .choose(lower.get(i), upper.get(i)));
    return Optional.of(new Direction(leaf, free, rates));
  }

  /** 1 unless a variable is just leaving a bound, or some formula is near a kink or a jump. */
  private static Expr isSmooth(LaneProblem problem, BatchCheck check) {
    double near = NEAR * problem.parametric.tolerance().relative();
    List<Expr> tests = new ArrayList<>();
    for (int i = 0; i < problem.n; i++) {
      Expr room = problem.slack(i, problem.lower).min(problem.slack(i, problem.upper).negate());
      if (!room.isConstant()) {
        Expr close = room.atMost(problem.scale(ReferenceScale.VARIABLE, i).times(near));
        Expr rowIsZero = problem.map.get(i).abs().atMost(check.sizes.get(i).times(near));
        tests.add(close.times(rowIsZero));
      }
    }
    List<Expr> formulas = new ArrayList<>(problem.map);
    formulas.addAll(problem.move(problem.parametric.values()));
    formulas.addAll(problem.boundFormulas());
    tests.addAll(new TermFormulas(problem, formulas).nearBreaks(near));
    return problem.definedAndTrue(problem.largest(tests).atMost(0));
  }
}
