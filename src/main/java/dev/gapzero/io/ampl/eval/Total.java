package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.Sum;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Binary;
import dev.gapzero.io.ampl.syntax.Syntax.Iterated;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import org.jspecify.annotations.Nullable;

/** Collects a chain of additions, with the sums in it, into one node of the graph. */
final class Total {
  private final Workspace workspace;
  private final Scalars scalars;
  private final Operations operations;
  private final Folding folding;

  /** The constant part, which is kept in a double while all its terms are whole. */
  private @Nullable Real constant;

  private double whole;
  private @Nullable Sum terms;

  Total(Workspace workspace) {
    this.workspace = workspace;
    scalars = workspace.scalars;
    operations = scalars.operations;
    folding = workspace.graph.folding();
  }

  static boolean isSum(Scalar node) {
    return node instanceof Iterated reduction && reduction.operator() == Operator.PLUS;
  }

  void addParts(double sign, Scalar node, Frame frame) {
    if (node instanceof Syntax.Terms chain) {
      for (Syntax.Summand term : chain.terms()) {
        add(sign * term.sign(), term.operand(), frame);
      }
    } else if (node instanceof Iterated sum) {
      for (Cursor cursor = workspace.over(sum.over(), frame); cursor.next(); ) {
        add(sign, sum.body(), frame);
      }
    }
  }

  /** A chain in brackets stays a node of its own, so that {@code (x - 1e8)} keeps its accuracy. */
  private void add(double sign, Scalar node, Frame frame) {
    if (isSum(node)) {
      workspace.budget.enter(node.place());
      addParts(sign, node, frame);
      workspace.budget.leave();
    } else if (node instanceof Binary product && product.operator() == Operator.TIMES) {
      Object left = scalars.value(product.left(), frame);
      Object right = scalars.value(product.right(), frame);
      if (left instanceof Number factor && right instanceof Expr term) {
        terms().add(signed(sign, factor), term);
      } else {
        addValue(sign, operations.apply(Operator.TIMES, left, right, node.place()), node.place());
      }
    } else {
      addValue(sign, scalars.value(node, frame), node.place());
    }
  }

  private void addValue(double sign, Object value, Place place) {
    if (constant == null && Operations.isSmallWhole(value) && Math.abs(whole) < 0x1p52) {
      whole += sign * (Double) value;
    } else if (value instanceof Number number) {
      constant = folding.plus(constant(), signed(sign, number));
    } else {
      terms().add(sign, operations.formula(value, place));
    }
  }

  private Real constant() {
    return constant == null ? Real.of(whole) : constant;
  }

  private static Real signed(double sign, Number number) {
    return sign > 0 ? Real.of(number) : Real.of(number).negate();
  }

  private Sum terms() {
    if (terms == null) {
      terms = workspace.graph.sum();
    }
    return terms;
  }

  Object result(Place place) {
    if (constant == null && terms == null) {
      return whole;
    }
    if (operations.isUndefined(constant().doubleValue(), false)) {
      throw Operations.undefined("Infinity - Infinity", place);
    }
    return terms == null ? Scalars.plain(constant()) : Scalars.plain(terms.add(constant()).build());
  }
}
