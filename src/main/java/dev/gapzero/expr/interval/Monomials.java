package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites products in one way, so that 2·x·y and y·3·x share the node x·y, and x·y·x has a square.
 * Enclosures then see that these terms move together.
 */
public final class Monomials {
  private static final int MOST_FACTORS = 8;

  /** A number times a product of factors, which are given by their positions in the order. */
  private record Monomial(Real scale, List<Integer> factors) {}

  private final TopologicalOrder order;

  private final Monomial[] products;

  private Monomials(List<Expr> roots) {
    order = TopologicalOrder.of(roots);

    products = new Monomial[order.size()];
  }

  /** Formulas with the same values and the same domains. */
  public static List<Expr> share(List<Expr> roots) {
    Monomials rewriting = new Monomials(roots);
    return Substitution.rewrite(roots, rewriting.order, rewriting::image);
  }

  private Expr image(Expr node, Substitution walk) {
    int position = order.position(node);
    Monomial product = asProduct(node, walk);
    products[position] = product == null ? new Monomial(Real.ONE, List.of(position)) : product;
    return product == null
        ? walk.rebuilt(node)
        : multiply(product.factors, walk).times(product.scale);
  }

  private @Nullable Monomial asProduct(Expr node, Substitution walk) {
    boolean scaling = node.isMultiple();
    if (!scaling && node.op() != Op.MUL) {
      return null;
    }
    Monomial a = products[order.position(node.operand(0))];
    Monomial b =
        scaling
            ? new Monomial(node.exactCoefficient(0), List.of())
            : products[order.position(node.operand(1))];
    Real scale = node.graph().folding().times(a.scale, b.scale);
    double size = Math.abs(scale.doubleValue());
    if (!(size > 1e-100 && size < 1e100) || a.factors.size() + b.factors.size() > MOST_FACTORS) {
      return null;
    }
    List<Integer> factors = new ArrayList<>(a.factors);
    factors.addAll(b.factors);
    factors.sort(
        Comparator.<Integer, Boolean>comparing(k -> walk.image(order.node(k)).hasVariable())
            .reversed()
            .thenComparing(k -> k));
    return new Monomial(scale, factors);
  }

  /** Factors without variables come last, so that they do not keep the others from being shared. */
  private Expr multiply(List<Integer> factors, Substitution walk) {
    Expr product = order.node(0).graph().constant(1);
    for (int from = 0, to = 1; from < factors.size(); from = to++) {
      while (to < factors.size() && factors.get(to).equals(factors.get(from))) {
        to++;
      }
      product = product.times(walk.image(order.node(factors.get(from))).pow(to - from));
    }
    return product;
  }
}
