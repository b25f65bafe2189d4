package dev.gapzero.model.soundness;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.interval.Interval;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;

/**
 * Shows that a formula is a strictly increasing function of a convex one around a point, as the
 * negatives of Cobb–Douglas and CES utilities are. First-order conditions at that point then give a
 * global minimum.
 *
 * @param shapes of the nodes, within the bounds
 * @param ranges enclose the nodes' values within the bounds
 * @param values enclose the nodes' values at the point
 */
record Pseudoconvexity(
    Function<Expr, CurvatureClass> shapes,
    Function<Expr, Interval> ranges,
    Function<Expr, Interval> values) {

  /** A factor of a product, and the sign of its exponent. */
  private record SignedFactor(Expr node, double sign) {}

  private static final int MOST_FACTORS = 100_000;

  /** Removes monotone functions from the outside, and keeps track of the direction. */
  boolean holds(Expr formula) {
    Expr node = formula;
    double sign = 1;
    while (sign != 0 && !curves(node, sign)) {
      Expr inner = onlyVaryingOperand(node);
      if (inner == node) {
        return isLogConcave(node, -sign);
      }
      sign *= direction(node, inner);
      node = inner;
    }
    return sign != 0;
  }

  private boolean curves(Expr node, double sign) {
    CurvatureClass shape = shapes.apply(node);
    return (sign > 0 ? shape : shape.negate()).isConvex();
  }

  /** The node itself if several operands vary. */
  private Expr onlyVaryingOperand(Expr node) {
    Expr found = node;
    for (int k = 0; k < node.arity(); k++) {
      if (shapes.apply(node.operand(k)) != CurvatureClass.CONSTANT) {
        if (found != node) {
          return node;
        }
        found = node.operand(k);
      }
    }
    return found;
  }

  /** 1 or -1 if the node strictly rises or falls with the operand, with a slope at the point. */
  private double direction(Expr node, Expr inner) {
    Expr first = node.operand(0);
    Expr last = node.operand(node.arity() - 1);
    return switch (node.op()) {
      case SUM -> {
        int k = 0;
        while (node.operand(k) != inner) {
          k++;
        }
        yield Math.signum(node.coefficient(k));
      }
      case MUL -> sign(inner == first ? last : first);
      case DIV -> inner == first ? sign(last) : isPositive(inner) ? -sign(first) : 0;
      case EXP -> isPositive(node) ? 1 : 0;
      case LOG, LOG10, LOG1P, SQRT, SQUARE -> isPositive(inner) ? 1 : 0;
      case POW -> inner == first && isPositive(inner) ? sign(last) : 0;
      default -> 0;
    };
  }

  /** Whether the node to the given power, 1 or -1, is a product of powers of concave formulas. */
  private boolean isLogConcave(Expr product, double power) {
    Deque<SignedFactor> factors = new ArrayDeque<>();
    factors.push(new SignedFactor(product, power));
    for (int count = 0; !factors.isEmpty(); count++) {
      SignedFactor factor = factors.pop();
      Expr node = factor.node;
      if (count == MOST_FACTORS || !isPositive(node)) {
        return false;
      }
      if (curves(node, -1) && (factor.sign > 0 || shapes.apply(node) == CurvatureClass.CONSTANT)) {
        continue;
      }
      Expr first = node.arity() == 0 ? node : node.operand(0);
      Expr last = node.arity() == 0 ? node : node.operand(node.arity() - 1);
      if (node.op() == Op.MUL || node.op() == Op.DIV) {
        factors.push(new SignedFactor(first, factor.sign));
        factors.push(new SignedFactor(last, node.op() == Op.MUL ? factor.sign : -factor.sign));
      } else if (node.op() == Op.POW
          && shapes.apply(last) == CurvatureClass.CONSTANT
          && sign(last) != 0) {
        factors.push(new SignedFactor(first, factor.sign * sign(last)));
      } else if (node.op() == Op.SQRT
          || node.op() == Op.SQUARE
          || (node.op() == Op.SUM && node.arity() == 1 && node.value() == 0)) {
        factors.push(new SignedFactor(first, factor.sign));
      } else if (node.op() != Op.EXP || !curves(first, -factor.sign)) {
        return false;
      }
    }
    return true;
  }

  /** Positive at the point, and nowhere negative. */
  private boolean isPositive(Expr node) {
    return values.apply(node).lower() > 0 && ranges.apply(node).lower() >= 0;
  }

  private double sign(Expr constant) {
    Interval value = values.apply(constant);
    return value.lower() > 0 ? 1 : value.upper() < 0 ? -1 : 0;
  }
}
