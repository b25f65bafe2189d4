package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Differentiates formulas along one direction, forward, at about the cost of evaluating them. */
final class DirectionalDerivative {
  private DirectionalDerivative() {}

  /** The rate of each formula, where the given leaves move at their rates and the others rest. */
  static List<Expr> of(List<Expr> formulas, Map<Expr, Expr> leafRates) {
    TopologicalOrder order = TopologicalOrder.of(formulas);
    Expr[] rates = new Expr[order.size()];
    for (int position = 0; position < rates.length; position++) {
      Expr node = order.node(position);
      Expr[] operands = new Expr[node.arity()];
      Arrays.setAll(operands, k -> rates[order.position(node.operand(k))]);
      rates[position] =
          Arrays.stream(operands).allMatch(rate -> rate.isConstant(0))
              ? leafRates.getOrDefault(node, node.graph().constant(0))
              : rate(node, operands);
    }
    return formulas.stream().map(formula -> rates[order.position(formula)]).toList();
  }

  private static Expr rate(Expr node, Expr[] rates) {
    Graph graph = node.graph();
    if (node.op() == Op.SELECT) {
      return node.operand(0).choose(rates[1], rates[2]);
    }
    Sum sum = graph.sum();
    List<Expr> slopes = node.op() == Op.SUM ? List.of() : slopes(node);
    for (int k = 0; k < rates.length; k++) {
      sum.add(
          slopes.isEmpty() ? rates[k].times(node.coefficient(k)) : rates[k].times(slopes.get(k)));
    }
    return sum.build();
  }

  /** The derivative of a function by each of its operands. */
  static List<Expr> slopes(Expr node) {
    Graph graph = node.graph();
    List<Expr> symbols = graph.variables(0, node.arity());
    List<Expr> general =
        Jacobian.gradient(graph.rebuild(node, symbols.toArray(Expr[]::new)), symbols);
    return Substitution.apply(general, graph, symbol -> node.operand(symbol.index()));
  }
}
