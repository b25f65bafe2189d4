package dev.gapzero.method.enumeration.affine;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.expr.exact.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the rational coefficients of affine formulas. */
final class AffineRows {
  /** The key of a form's constant term. The others are the variables' numbers. */
  static final int CONSTANT = -1;

  private final double[] parameters;
  private boolean longNumbers;

  AffineRows(double[] parameters) {
    this.parameters = parameters;
  }

  /** Whether some number had more than 15 digits, and so was taken as its double. */
  boolean metLongNumbers() {
    return longNumbers;
  }

  /** Null if it is not known as a fraction. */
  @Nullable Rational exact(Real number) {
    longNumbers |= number.isLong();
    return number.rational();
  }

  /** Null unless all are affine with rational coefficients. Terms that are zero are left out. */
  @Nullable List<Map<Integer, Rational>> of(List<Expr> formulas) {
    if (!Jacobian.isAffine(formulas)) {
      return null;
    }
    TopologicalOrder order = TopologicalOrder.of(formulas);
    List<Map<Integer, Rational>> forms = new ArrayList<>();
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      List<Map<Integer, Rational>> operands = new ArrayList<>();
      for (int k = 0; k < node.arity(); k++) {
        operands.add(forms.get(order.position(node.operand(k))));
      }
      Map<Integer, Rational> form = new TreeMap<>();
      if (!collect(node, operands, form)) {
        return null;
      }
      forms.add(form);
    }
    List<Map<Integer, Rational>> rows = new ArrayList<>();
    for (Expr formula : formulas) {
      rows.add(forms.get(order.position(formula)));
    }
    return rows;
  }

  private boolean collect(
      Expr node, List<Map<Integer, Rational>> operands, Map<Integer, Rational> form) {
    Map<Integer, Rational> one = Map.of(CONSTANT, Rational.ONE);
    Op op = node.op();
    if (op == Op.VARIABLE) {
      return add(form, Rational.ONE, Map.of(node.index(), Rational.ONE));
    } else if (op == Op.SUM) {
      boolean known = add(form, exact(node.exactValue()), one);
      for (int k = 0; known && k < node.arity(); k++) {
        known = add(form, exact(node.exactCoefficient(k)), operands.get(k));
      }
      return known;
    } else if (op == Op.MUL) {
      int factor = node.operand(0).hasVariable() ? 1 : 0;
      return add(form, constantOf(operands.get(factor)), operands.get(1 - factor));
    } else if (op == Op.DIV) {
      Rational divisor = constantOf(operands.get(1));
      return divisor.signum() != 0 && add(form, divisor.inverse(), operands.get(0));
    } else if (op == Op.SELECT) {
      return add(form, Rational.ONE, operands.get(operands.get(0).isEmpty() ? 2 : 1));
    }
    return !node.hasCall()
        && add(form, exact(Folding.evaluate(List.of(node), parameters).get(0)), one);
  }

  static Rational constantOf(Map<Integer, Rational> form) {
    return form.getOrDefault(CONSTANT, Rational.ZERO);
  }

  /** Adds a multiple of a form; false if the factor is unknown. */
  static boolean add(
      Map<Integer, Rational> sum, @Nullable Rational factor, Map<Integer, Rational> form) {
    if (factor == null) {
      return false;
    }
    for (Map.Entry<Integer, Rational> term : form.entrySet()) {
      Rational product = term.getValue().times(factor);
      Rational earlier = sum.remove(term.getKey());
      Rational total = earlier == null ? product : earlier.plus(product);
      if (total.signum() != 0) {
        sum.put(term.getKey(), total);
      }
    }
    return true;
  }
}
