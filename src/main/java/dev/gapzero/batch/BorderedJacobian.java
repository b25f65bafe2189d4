package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.BitSet;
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
  /** An aggregate of d unknowns in r rows fills about (d - 1)(r - 1) entries. */
  private static final int LEAST_FILL_AVOIDED = 8;

  private BorderedJacobian() {}

  /** The first rows and columns are the problem's own, and the aggregates' follow. */
  static Jacobian of(LaneProblem problem, List<Expr> map) {
    Graph graph = problem.graph;
    TopologicalOrder order = TopologicalOrder.of(map);
    List<Expr> aggregates = aggregates(order, map);
    Map<Expr, Expr> toSymbols = new HashMap<>();

    List<Expr> columns = new ArrayList<>(problem.x);
    Map<Expr, Expr> fromSymbols = new HashMap<>();
    for (Expr aggregate : aggregates) {
      Expr symbol = graph.variable(problem.rows() + toSymbols.size());
      toSymbols.put(aggregate, symbol);
      fromSymbols.put(symbol, aggregate);
      columns.add(symbol);
    }
    List<Expr> rows = new ArrayList<>(Substitution.replace(map, toSymbols));
    for (Expr aggregate : aggregates) {
      Expr symbol = toSymbols.remove(aggregate);
      rows.add(Substitution.replace(List.of(aggregate), toSymbols).get(0).minus(symbol));
      toSymbols.put(aggregate, symbol);
    }
    Jacobian bordered = Jacobian.of(rows, columns);
    return new Jacobian(
        bordered.rowStart(),
        bordered.columns(),
        Substitution.replace(
            Substitution.replace(bordered.entries(), fromSymbols), sharedPowers(order, problem)));
  }

  /** Goes from the leaves up, so that a function of one aggregate is not a second. */
  private static List<Expr> aggregates(TopologicalOrder order, List<Expr> map) {
    int n = map.size();
    BitSet[] users = users(order, map);
    BitSet[] sources = new BitSet[order.size()];
    List<Expr> aggregates = new ArrayList<>();
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      BitSet own = new BitSet();
      if (node.op() == Op.VARIABLE && node.index() < n) {
        own.set(node.index());
      }
      for (int k = 0; k < node.arity(); k++) {
        own.or(sources[order.position(node.operand(k))]);
      }
      if ((own.cardinality() - 1) * (users[position].cardinality() - 1) >= LEAST_FILL_AVOIDED) {
        own.clear();
        own.set(n + aggregates.size());
        aggregates.add(node);
      }
      sources[position] = own;
    }
    return aggregates;
  }

  /** For each node, the rows that it enters. */
  private static BitSet[] users(TopologicalOrder order, List<Expr> rows) {
    BitSet[] users = new BitSet[order.size()];
    for (int position = 0; position < users.length; position++) {
      users[position] = new BitSet();
    }
    for (int row = 0; row < rows.size(); row++) {
      users[order.position(rows.get(row))].set(row);
    }
    for (int position = users.length - 1; position >= 0; position--) {
      Expr node = order.node(position);
      for (int k = 0; k < node.arity(); k++) {
        users[order.position(node.operand(k))].or(users[position]);
      }
    }
    return users;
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
