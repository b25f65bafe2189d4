package dev.gapzero.expr.interval;

import static dev.gapzero.expr.interval.Rounding.addDown;
import static dev.gapzero.expr.interval.Rounding.addUp;
import static dev.gapzero.expr.interval.Rounding.divideDown;
import static dev.gapzero.expr.interval.Rounding.divideUp;
import static dev.gapzero.expr.interval.Rounding.multiplyDown;
import static dev.gapzero.expr.interval.Rounding.multiplyUp;

/**
 * The real numbers from one end to the other. An infinite end is no bound, and both ends of the
 * empty set are NaN. Arithmetic rounds outward.
 */
public record Interval(double lower, double upper) {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  public static final Interval EMPTY = new Interval(Double.NaN, Double.NaN);
  public static final Interval ALL = new Interval(-INFINITY, INFINITY);
  public static final Interval NON_NEGATIVE = new Interval(0, INFINITY);
  public static final Interval UNIT = new Interval(-1, 1);
  public static final Interval ZERO = point(0);
  public static final Interval ONE = point(1);
  public static final Interval PI = new Interval(Math.PI, Math.nextUp(Math.PI));

  public static Interval point(double x) {
    return new Interval(x, x);
  }

  /** Empty if the ends are crossed, or if no real number lies between them. */
  public static Interval of(double lower, double upper) {
    boolean real = lower <= upper && lower < INFINITY && upper > -INFINITY;
    // With one allocation on all paths, the JIT can keep the result in registers.
    return new Interval(real ? lower : Double.NaN, real ? upper : Double.NaN);
  }

  /** A constant of a model, together with the decimal that it was probably rounded from. */
  public static Interval constant(double value) {
    return Double.isFinite(value) && Rounding.isExact(value)
        ? point(value)
        : new Interval(Rounding.down(value), Rounding.up(value));
  }

  public boolean isEmpty() {
    return Double.isNaN(lower);
  }

  public boolean isPoint() {
    return lower == upper;
  }

  /** False for the empty set too. */
  public boolean isBounded() {
    return lower > -INFINITY && upper < INFINITY;
  }

  public boolean contains(double x) {
    return lower <= x && x <= upper;
  }

  /** Rounded to nearest, and so for heuristics only. */
  public double width() {
    return upper - lower;
  }

  /** A finite point of the interval: its centre if it has one. */
  public double middle() {
    return Math.max(lower, Math.min(upper, isBounded() ? 0.5 * lower + 0.5 * upper : 0));
  }

  /** The largest absolute value. */
  public double magnitude() {
    return Math.max(-lower, upper);
  }

  /** At least the distance from a point to either end. */
  public double reachFrom(double x) {
    return Math.max(addUp(upper, -x), addUp(x, -lower));
  }

  public Interval intersect(Interval other) {
    return of(Math.max(lower, other.lower), Math.min(upper, other.upper));
  }

  public Interval hull(Interval other) {
    return new Interval(
        isEmpty() || other.lower < lower ? other.lower : lower,
        isEmpty() || other.upper > upper ? other.upper : upper);
  }

  public Interval negate() {
    return new Interval(-upper, -lower);
  }

  public Interval abs() {
    return new Interval(Math.max(0, Math.max(lower, -upper)), magnitude());
  }

  public Interval plus(Interval other) {
    return new Interval(addDown(lower, other.lower), addUp(upper, other.upper));
  }

  public Interval plus(double x) {
    return new Interval(addDown(lower, x), addUp(upper, x));
  }

  public Interval minus(Interval other) {
    return new Interval(addDown(lower, -other.upper), addUp(upper, -other.lower));
  }

  public Interval times(double x) {
    return product(lower, upper, x, x);
  }

  public Interval times(Interval other) {
    return product(lower, upper, other.lower, other.upper);
  }

  private static Interval product(double a, double b, double c, double d) {
    return new Interval(leastProduct(a, b, c, d), -leastProduct(-b, -a, c, d));
  }

  public Interval square() {
    Interval size = abs();
    return new Interval(multiplyDown(size.lower, size.lower), multiplyUp(size.upper, size.upper));
  }

  /** The quotients by the divisors other than zero. */
  public Interval dividedBy(Interval divisor) {
    return overPositive(divisor).hull(negate().overPositive(divisor.negate()));
  }

  /** The quotients by the positive divisors. */
  Interval overPositive(Interval divisor) {
    if (!(divisor.upper > 0) || isEmpty()) {
      return EMPTY;
    }
    boolean pole = divisor.lower <= 0;
    return new Interval(
        lower >= 0
            ? divideDown(lower, divisor.upper)
            : pole ? -INFINITY : divideDown(lower, divisor.lower),
        upper <= 0
            ? divideUp(upper, divisor.upper)
            : pole ? INFINITY : divideUp(upper, divisor.lower));
  }

  /** A lower bound on [a, b] · [c, d], or NaN if either is empty. */
  static double leastProduct(double a, double b, double c, double d) {
    if (Double.isNaN(a) || Double.isNaN(c)) {
      return Double.NaN;
    }
    if (a >= 0) {
      return multiplyDown(c >= 0 ? a : b, c);
    }
    if (b <= 0) {
      return multiplyDown(d <= 0 ? b : a, d);
    }
    double first = d > 0 ? multiplyDown(a, d) : 0;
    double second = c < 0 ? multiplyDown(b, c) : 0;
    return first < second ? first : second;
  }
}
