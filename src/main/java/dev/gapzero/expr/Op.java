package dev.gapzero.expr;

import static dev.gapzero.expr.interval.Interval.ALL;
import static dev.gapzero.expr.interval.Interval.NON_NEGATIVE;
import static dev.gapzero.expr.interval.Interval.UNIT;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.interval.Interval;
import java.util.Locale;
import java.util.Optional;

/**
 * The operations of a graph, and what each means on doubles.
 *
 * <p>NaN stands for "undefined". Every operation passes it on, comparisons, {@link #MIN} and {@link
 * #POW} included, so that no undefined value can hide inside a residual of zero. The exceptions are
 * the branch that {@link #SELECT} does not take, and {@link #OR_ELSE}. The sign of a zero result is
 * unspecified.
 *
 * <p>This file holds all that is known of each function of one number. To add one:
 *
 * <ol>
 *   <li>Add its constant at the end, with the name that C's {@code math.h} gives it, in capitals.
 *   <li>Add its value to {@link #apply(double)} and its derivative to {@link #slope}.
 *   <li>Give the tests its value to many digits, in {@code FunctionSamples} and {@code Reference}.
 * </ol>
 *
 * <p>The model language, the backends, the derivatives, the verifier and the rules of convexity
 * need no more, and neither do proofs if it is monotone or even. A method of {@link Expr} for the
 * Java API, an opcode in {@code io.nl.Operators} and an inverse in {@code interval.Preimages} are
 * optional.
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
  POW(2, 16),
  MIN(2),
  MAX(2),
  ATAN2(2, 6),
  /** The remainder with the sign of the dividend, as C's {@code fmod}. */
  MOD(2),
  /** 1 if true and 0 if false, like the other comparisons. */
  LESS(2),
  LESS_EQUAL(2),
  EQUAL(2),
  /** The first operand, or the second where the first is NaN. */
  OR_ELSE(2),

  // Functions of one number: domain, a range that holds all values, shape, and error bound.
  SQUARE(ALL, NON_NEGATIVE, Trend.EVEN, Bend.CONVEX, 4),
  ABS(ALL, NON_NEGATIVE, Trend.EVEN, Bend.CONVEX, 4),
  FLOOR(ALL, ALL, Trend.STEPS, Bend.MIXED, 4),
  SQRT(NON_NEGATIVE, NON_NEGATIVE, Trend.RISING, Bend.CONCAVE, 4),
  EXP(ALL, NON_NEGATIVE, Trend.RISING, Bend.CONVEX, 4),
  LOG(NON_NEGATIVE, ALL, Trend.RISING, Bend.CONCAVE, 4),
  LOG10(NON_NEGATIVE, ALL, Trend.RISING, Bend.CONCAVE, 4),
  SIN(ALL, UNIT, Trend.OTHER, Bend.MIXED, 4),
  COS(ALL, UNIT, Trend.OTHER, Bend.MIXED, 4),
  TAN(ALL, ALL, Trend.OTHER, Bend.MIXED, 5),
  ASIN(UNIT, ALL, Trend.RISING, Bend.MIXED, 4),
  ACOS(UNIT, ALL, Trend.FALLING, Bend.MIXED, 4),
  ATAN(ALL, ALL, Trend.RISING, Bend.MIXED, 5),
  SINH(ALL, ALL, Trend.RISING, Bend.MIXED, 4),
  COSH(ALL, from(1), Trend.EVEN, Bend.CONVEX, 4),
  TANH(ALL, UNIT, Trend.RISING, Bend.MIXED, 5),
  ASINH(ALL, ALL, Trend.RISING, Bend.MIXED, 4),
  ACOSH(from(1), ALL, Trend.RISING, Bend.CONCAVE, 4),
  ATANH(UNIT, ALL, Trend.RISING, Bend.MIXED, 5),
  EXPM1(ALL, from(-1), Trend.RISING, Bend.CONVEX, 4),
  LOG1P(from(-1), ALL, Trend.RISING, Bend.CONCAVE, 4),
  ERF(ALL, UNIT, Trend.RISING, Bend.MIXED, 16),
  ERFC(ALL, new Interval(0, 2), Trend.FALLING, Bend.MIXED, 16);

  /** How a function of one number moves over its domain. All but the last two are continuous. */
  public enum Trend {
    /** Strictly increasing. */
    RISING,
    /** Strictly decreasing. */
    FALLING,
    /** A strictly increasing function of |x|. */
    EVEN,
    /** Constant between upward jumps. */
    STEPS,
    /** None of these, as for a periodic function or an operation of another kind. */
    OTHER
  }

  /** The curvature of a function of one number over its whole domain. */
  public enum Bend {
    CONVEX,
    CONCAVE,
    MIXED
  }

  private static final double LOG_2 = Math.log(2);

  /** Beyond this, x² + 1 rounds to x², and x² may overflow. */
  private static final double LARGE = 0x1p28;

  private final int arity;
  private final int ulps;

  @SuppressWarnings("ImmutableEnumChecker") // It is a record of two doubles.
  private final Interval domain;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Interval range;

  private final Trend trend;
  private final Bend bend;

  Op(int arity) {
    this(arity, 4);
  }

  Op(int arity, int ulps) {
    this(arity, ALL, ALL, Trend.OTHER, Bend.MIXED, ulps);
  }

  Op(Interval domain, Interval range, Trend trend, Bend bend, int ulps) {
    this(1, domain, range, trend, bend, ulps);
  }

  Op(int arity, Interval domain, Interval range, Trend trend, Bend bend, int ulps) {
    this.arity = arity;
    this.domain = domain;
    this.range = range;
    this.trend = trend;
    this.bend = bend;
    this.ulps = ulps;
  }

  private static Interval from(double least) {
    return new Interval(least, Double.POSITIVE_INFINITY);
  }

  /** The number of operands, or -1 where it varies. */
  public int arity() {
    return arity;
  }

  /** Whether its value is always 0 or 1. */
  public boolean compares() {
    return this == LESS || this == LESS_EQUAL || this == EQUAL;
  }

  /** Whether its value is that of one of its operands, and the others do not count. */
  public boolean branches() {
    return this == SELECT || this == MIN || this == MAX || this == OR_ELSE;
  }

  /** Whether it is a function of one number that a model calls by its name in lower case. */
  public boolean isNamedFunction() {
    return arity == 1 && this != RESULT && this != SQUARE;
  }

  /** Its name in a model, and in C. */
  public String spelling() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * The most units in the last place by which it may be off, on any backend: the bound that the
   * OpenCL C specification sets for doubles, or 4 where that is less.
   */
  public int ulps() {
    return ulps;
  }

  /** Where a function of one number is not NaN. At an end it may be infinite. */
  public Interval domain() {
    return domain;
  }

  /**
   * An interval that holds all its values. It starts at zero if the function tends to zero from
   * above.
   */
  public Interval range() {
    return range;
  }

  public Trend trend() {
    return trend;
  }

  public boolean isStrictlyMonotone() {
    return trend == Trend.RISING || trend == Trend.FALLING;
  }

  public Bend bend() {
    return bend;
  }

  /** Whether x is a finite end of the domain at which the function is infinite, as 0 is for log. */
  public boolean hasPoleAt(double x) {
    return (x == domain.lower() || x == domain.upper())
        && Double.isFinite(x)
        && Double.isInfinite(apply(x));
  }

  /** A formula that is positive where x is inside the domain; empty if the domain has no end. */
  public Optional<Expr> domainSlack(Expr x) {
    if (domain.isBounded()) {
      double radius = domain.width() / 2;
      return Optional.of(x.minus(domain.middle()).square().negate().plus(radius * radius));
    }
    if (Double.isFinite(domain.lower())) {
      return Optional.of(x.minus(domain.lower()));
    }
    return Double.isFinite(domain.upper())
        ? Optional.of(x.negate().plus(domain.upper()))
        : Optional.empty();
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

  /**
   * The derivative of a function of one number. At a kink or a jump it is that from the right.
   *
   * @param value stands for the function's value at a
   */
  public Expr slope(Expr a, Expr value) {
    Graph graph = a.graph;
    Expr one = graph.constant(1);
    return switch (this) {
      case SQUARE -> a.times(2);
      case ABS -> a.lessThan(0).choose(graph.constant(-1), one);
      case FLOOR -> graph.constant(0);
      case SQRT -> graph.constant(0.5).dividedBy(value);
      case EXP -> value;
      case LOG -> one.dividedBy(a);
      case LOG10 -> one.dividedBy(graph.constant(10).log()).dividedBy(a);
      case SIN -> a.cos();
      case COS -> a.sin().negate();
      case TAN -> value.square().plus(1);
      case ASIN -> one.dividedBy(a.square().negate().plus(1).sqrt());
      case ACOS -> ASIN.slope(a, value).negate();
      case ATAN -> one.dividedBy(a.square().plus(1));
      case SINH -> a.cosh();
      case COSH -> a.sinh();
      case TANH -> one.dividedBy(a.cosh().square());
      case ASINH -> one.dividedBy(a.square().plus(1).sqrt());
      case ACOSH -> one.dividedBy(a.square().minus(1).sqrt());
      case ATANH -> one.dividedBy(a.square().negate().plus(1));
      case EXPM1 -> a.exp();
      case LOG1P -> one.dividedBy(a.plus(1));
      case ERF -> a.square().negate().exp().times(one.atan().pow(-0.5)); // 2 / √π
      case ERFC -> ERF.slope(a, value).negate();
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
