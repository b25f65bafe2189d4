package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import java.util.List;

/**
 * Takes out of sums the coefficients that may be further from their doubles than one rounding, such
 * as 1 - √0.99. Each becomes a factor with a range of its own, so that the arithmetic on sums need
 * allow for one rounding only.
 */
final class LooseCoefficients {
  private LooseCoefficients() {}

  static List<Expr> separate(List<Expr> roots) {
    TopologicalOrder order = TopologicalOrder.of(roots);
    Expr[] images = new Expr[order.size()];
    boolean any = false;
    for (int position = 0; position < images.length; position++) {
      Expr node = order.node(position);
      Expr[] operands = new Expr[node.arity()];
      boolean changed = false;
      boolean loose = node.op() == Op.SUM && isLoose(node.exactValue());
      for (int k = 0; k < operands.length; k++) {
        operands[k] = images[order.position(node.operand(k))];
        changed |= operands[k] != node.operand(k);
        loose |= node.op() == Op.SUM && isLoose(node.exactCoefficient(k));
      }
      any |= loose;
      images[position] =
          loose ? separate(node, operands) : changed ? rebuild(node, operands) : node;
    }
    // Rebuilding can merge terms, and so make new coefficients.
    return any
        ? separate(roots.stream().map(root -> images[order.position(root)]).toList())
        : roots;
  }

  private static Expr rebuild(Expr node, Expr[] operands) {
    return node.op() == Op.MUL && operands[0].isConstant()
        ? node.graph().unfoldedProduct(operands[0].exactValue(), operands[1])
        : node.graph().rebuild(node, operands);
  }

  private static Expr separate(Expr node, Expr[] operands) {
    Graph graph = node.graph();
    Sum sum = graph.sum();
    for (int k = 0; k <= operands.length; k++) {
      Real factor = k < operands.length ? node.exactCoefficient(k) : node.exactValue();
      Expr term = k < operands.length ? operands[k] : graph.constant(1);
      if (isLoose(factor) || (factor.is(0) && !term.isConstant())) {
        sum.add(graph.unfoldedProduct(factor, term));
      } else {
        sum.add(factor, term);
      }
    }
    return sum.build();
  }

  private static boolean isLoose(Real number) {
    if (number.isPlain()) {
      return false;
    }
    Interval allowed = Interval.constant(number.doubleValue());
    Interval range = number.enclosure();
    return range.lower() < allowed.lower() || range.upper() > allowed.upper();
  }
}
