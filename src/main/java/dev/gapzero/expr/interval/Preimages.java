package dev.gapzero.expr.interval;

import static dev.gapzero.expr.interval.Interval.NON_NEGATIVE;
import static dev.gapzero.expr.interval.Interval.ONE;
import static dev.gapzero.expr.interval.Interval.PI;

import dev.gapzero.expr.Op;

/**
 * Narrows an operand to the values at which an operation can give a result in a given range. A
 * function without a case here narrows it to its domain.
 */
final class Preimages {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Up to here, the number of half turns in an angle is known to within one. */
  private static final double LARGEST_ANGLE = 1e12;

  private Preimages() {}

  static Interval ofUnary(Op op, Interval a, Interval result) {
    Interval preimage =
        switch (op) {
          case SQUARE -> eitherSign(a, Images.of(Op.SQRT, result));
          case ABS -> eitherSign(a, result);
          case COSH -> eitherSign(a, Images.of(Op.ACOSH, result));
          case FLOOR ->
              Interval.of(Math.ceil(result.lower()), Rounding.addUp(Math.floor(result.upper()), 1));
          case SQRT -> result.square();
          case EXP -> Images.of(Op.LOG, result);
          case LOG -> Images.of(Op.EXP, result);
          case EXPM1 -> Images.of(Op.LOG1P, result);
          case LOG1P -> Images.of(Op.EXPM1, result);
          case LOG10 -> Images.of(Op.POW, Interval.point(10), result);
          case SIN -> periodic(op, a, Images.of(Op.ASIN, result));
          case COS -> periodic(op, a, Images.of(Op.ACOS, result));
          case TAN -> periodic(op, a, Images.of(Op.ATAN, result));
          case ASIN -> Images.of(Op.SIN, result);
          case ACOS -> Images.of(Op.COS, result);
          case ATAN ->
              new Interval(tangent(result.lower()).lower(), tangent(result.upper()).upper());
          case SINH -> Images.of(Op.ASINH, result);
          case TANH -> Images.of(Op.ATANH, result);
          case ASINH -> Images.of(Op.SINH, result);
          case ACOSH -> Images.of(Op.COSH, result);
          case ATANH -> Images.of(Op.TANH, result);
          default -> op.domain();
        };
    return a.intersect(preimage);
  }

  /** Narrows a, where the result is {@code a op b}. */
  static Interval ofFirst(Op op, Interval a, Interval b, Interval result) {
    Interval preimage =
        switch (op) {
          case MUL -> factor(a, b, result);
          case DIV -> result.times(b);
          case POW -> base(a, b, result);
          case MIN -> b.lower() > result.upper() ? result : atLeast(result);
          case MAX -> b.upper() < result.lower() ? result : atMost(result);
          case LESS, LESS_EQUAL ->
              result.lower() > 0 ? atMost(b) : result.upper() < 1 ? atLeast(b) : a;
          case EQUAL -> result.lower() > 0 ? b : a;
          default -> a;
        };
    return a.intersect(preimage);
  }

  /** Narrows b, where the result is {@code a op b}. */
  static Interval ofSecond(Op op, Interval a, Interval b, Interval result) {
    return switch (op) {
      case MUL, MIN, MAX, EQUAL -> ofFirst(op, b, a, result);
      case DIV -> factor(b, result, a);
      case POW ->
          a.lower() > 0 && !b.isPoint()
              ? factor(b, Images.of(Op.LOG, a), Images.of(Op.LOG, result))
              : b;
      case LESS, LESS_EQUAL -> ofFirst(op, b.negate(), a.negate(), result).negate();
      default -> b;
    };
  }

  /** Each sign of the other factor is taken apart, so that a gap around zero can cut. */
  private static Interval factor(Interval a, Interval other, Interval product) {
    if (product.contains(0) && other.contains(0)) {
      return a;
    }
    return a.intersect(product.overPositive(other))
        .hull(a.intersect(product.negate().overPositive(other.negate())));
  }

  private static Interval base(Interval a, Interval exponent, Interval power) {
    if (exponent.contains(0)) {
      return a;
    }
    Interval inverse = ONE.dividedBy(exponent);
    Interval positive = Images.of(Op.POW, power.intersect(NON_NEGATIVE), inverse);
    if (!Images.isWhole(exponent)) {
      return a.lower() < 0 && Math.ceil(exponent.lower()) <= exponent.upper() ? a : positive;
    }
    Interval negative =
        exponent.lower() % 2 == 0
            ? positive
            : Images.of(Op.POW, power.negate().intersect(NON_NEGATIVE), inverse);
    return a.intersect(positive).hull(a.intersect(negative.negate()));
  }

  private static Interval eitherSign(Interval a, Interval size) {
    return a.intersect(size).hull(a.intersect(size.negate()));
  }

  private static Interval atLeast(Interval a) {
    return new Interval(a.lower(), INFINITY);
  }

  private static Interval atMost(Interval a) {
    return new Interval(-INFINITY, a.upper());
  }

  private static Interval tangent(double angle) {
    return Math.abs(angle) < Math.PI / 2 ? Images.of(Op.TAN, Interval.point(angle)) : Interval.ALL;
  }

  /** Moves each end inward to the first copy of the principal preimage that it meets. */
  private static Interval periodic(Op op, Interval a, Interval principal) {
    if (principal.isEmpty()) {
      return principal;
    }
    return Interval.of(
        moveInward(op, principal, a.lower(), 1), moveInward(op, principal, a.upper(), -1));
  }

  /** The near end of the first copy that lies, at least in part, in a direction from x. */
  private static double moveInward(Op op, Interval principal, double x, int direction) {
    if (!(Math.abs(x) < LARGEST_ANGLE)) {
      return x;
    }
    long turn = direction * ((long) Math.floor(direction * x / Math.PI) - 1);
    while (direction * endOfCopy(op, principal, turn, direction) < direction * x) {
      turn += direction;
    }
    return endOfCopy(op, principal, turn, -direction);
  }

  /** One end of the preimage on the monotone stretch so many half turns from the principal one. */
  private static double endOfCopy(Op op, Interval principal, long halfTurns, int side) {
    boolean mirrored = op != Op.TAN && halfTurns % 2 != 0;
    double turns = (double) (side * (mirrored && op == Op.COS ? halfTurns + 1 : halfTurns));
    double shift = Rounding.multiplyUp(turns, turns > 0 ? PI.upper() : PI.lower());
    return side
        * Rounding.addUp(shift, side > 0 != mirrored ? principal.upper() : -principal.lower());
  }
}
