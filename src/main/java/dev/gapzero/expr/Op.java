package dev.gapzero.expr;

import dev.gapzero.base.Internal;

/**
 * The operations of a graph, and what each means on doubles.
 *
 * <p>NaN stands for "undefined". Every operation passes it on, comparisons, {@link #MIN} and {@link
 * #POW} included, so that no undefined value can hide inside a residual of zero. The exceptions are
 * the branch that {@link #SELECT} does not take, and {@link #OR_ELSE}. The sign of a zero result is
 * unspecified.
 *
 * <p>A new function of one number needs its value here, its derivative in {@code Slopes} and {@code
 * interval.Derivatives}, its range in {@code interval.Images} and {@code interval.BoxFormulas}, and
 * a macro in {@code kernels/operations.h}. The language and the backends take it from this list.
 */
@Internal
public enum Op {
  CONSTANT(0),
  VARIABLE(0),
  PARAMETER(0),

  /** Σ coefficient(k) · operand(k), left to right, and then plus a constant. */
  SUM(-1),
  /** A call of a {@link VectorFunction} on the operands. Only {@link #RESULT} nodes refer to it. */
  CALL(-1),
  /** One output of the {@link #CALL} that is its operand. */
  RESULT(1),

  /** The second operand where the first is not zero, else the third. */
  SELECT(3),

  MUL(2),
  DIV(2),
  /** As in C: a negative base is defined for whole exponents only. */
  POW(2),
  MIN(2),
  MAX(2),
  ATAN2(2),
  /** The remainder with the sign of the dividend, as C's {@code fmod}. */
  MOD(2),
  /** 1 if true and 0 if false, like the other comparisons. */
  LESS(2),
  LESS_EQUAL(2),
  EQUAL(2),
  /** The first operand, or the second where the first is NaN. */
  OR_ELSE(2),

  SQUARE(1),
  ABS(1),
  FLOOR(1),
  SQRT(1),
  EXP(1),
  LOG(1),
  LOG10(1),
  SIN(1),
  COS(1),
  TAN(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  SINH(1),
  COSH(1),
  TANH(1),
  ASINH(1),
  ACOSH(1),
  ATANH(1),
  EXPM1(1),
  LOG1P(1),
  ERF(1),
  ERFC(1);

  private static final double LOG_2 = Math.log(2);

  /** Beyond this, x² + 1 rounds to x², and x² may overflow. */
  private static final double LARGE = 0x1p28;

  private final int arity;

  Op(int arity) {
    this.arity = arity;
  }

  /** The number of operands, or -1 where it varies. */
  public int arity() {
    return arity;
  }

  /** Whether its value is always 0 or 1. */
  public boolean compares() {
    return this == LESS || this == LESS_EQUAL || this == EQUAL;
  }

  /** Whether it is a function of one number that a model calls by its name in lower case. */
  public boolean isNamedFunction() {
    return arity == 1 && this != RESULT && this != SQUARE;
  }

  /** The value of a function of one number. */
  public double apply(double a) {
    return switch (this) {
      case SQUARE -> a * a;
      case ABS -> Math.abs(a);
      case FLOOR -> Math.floor(a);
      case SQRT -> Math.sqrt(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case LOG10 -> Math.log10(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case ASINH -> Math.copySign(asinh(Math.abs(a)), a);
      case ACOSH -> acosh(a);
      case ATANH -> Math.copySign(atanh(Math.abs(a)), a);
      case EXPM1 -> Math.expm1(a);
      case LOG1P -> Math.log1p(a);
      case ERF -> ErrorFunction.erf(a);
      case ERFC -> ErrorFunction.erfc(a);
      default -> throw new IllegalStateException(this + " is not a function of one number");
    };
  }

  /** The value of a function of two numbers. */
  public double apply(double a, double b) {
    if (Double.isNaN(a) || Double.isNaN(b)) {
      return this != OR_ELSE ? Double.NaN : Double.isNaN(a) ? b : a;
    }
    return switch (this) {
      case MUL -> a * b;
      case DIV -> a / b;
      case POW -> Double.isInfinite(b) && Math.abs(a) == 1 ? 1 : Math.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ATAN2 -> Math.atan2(a, b);
      case MOD -> a % b;
      case LESS -> a < b ? 1 : 0;
      case LESS_EQUAL -> a <= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case OR_ELSE -> a;
      default -> throw new IllegalStateException(this + " is not a function of two numbers");
    };
  }

  /** The value of {@link #SELECT}. */
  public static double select(double condition, double ifTrue, double ifFalse) {
    return Double.isNaN(condition) ? Double.NaN : condition != 0 ? ifTrue : ifFalse;
  }

  private static double asinh(double a) {
    return a > LARGE ? Math.log(a) + LOG_2 : Math.log1p(a + a * a / (1 + Math.sqrt(1 + a * a)));
  }

  private static double acosh(double a) {
    if (a < 1) {
      return Double.NaN;
    }
    double t = a - 1;
    return a > LARGE ? Math.log(a) + LOG_2 : Math.log1p(t + Math.sqrt(t * (t + 2)));
  }

  private static double atanh(double a) {
    return a > 1 ? Double.NaN : 0.5 * Math.log1p(2 * a / (1 - a));
  }
}
