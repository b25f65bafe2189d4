package dev.gapzero.expr.interval;

import static dev.gapzero.expr.interval.Interval.ONE;
import static dev.gapzero.expr.interval.Interval.ZERO;

import dev.gapzero.expr.Op;

/**
 * Encloses the derivatives of one operation, on operands where it is continuous. At a kink all
 * slopes between the two sides are included, so the mean value theorem holds across it. For a
 * function of one number, b is ignored.
 */
final class Derivatives {
  private static final Interval LOG_10 = Images.of(Op.LOG, Interval.point(10));

  private Derivatives() {}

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
      case LESS, LESS_EQUAL, EQUAL, FLOOR -> ZERO;
      case SQUARE -> a.times(2);
      case ABS -> a.lower() >= 0 ? ONE : a.upper() <= 0 ? ONE.negate() : Interval.UNIT;
      case SQRT -> inverseRoot(a).times(0.5);
      case EXP -> Images.of(op, a);
      case LOG -> ONE.dividedBy(a);
      case LOG10 -> ONE.dividedBy(a.times(LOG_10));
      case SIN -> Images.of(Op.COS, a);
      case COS -> Images.of(Op.SIN, a).negate();
      case TAN -> Images.of(op, a).square().plus(1);
      case ASIN -> inverseRoot(ONE.minus(a.square()));
      case ACOS -> inverseRoot(ONE.minus(a.square())).negate();
      case ATAN -> ONE.dividedBy(a.square().plus(1));
      case SINH -> Images.of(Op.COSH, a);
      case COSH -> Images.of(Op.SINH, a);
      case TANH -> ONE.dividedBy(Images.of(Op.COSH, a).square());
      case ASINH -> inverseRoot(a.square().plus(1));
      case ACOSH -> inverseRoot(a.square().plus(-1));
      case ATANH -> ONE.dividedBy(ONE.minus(a.square()));
      case EXPM1 -> Images.of(Op.EXP, a);
      case LOG1P -> ONE.dividedBy(a.plus(1));
      case ERF -> gaussian(a);
      case ERFC -> gaussian(a).negate();
      default -> throw new IllegalArgumentException(op + " has no derivative of its own");
    };
  }

  /** The second derivative by the first operand; the whole line for the rarer functions. */
  static Interval second(Op op, Interval a, Interval b) {
    return switch (op) {
      case SQUARE -> Interval.point(2);
      case POW -> b.times(b.plus(-1)).times(Images.of(Op.POW, a, b.plus(-2)));
      case SQRT -> Images.of(Op.POW, a, Interval.point(-1.5)).times(-0.25);
      case EXP, SINH, COSH -> Images.of(op, a);
      case SIN, COS -> Images.of(op, a).negate();
      case LOG -> ONE.dividedBy(a.square()).negate();
      case ATAN -> a.times(-2).dividedBy(a.square().plus(1).square());
      case EXPM1 -> Images.of(Op.EXP, a);
      case LOG1P -> ONE.dividedBy(a.plus(1).square()).negate();
      case ERF, ERFC -> first(op, 0, a, b).times(a).times(-2);
      default -> Interval.ALL;
    };
  }

  private static Interval gaussian(Interval a) {
    return Images.of(Op.EXP, a.square().negate()).times(inverseRoot(Interval.PI)).times(2);
  }

  private static Interval inverseRoot(Interval a) {
    return ONE.dividedBy(Images.of(Op.SQRT, a));
  }

  /** Ranges that only touch are left open: both operands may stay on the point where they do. */
  private static Interval whereBelow(Interval a, Interval b) {
    return Images.of(Op.LESS, a, b).hull(Images.of(Op.LESS_EQUAL, a, b));
  }
}
