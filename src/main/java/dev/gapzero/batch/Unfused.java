package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import java.util.List;

/**
 * Restates formulas so that even a strict program cannot fuse a product with an addition. Their
 * arithmetic then gives the interpreter's bits on every backend, which matters for a bound that a
 * solution lies on and for a scenario that the host makes again.
 */
final class Unfused {
  private Unfused() {}

  static List<Expr> of(List<Expr> formulas) {
    return Substitution.rewrite(formulas, (node, walk) -> separated(walk.rebuilt(node)));
  }

  private static Expr separated(Expr node) {
    if (node.op() != Op.SUM) {
      return node;
    }
    Sum sum = node.graph().sum();
    for (int k = 0; k < node.arity(); k++) {
      Expr term = node.operand(k).times(node.coefficient(k));
      sum.add(node.graph().binary(Op.OR_ELSE, term, node.operand(k)));
    }
    return sum.add(node.value()).build();
  }
}
