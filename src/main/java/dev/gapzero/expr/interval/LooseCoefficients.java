package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import java.util.List;

/**
 * Takes out of sums the coefficients that may be further from their doubles than one rounding, such
 * as 1 - √0.99. Each becomes a factor with a range of its own, so that the arithmetic on sums need
 * allow for one rounding only.
 */
final class LooseCoefficients {
  private LooseCoefficients() {}

  static List<Expr> separate(List<Expr> roots) {
    List<Expr> images = Substitution.rewrite(roots, LooseCoefficients::image);
    // Rebuilding can merge terms, and so make new coefficients.
    return images.equals(roots) ? roots : separate(images);
  }

  private static Expr image(Expr node, Substitution walk) {
    if (node.op() == Op.MUL && node.operand(0).isConstant()) {
      return node.graph()
          .unfoldedProduct(node.operand(0).exactValue(), walk.image(node.operand(1)));
    }
    boolean loose = node.op() == Op.SUM && isLoose(node.exactValue());
    for (int k = 0; node.op() == Op.SUM && k < node.arity(); k++) {
      loose |= isLoose(node.exactCoefficient(k));
    }
    return loose ? separate(node, walk) : walk.rebuilt(node);
  }

  private static Expr separate(Expr node, Substitution walk) {
    Graph graph = node.graph();
    Sum sum = graph.sum();
    for (int k = 0; k <= node.arity(); k++) {
      Real factor = k < node.arity() ? node.exactCoefficient(k) : node.exactValue();
      Expr term = k < node.arity() ? walk.image(node.operand(k)) : graph.constant(1);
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
