package dev.gapzero.merit;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.model.Structure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The second derivatives H(x) of a bifunction by its trial point, where it is quadratic in that.
 * Then -f(x, x - d) = ⟨F(x), d⟩ - ½⟨d, H(x) d⟩ exactly.
 *
 * @param hessian null if there is no bifunction, or if it is linear or more than quadratic in y
 */
record Curvature(@Nullable Jacobian hessian) {
  private static final int BEYOND_QUADRATIC = 3;

  static @Nullable Jacobian of(Structure structure) {
    return structure.derived(Curvature.class, Curvature::find).hessian;
  }

  private static Curvature find(Structure structure) {
    Expr bifunction = structure.bifunction();
    int n = structure.size();
    if (bifunction == null || degreeInTrialPoint(bifunction, n) != 2) {
      return new Curvature(null);
    }
    List<Expr> trial = structure.graph().variables(n, 2 * n);
    return new Curvature(Jacobian.of(Jacobian.gradient(bifunction, trial), trial));
  }

  private static int degreeInTrialPoint(Expr bifunction, int n) {
    TopologicalOrder order = TopologicalOrder.of(List.of(bifunction));
    int[] degrees = new int[order.size()];
    for (int position = 0; position < degrees.length; position++) {
      Expr node = order.node(position);
      int largest = 0;
      int total = 0;
      for (int k = 0; k < node.arity(); k++) {
        largest = Math.max(largest, degrees[order.position(node.operand(k))]);
        total += degrees[order.position(node.operand(k))];
      }
      int degree =
          switch (node.op()) {
            case VARIABLE -> node.index() >= n ? 1 : 0;
            case SUM -> largest;
            case MUL -> total;
            case SQUARE -> 2 * total;
            case DIV, SELECT -> {
              Expr mustBeFree = node.operand(node.op() == Op.DIV ? 1 : 0);
              yield degrees[order.position(mustBeFree)] == 0 ? largest : BEYOND_QUADRATIC;
            }
            default -> largest == 0 ? 0 : BEYOND_QUADRATIC;
          };
      degrees[position] = Math.min(degree, BEYOND_QUADRATIC);
    }
    return degrees[order.position(bifunction)];
  }
}
