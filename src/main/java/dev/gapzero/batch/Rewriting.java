package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.TopologicalOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/** Rebuilds formulas from their leaves up. Unlike a substitution, it may replace inner nodes. */
final class Rewriting {
  private Rewriting() {}

  /** Passes each node through the rule, after its operands have been. */
  static List<Expr> bottomUp(List<Expr> roots, UnaryOperator<Expr> rule) {
    return rewrite(roots, (original, rebuilt) -> rule.apply(rebuilt));
  }

  static List<Expr> replace(List<Expr> roots, Map<Expr, Expr> replacements) {
    return replacements.isEmpty() ? roots : rewrite(roots, replacements::getOrDefault);
  }

  private static List<Expr> rewrite(List<Expr> roots, BinaryOperator<Expr> rule) {
    TopologicalOrder order = TopologicalOrder.of(roots);
    Expr[] images = new Expr[order.size()];
    for (int position = 0; position < images.length; position++) {
      Expr node = order.node(position);
      Expr[] operands = new Expr[node.arity()];
      Arrays.setAll(operands, k -> images[order.position(node.operand(k))]);
      boolean changed = false;
      for (int k = 0; k < operands.length; k++) {
        changed |= operands[k] != node.operand(k);
      }
      images[position] = rule.apply(node, changed ? node.graph().rebuild(node, operands) : node);
    }
    return roots.stream().map(root -> images[order.position(root)]).toList();
  }
}
