package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.model.SharedSums;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * F's Jacobian in the form that is cheapest to evaluate and to factor.
 *
 * <p>An aggregate such as total supply, which depends on many unknowns and enters many rows, makes
 * the Jacobian dense. Here it becomes a further unknown, with a row that defines it. The bordered
 * matrix gives the same Newton step, but for an aggregative game in O(n) operations, not O(n³).
 */
final class BorderedJacobian {
  /** Lower than for a single solve, since each lane pays for every entry of the factors. */
  private static final double LEAST_GAIN = 2;

  private BorderedJacobian() {}

  /** The first rows and columns are the problem's own, and the aggregates' follow. */
  static Jacobian of(LaneProblem problem, List<Expr> map) {
    Graph graph = problem.graph;
    TopologicalOrder order = TopologicalOrder.of(map);
    SharedSums.Lifted lifted = SharedSums.lift(map, order, LEAST_GAIN, problem.rows());
    List<Expr> rows = new ArrayList<>(lifted.rows());
    List<Expr> columns = new ArrayList<>(problem.x);
    Map<Expr, Expr> fromSymbols = new HashMap<>();
    for (int k = 0; k < lifted.sums().size(); k++) {
      Expr symbol = graph.variable(problem.rows() + k);
      rows.add(lifted.definitions().get(k).minus(symbol));
      columns.add(symbol);
      fromSymbols.put(symbol, lifted.sums().get(k));
    }
    Jacobian bordered = Jacobian.of(rows, columns);
    return new Jacobian(
        bordered.rowStart(),
        bordered.columns(),
        Substitution.replace(
            Substitution.replace(bordered.entries(), fromSymbols), sharedPowers(order, problem)));
  }

  /**
   * Writes the a^(b-1) of a slope as a^b / a, which halves the powers to compute. At a = 0 the
   * slope counts as zero: right if b > 1, and of more use to a Newton step than infinity if not.
   */
  private static Map<Expr, Expr> sharedPowers(TopologicalOrder order, LaneProblem problem) {
    Map<Expr, Expr> quotients = new HashMap<>();
    for (int position = 0; position < order.size(); position++) {
      Expr power = order.node(position);
      if (power.op() == Op.POW) {
        Expr base = power.operand(0);
        Expr lesser = base.pow(power.operand(1).minus(1));
        if (lesser.op() == Op.POW && order.position(lesser) < 0) {
          quotients.put(lesser, problem.orElse(power.dividedBy(base), problem.graph.constant(0)));
        }
      }
    }
    return quotients;
  }
}
