package dev.gapzero.expr.interval;

import ch.obermuhlner.math.big.BigDecimalMath;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.support.TrueValues;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Evaluates formulas to 40 digits, with no code in common with the product. */
final class Reference {
  private static final MathContext DIGITS = new MathContext(40);
  private static final BigDecimal LARGE = BigDecimal.valueOf(700);
  private static final BigDecimal SMALL = new BigDecimal("1e-12");

  private Reference() {}

  /** Null where the formula is undefined, or where 40 digits would be slow or too few. */
  static BigDecimal value(Expr formula, double[] x) {
    try {
      return evaluate(formula, x);
    } catch (ArithmeticException undefined) {
      return null;
    }
  }

  static boolean holds(double lower, double upper, BigDecimal value) {
    return (lower == Double.NEGATIVE_INFINITY
            || (Double.isFinite(lower) && new BigDecimal(lower).compareTo(value) <= 0))
        && (upper == Double.POSITIVE_INFINITY
            || (Double.isFinite(upper) && new BigDecimal(upper).compareTo(value) >= 0));
  }

  private static BigDecimal evaluate(Expr node, double[] x) {
    return switch (node.op()) {
      case CONSTANT -> asWritten(node.exactValue());
      case VARIABLE -> finite(x[node.index()]);
      case SUM -> {
        BigDecimal sum = asWritten(node.exactValue());
        for (int k = 0; k < node.arity(); k++) {
          sum = sum.add(asWritten(node.exactCoefficient(k)).multiply(evaluate(node.operand(k), x)));
        }
        yield sum;
      }
      case SELECT -> evaluate(node.operand(evaluate(node.operand(0), x).signum() != 0 ? 1 : 2), x);
      case OR_ELSE -> evaluate(node.operand(0), x);
      default ->
          node.arity() == 1
              ? unary(node.op(), evaluate(node.operand(0), x))
              : binary(node.op(), evaluate(node.operand(0), x), evaluate(node.operand(1), x));
    };
  }

  private static BigDecimal asWritten(Real number) {
    Rational exact = number.rational();
    return exact == null
        ? finite(number.doubleValue())
        : new BigDecimal(exact.numerator())
            .divide(new BigDecimal(exact.denominator()), new MathContext(800));
  }

  private static BigDecimal finite(double number) {
    require(Double.isFinite(number));
    return new BigDecimal(number);
  }

  private static BigDecimal unary(Op op, BigDecimal a) {
    return switch (op) {
      case SQUARE -> a.multiply(a);
      case ABS -> a.abs();
      case FLOOR -> a.setScale(0, RoundingMode.FLOOR);
      case SQRT -> a.sqrt(DIGITS);
      case LOG -> BigDecimalMath.log(a.round(DIGITS), DIGITS);
      case LOG10 -> BigDecimalMath.log10(a.round(DIGITS), DIGITS);
      default -> transcendental(op, moderate(a));
    };
  }

  private static BigDecimal transcendental(Op op, BigDecimal a) {
    return switch (op) {
      case EXP -> BigDecimalMath.exp(a, DIGITS);
      case SIN -> BigDecimalMath.sin(a, DIGITS);
      case COS -> BigDecimalMath.cos(a, DIGITS);
      case TAN -> BigDecimalMath.tan(a, DIGITS);
      case ASIN -> BigDecimalMath.asin(a, DIGITS);
      case ACOS -> BigDecimalMath.acos(a, DIGITS);
      case ATAN -> BigDecimalMath.atan(a, DIGITS);
      case SINH -> exp(a).subtract(exp(a.negate())).divide(BigDecimal.valueOf(2));
      case COSH -> exp(a).add(exp(a.negate())).divide(BigDecimal.valueOf(2));
      case TANH -> transcendental(Op.SINH, a).divide(transcendental(Op.COSH, a), DIGITS);
      case ASINH -> BigDecimalMath.asinh(a, DIGITS);
      case ACOSH -> BigDecimalMath.acosh(a, DIGITS);
      case ATANH -> BigDecimalMath.atanh(a, DIGITS);
      case EXPM1, LOG1P, ERF, ERFC -> TrueValues.of(op, a, DIGITS);
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  private static BigDecimal exp(BigDecimal a) {
    return BigDecimalMath.exp(a, DIGITS);
  }

  private static BigDecimal binary(Op op, BigDecimal a, BigDecimal b) {
    return switch (op) {
      case MUL -> a.multiply(b);
      case DIV -> a.divide(b, DIGITS);
      case POW -> {
        require(b.abs().doubleValue() < 40 && (a.signum() != 0 || b.signum() >= 0));
        yield BigDecimalMath.isIntValue(b)
            ? b.signum() >= 0 ? a.pow(b.intValue()) : a.pow(b.intValue(), DIGITS)
            : BigDecimalMath.pow(moderate(a), moderate(b), DIGITS);
      }
      case MIN -> a.min(b);
      case MAX -> a.max(b);
      case ATAN2 -> BigDecimalMath.atan2(moderate(a), moderate(b), DIGITS);
      case MOD -> a.remainder(b);
      case LESS -> BigDecimal.valueOf(a.compareTo(b) < 0 ? 1 : 0);
      case LESS_EQUAL -> BigDecimal.valueOf(a.compareTo(b) <= 0 ? 1 : 0);
      case EQUAL -> BigDecimal.valueOf(a.compareTo(b) == 0 ? 1 : 0);
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  private static BigDecimal moderate(BigDecimal a) {
    require(a.abs().compareTo(LARGE) < 0 && (a.signum() == 0 || a.abs().compareTo(SMALL) > 0));
    return a.round(DIGITS);
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new ArithmeticException();
    }
  }
}
