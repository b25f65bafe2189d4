package dev.gapzero.expr;

import static dev.gapzero.base.Hashing.mix;

import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Images;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.Rounding;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A number that is known to lie within a radius of its double, such as √2. A 64-bit hash of how it
 * was computed tells it from other numbers with the same enclosure, so that a - a is exactly 0. The
 * operations take finite fractions or balls, and their results must be finite.
 */
@SuppressWarnings("serial")
sealed class Ball extends Real {
  /** A sum that is within so many units in the last place of its terms has no digit left. */
  private static final double CANCELLED = 4;

  /** A larger radius counts as infinite, so that rounding it up cannot overflow. */
  private static final double LARGEST_RADIUS = 1e300;

  /** The upper half of the radius's bits, which keeps the object at 32 bytes. */
  private final int radius;

  /** The negated number has the negated hash. */
  private final long identity;

  private Ball(double value, int radius, long identity) {
    super(value);
    this.radius = radius;
    this.identity = identity;
  }

  /** The radius is rounded up by more than the error of the few operations that gave it. */
  private static Ball of(double value, double radius, long identity) {
    double bound = radius < LARGEST_RADIUS ? radius : Double.POSITIVE_INFINITY;
    int bits = (int) (Double.doubleToRawLongBits(bound) >> 32);
    return new Ball(value, Double.isFinite(bound) ? bits + 2 : bits, identity);
  }

  /** Whatever a long decimal was before it was rounded to a double. */
  static Ball roundingTo(double value) {
    long size = mix(0, Double.doubleToRawLongBits(Math.abs(value)));
    return of(value, Math.ulp(value) / 2, value < 0 ? -size : size);
  }

  static Real around(Rational number) {
    double value = number.toDouble();
    long hash = 0;
    for (byte digit : number.toString().replace("-", "").getBytes(StandardCharsets.US_ASCII)) {
      hash = mix(hash, digit);
    }
    long signed = number.signum() < 0 ? -hash : hash;
    return Double.isFinite(value)
        ? new LongFraction(of(value, Math.ulp(value), signed), number)
        : Real.of(value);
  }

  /** A sum that may be zero and has cancelled to its last bits gets the double 0. */
  static Real sum(Real a, Real b) {
    double value = a.value + b.value;
    if (value == 0 && identityOf(a) == -identityOf(b)) {
      return ZERO;
    }
    double radius = radiusOf(a) + radiusOf(b) + Math.ulp(value) / 2;
    long identity = combined(Op.SUM, identityOf(a), identityOf(b));
    return Math.abs(value) <= Math.min(radius, CANCELLED * Math.ulp(a.value))
        ? of(0, radius + Math.abs(value), identity)
        : of(value, radius, identity);
  }

  static Real product(Real a, Real b) {
    double value = a.value * b.value;
    double radius =
        Math.abs(a.value) * radiusOf(b) + (Math.abs(b.value) + radiusOf(b)) * radiusOf(a);
    return of(value, radius + Math.ulp(value) / 2, combined(Op.MUL, identityOf(a), identityOf(b)));
  }

  static Real quotient(Real a, Real b) {
    double value = a.value / b.value;
    if (Math.abs(value) == 1 && identityOf(a) == (value > 0 ? 1 : -1) * identityOf(b)) {
      return Real.of(value);
    }
    double least = Math.max(0, Math.abs(b.value) - radiusOf(b));
    double radius = radiusOf(a) / least + Math.abs(value) * (radiusOf(b) / least);
    return of(value, radius + Math.ulp(value) / 2, identityOf(Op.DIV, a, b));
  }

  /** Any other function, which ignores b if it takes one number. */
  static Real image(Op op, Real a, Real b, double value) {
    Interval image = Images.of(op, a.enclosure(), b.enclosure());
    return image.isPoint() && Rounding.isExact(image.lower())
        ? Real.of(image.lower())
        : of(value, Math.max(value - image.lower(), image.upper() - value), identityOf(op, a, b));
  }

  private static double radiusOf(Real number) {
    if (number instanceof Ball ball) {
      return Double.longBitsToDouble((long) ball.radius << 32);
    }
    return ((Fraction) number).isBinary() ? 0 : Math.ulp(number.value) / 2 + Double.MIN_VALUE;
  }

  private static long identityOf(Real number) {
    return number instanceof Ball ball ? ball.identity : ((Fraction) number).identity();
  }

  private static long identityOf(Op op, Real a, Real b) {
    return mix(mix(mix(1, op.name().hashCode()), identityOf(a)), identityOf(b));
  }

  /** The hash of a sum or a product, which is the same in either order and follows the signs. */
  private static long combined(Op op, long a, long b) {
    long first = mix(op.name().hashCode(), Math.abs(a));
    long second = mix(op.name().hashCode(), Math.abs(b));
    return op == Op.SUM
        ? Long.signum(a) * first + Long.signum(b) * second
        : mix(2, first + second) * Long.signum(a) * Long.signum(b);
  }

  @Override
  public Real negate() {
    return new Ball(-value, radius, -identity);
  }

  @Override
  public Interval enclosure() {
    double reach = radiusOf(this);
    return new Interval(Math.nextDown(value - reach), Math.nextUp(value + reach));
  }

  @Override
  public @Nullable Rational rational() {
    return null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Ball that && value == that.value && identity == that.identity;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(identity);
  }

  /** A fraction that is too long to compute with as one, but that exact algebra can still read. */
  private static final class LongFraction extends Ball {
    private final Rational number;

    LongFraction(Ball enclosure, Rational number) {
      super(enclosure.value, enclosure.radius, enclosure.identity);
      this.number = number;
    }

    @Override
    public Real negate() {
      return new LongFraction((Ball) super.negate(), number.negate());
    }

    @Override
    public Rational rational() {
      return number;
    }
  }
}
