package dev.gapzero.model.soundness;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.interval.Interval;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** What the rules of composition show of a formula's curvature in the free variables. */
enum CurvatureClass {
  CONSTANT,
  AFFINE,
  CONVEX,
  CONCAVE,
  UNKNOWN;

  /** An enclosure of an exponent that is no wider than this stands for one number. */
  private static final double CONSTANT_WIDTH = 1e-12;

  boolean isConvex() {
    return this != CONCAVE && this != UNKNOWN;
  }

  /**
   * A node's shape. A convex one is convex where it is defined, and that is a convex set.
   *
   * @param shapes of the nodes below it
   * @param ranges enclose those nodes' values
   */
  static CurvatureClass of(
      Expr node, Function<Expr, CurvatureClass> shapes, Function<Expr, Interval> ranges) {
    boolean varies = false;
    CurvatureClass sum = CONSTANT;
    for (int k = 0; k < node.arity(); k++) {
      CurvatureClass operand = shapes.apply(node.operand(k));
      varies |= operand != CONSTANT;
      sum = sum.plus(node.op() == Op.SUM && node.coefficient(k) < 0 ? operand.negate() : operand);
    }
    if (!varies || node.op() == Op.SUM) {
      return sum;
    }
    Expr first = node.operand(0);
    Expr last = node.operand(node.arity() - 1);
    CurvatureClass a = shapes.apply(first);
    CurvatureClass b = shapes.apply(last);
    Interval range = ranges.apply(first);
    return switch (node.op()) {
      case MUL ->
          a == CONSTANT ? b.times(range) : b == CONSTANT ? a.times(ranges.apply(last)) : UNKNOWN;
      case DIV ->
          b == CONSTANT
              ? a.times(ranges.apply(last))
              : a == CONSTANT ? power(b, ranges.apply(last), -1).times(range) : UNKNOWN;
      case POW ->
          b == CONSTANT
              ? power(a, range, ranges.apply(last))
              : a == CONSTANT && range.lower() > 0 ? CONVEX.after(b, range.plus(-1)) : UNKNOWN;
      case SQRT -> isSumOfSquares(first, shapes, ranges) ? CONVEX : CONCAVE.plus(a);
      case MAX -> CONVEX.plus(sum);
      case MIN -> CONCAVE.plus(sum);
      case SELECT -> a == CONSTANT ? sum : UNKNOWN;
      default -> function(node.op(), a, range);
    };
  }

  private static CurvatureClass function(Op op, CurvatureClass argument, Interval range) {
    CurvatureClass own =
        switch (op.bend()) {
          case CONVEX -> CONVEX;
          case CONCAVE -> CONCAVE;
          case MIXED -> UNKNOWN;
        };
    return switch (op.trend()) {
      case RISING -> own.plus(argument);
      case FALLING -> own.plus(argument.negate());
      case EVEN -> own.after(argument, range);
      case STEPS, OTHER -> UNKNOWN;
    };
  }

  private static CurvatureClass power(CurvatureClass base, Interval range, Interval exponent) {
    return exponent.width() <= CONSTANT_WIDTH ? power(base, range, exponent.middle()) : UNKNOWN;
  }

  private static CurvatureClass power(CurvatureClass base, Interval range, double exponent) {
    if (exponent > 0 && exponent % 2 == 0) {
      return CONVEX.after(base, range);
    }
    // A fractional power is undefined below zero, which cuts off a convex set if the base is
    // concave.
    if (range.lower() >= 0 || (exponent != Math.rint(exponent) && base.negate().isConvex())) {
      return exponent < 0
          ? CONVEX.plus(base.negate())
          : (exponent < 1 ? CONCAVE : CONVEX).plus(base);
    }
    return UNKNOWN;
  }

  /** Whether it is built from squares of affine formulas by adding and by positive factors. */
  private static boolean isSumOfSquares(
      Expr top, Function<Expr, CurvatureClass> shapes, Function<Expr, Interval> ranges) {
    Set<Expr> seen = new HashSet<>();
    Deque<Expr> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty()) {
      Expr node = open.pop();
      boolean fits;
      if (shapes.apply(node) == CONSTANT) {
        fits = ranges.apply(node).lower() >= 0;
      } else if (node.op() == Op.SQUARE) {
        fits = shapes.apply(node.operand(0)) == AFFINE;
      } else {
        fits =
            switch (node.op()) {
              case SUM -> node.value() >= 0;
              case MUL ->
                  shapes.apply(node.operand(0)) == CONSTANT
                      || shapes.apply(node.operand(1)) == CONSTANT;
              case DIV -> shapes.apply(node.operand(1)) == CONSTANT;
              default -> false;
            };
        for (int k = 0; fits && k < node.arity(); k++) {
          fits = node.op() != Op.SUM || node.coefficient(k) > 0;
          if (seen.add(node.operand(k))) {
            open.push(node.operand(k));
          }
        }
      }
      if (!fits) {
        return false;
      }
    }
    return true;
  }

  /** A function of this shape, whose slope has the given sign, applied to an argument. */
  private CurvatureClass after(CurvatureClass argument, Interval slope) {
    return plus(argument.times(slope));
  }

  private CurvatureClass plus(CurvatureClass other) {
    if (compareTo(AFFINE) <= 0 || other.compareTo(AFFINE) <= 0) {
      return compareTo(other) >= 0 ? this : other;
    }
    return this == other ? this : UNKNOWN;
  }

  CurvatureClass negate() {
    return this == CONVEX ? CONCAVE : this == CONCAVE ? CONVEX : this;
  }

  private CurvatureClass times(Interval factor) {
    if (compareTo(AFFINE) <= 0 || factor.lower() >= 0) {
      return this;
    }
    return factor.upper() <= 0 ? negate() : UNKNOWN;
  }
}
