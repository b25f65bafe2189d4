package dev.gapzero.expr.interval;

import static dev.gapzero.expr.interval.Interval.ONE;
import static dev.gapzero.expr.interval.Interval.ZERO;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Slopes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Encloses the derivatives of one operation, on operands where it is continuous. At a kink all
 * slopes between the two sides are included, so the mean value theorem holds across it. For a
 * function of one number, b is ignored.
 */
final class Derivatives {
  /** The derivatives of a function of one number, as formulas in variable 0. */
  record DerivativeFormulas(Expr first, Expr second) {}

  private static final Map<Op, DerivativeFormulas> FORMULAS = new ConcurrentHashMap<>();

  private Derivatives() {}

  static DerivativeFormulas formulas(Op function) {
    DerivativeFormulas known = FORMULAS.get(function);
    if (known == null) {
      Expr x = new Graph().variable(0);
      Expr first = function.slope(x, x.graph().unary(function, x));
      known =
          new DerivativeFormulas(
              first, Slopes.along(List.of(first), Map.of(x, x.graph().constant(1))).get(0));
      FORMULAS.put(function, known);
    }
    return known;
  }

  /** The derivative by operand k. It is empty where the only slope is infinite. */
  static Interval first(Op op, int k, Interval a, Interval b) {
    return switch (op) {
      case MUL -> k == 0 ? b : a;
      case DIV -> k == 0 ? ONE.dividedBy(b) : a.negate().dividedBy(b.square());
      case POW ->
          k == 0
              ? b.times(Images.of(Op.POW, a, b.plus(-1)))
              : Images.of(Op.POW, a, b).times(Images.of(Op.LOG, a));
      case MIN -> k == 0 ? whereBelow(a, b) : whereBelow(b, a);
      case MAX -> k == 0 ? whereBelow(b, a) : whereBelow(a, b);
      case ATAN2 -> (k == 0 ? b : a.negate()).dividedBy(a.square().plus(b.square()));
      case MOD -> k == 0 ? ONE : Images.wholeQuotient(a, b).negate();
      case LESS, LESS_EQUAL, EQUAL -> ZERO;
      case ABS -> a.lower() >= 0 ? ONE : a.upper() <= 0 ? ONE.negate() : Interval.UNIT;
      default -> enclose(formulas(op).first, a);
    };
  }

  /** The second derivative by the first operand; the whole line if it is not known. */
  static Interval second(Op op, Interval a, Interval b) {
    if (op == Op.POW) {
      return b.times(b.plus(-1)).times(Images.of(Op.POW, a, b.plus(-2)));
    }
    return isSmooth(op) ? enclose(formulas(op).second, a) : Interval.ALL;
  }

  /** Whether it is a function of one number with two derivatives inside its domain. */
  static boolean isSmooth(Op op) {
    return op.arity() == 1 && op != Op.RESULT && op != Op.ABS && op.trend() != Op.Trend.STEPS;
  }

  private static Interval enclose(Expr formula, Interval x) {
    if (formula.arity() == 0) {
      return formula.isConstant() ? formula.exactValue().enclosure() : x;
    }
    if (formula.op() != Op.SUM) {
      Interval first = enclose(formula.operand(0), x);
      return Images.of(
          formula.op(), first, formula.arity() == 1 ? first : enclose(formula.operand(1), x));
    }
    Interval sum = formula.exactValue().enclosure();
    for (int k = 0; k < formula.arity(); k++) {
      sum = sum.plus(formula.exactCoefficient(k).enclosure().times(enclose(formula.operand(k), x)));
    }
    return sum;
  }

  /** Ranges that only touch are left open: both operands may stay on the point where they do. */
  private static Interval whereBelow(Interval a, Interval b) {
    return Images.of(Op.LESS, a, b).hull(Images.of(Op.LESS_EQUAL, a, b));
  }
}
