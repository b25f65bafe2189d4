package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Replaces variables and parameters by formulas, simplifying on the way. */
@Internal
public final class Substitution {
  private Substitution() {}

  /**
   * Rebuilds the roots in the target graph, which may be their own.
   *
   * @param leaves gives, for each variable or parameter node, its replacement in the target graph
   */
  public static List<Expr> apply(List<Expr> roots, Graph target, UnaryOperator<Expr> leaves) {
    Order order = Order.of(roots);
    Expr[] images = new Expr[order.size()];
    for (int position = 0; position < images.length; position++) {
      Expr node = order.node(position);
      if (node.operands.length == 0) {
        images[position] =
            node.isConstant() ? target.constant(node.exactValue()) : leaves.apply(node);
        continue;
      }
      Expr[] operands = new Expr[node.operands.length];
      boolean changed = false;
      for (int k = 0; k < operands.length; k++) {
        operands[k] = images[order.position(node.operands[k])];
        changed |= operands[k] != node.operands[k];
      }
      images[position] = changed ? target.rebuild(node, operands) : node;
    }
    List<Expr> result = new ArrayList<>(roots.size());
    roots.forEach(root -> result.add(images[order.position(root)]));
    return result;
  }
}
