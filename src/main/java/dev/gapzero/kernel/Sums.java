package dev.gapzero.kernel;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Restates a graph's sums as lists of signed products, absorbing the products and inner sums that
 * nothing else uses. The order of the additions stays, since {@code (x - y) + 1e-20} relies on it.
 */
final class Sums {
  /** A {@link Step.SignedProduct} that is still made of formulas. */
  record Addend(boolean negated, @Nullable Expr factor, Expr value) {
    /** The addend, or the factor of its value, as one formula without variables. */
    Expr weight() {
      Expr size = factor != null ? factor : value.hasVariable() ? value.graph().constant(1) : value;
      return negated ? size.negate() : size;
    }

    boolean isLinear() {
      return value.hasVariable() && (factor == null || !factor.hasVariable());
    }
  }

  /** Negating an inner sum copies it, which a deep chain of long ones would make quadratic. */
  private static final int LONGEST_NEGATED = 32;

  private final TopologicalOrder order;
  private final boolean strict;
  private final int[] uses;
  private final Map<Expr, List<Addend>> addends = new HashMap<>();

  Sums(List<Expr> outputs, TopologicalOrder order, boolean strict) {
    this.order = order;
    this.strict = strict;
    uses = order.uses();
    for (Expr output : outputs) {
      uses[order.position(output)]++;
    }

    for (int k = 0; k < order.size(); k++) {
      Expr node = order.node(k);
      if (node.op() == Op.SUM && node.hasVariable()) {
        addends.put(node, restate(node));
      }
    }
  }

  /** The addends of a node, which the caller may change; null unless it is a sum that remains. */
  @Nullable List<Addend> of(Expr node) {
    return addends.get(node);
  }

  private List<Addend> restate(Expr sum) {
    // The first addition commutes, so either of its operands may lead.
    int leader = canLead(sum, 0) ? 0 : sum.arity() > 1 && canLead(sum, 1) ? 1 : -1;
    List<Addend> list =
        leader < 0
            ? new ArrayList<>()
            : Objects.requireNonNull(addends.remove(sum.operand(leader)));
    if (leader >= 0 && sum.coefficient(leader) < 0) {
      for (int k = 0; k < list.size(); k++) {
        Addend inner = list.get(k);
        list.set(k, new Addend(!inner.negated, inner.factor, inner.value));
      }
    }
    for (int k = 0; k < sum.arity(); k++) {
      if (k != leader) {
        list.add(addend(sum.coefficient(k), sum.operand(k)));
      }
    }
    if (sum.value() != 0) {
      list.add(new Addend(false, null, sum.graph().constant(sum.value())));
    }
    return list;
  }

  private boolean canLead(Expr sum, int k) {
    List<Addend> inner = addends.get(sum.operand(k));
    return inner != null
        && isUsedOnce(sum.operand(k))
        && (sum.coefficient(k) == 1
            || (sum.coefficient(k) == -1 && inner.size() <= LONGEST_NEGATED));
  }

  private Addend addend(double coefficient, Expr term) {
    boolean unit = Math.abs(coefficient) == 1;
    if (!term.hasVariable()) {
      return new Addend(false, null, scaled(coefficient, term));
    }
    if (isUsedOnce(term) && (term.op() == Op.MUL || term.op() == Op.SQUARE)) {
      Expr first = term.operand(0);
      Expr last = term.operand(term.arity() - 1);
      Expr factor = last.hasVariable() ? first : last;
      Expr value = last.hasVariable() ? last : first;
      if (unit) {
        return new Addend(coefficient < 0, factor, value);
      }
      if (!strict && !factor.hasVariable()) {
        return new Addend(false, scaled(coefficient, factor), value);
      }
    }
    return unit
        ? new Addend(coefficient < 0, null, term)
        : new Addend(false, term.graph().constant(coefficient), term);
  }

  /** A coefficient that has cancelled to zero must still pass on an undefined term. */
  private static Expr scaled(double coefficient, Expr term) {
    return coefficient == 0 ? term.minus(term) : term.times(coefficient);
  }

  private boolean isUsedOnce(Expr node) {
    return uses[order.position(node)] == 1;
  }
}
