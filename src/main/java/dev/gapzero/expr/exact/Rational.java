package dev.gapzero.expr.exact;

import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.Rounding;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** A fraction in lowest terms, with a positive denominator. */
public record Rational(BigInteger numerator, BigInteger denominator)
    implements Comparable<Rational> {
  public static final Rational ZERO = new Rational(BigInteger.ZERO, BigInteger.ONE);
  public static final Rational ONE = new Rational(BigInteger.ONE, BigInteger.ONE);

  public Rational {
    if (!denominator.equals(BigInteger.ONE)) {
      BigInteger common = numerator.gcd(denominator);
      common = denominator.signum() < 0 ? common.negate() : common;
      numerator = numerator.divide(common);
      denominator = denominator.divide(common);
    }
  }

  public static Rational of(long numerator, long denominator) {
    return new Rational(BigInteger.valueOf(numerator), BigInteger.valueOf(denominator));
  }

  /** The binary value of a finite double. */
  public static Rational of(double value) {
    return of(new BigDecimal(value));
  }

  /** The first convergent of a range's centre that rounds to a number in the range. */
  public static @Nullable Rational simplest(Interval range, double largestDenominator) {
    double rest = range.contains(0) ? 0 : range.middle();
    double[] numerators = {0, 1};
    double[] denominators = {1, 0};
    while (true) {
      double whole = Math.floor(rest);
      double p = whole * numerators[1] + numerators[0];
      double q = whole * denominators[1] + denominators[0];
      if (!(q <= largestDenominator && Math.abs(p) < 0x1p53)) {
        return null;
      }
      if (range.contains(p / q)) {
        return new Rational(BigInteger.valueOf((long) p), BigInteger.valueOf((long) q));
      }
      numerators = new double[] {numerators[1], p};
      denominators = new double[] {denominators[1], q};
      rest = 1 / (rest - whole);
    }
  }

  public static Rational of(BigDecimal decimal) {
    BigDecimal plain = decimal.scale() < 0 ? decimal.setScale(0) : decimal;
    return new Rational(plain.unscaledValue(), BigInteger.TEN.pow(plain.scale()));
  }

  public Rational plus(Rational other) {
    return new Rational(
        numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
        denominator.multiply(other.denominator));
  }

  public Rational minus(Rational other) {
    return plus(other.negate());
  }

  public Rational times(Rational other) {
    return new Rational(
        numerator.multiply(other.numerator), denominator.multiply(other.denominator));
  }

  public Rational negate() {
    return new Rational(numerator.negate(), denominator);
  }

  /** The number must not be zero. */
  public Rational inverse() {
    return new Rational(denominator, numerator);
  }

  public int signum() {
    return numerator.signum();
  }

  @Override
  public int compareTo(Rational other) {
    return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
  }

  /** Written out, since the method that a record is given takes long to link. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rational that
        && numerator.equals(that.numerator)
        && denominator.equals(that.denominator);
  }

  @Override
  public int hashCode() {
    return 31 * numerator.hashCode() + denominator.hashCode();
  }

  /** Such as {@code 3} or {@code -2/7}. */
  @Override
  public String toString() {
    return denominator.equals(BigInteger.ONE)
        ? numerator.toString()
        : numerator + "/" + denominator;
  }

  /** The size of the fraction, by which arithmetic on it grows slow. */
  int bits() {
    return numerator.bitLength() + denominator.bitLength();
  }

  /** Within one unit in the last place. */
  public double toDouble() {
    if (isShort()) {
      return numerator.doubleValue() / denominator.doubleValue();
    }
    return new BigDecimal(numerator)
        .divide(new BigDecimal(denominator), MathContext.DECIMAL128)
        .doubleValue();
  }

  private boolean isShort() {
    return numerator.bitLength() <= 53 && denominator.bitLength() <= 53;
  }

  public Interval enclosure() {
    double near = toDouble();
    boolean binary = denominator.bitCount() == 1;
    return binary && (isShort() || (Double.isFinite(near) && equals(of(near))))
        ? Interval.point(near)
        : new Interval(Rounding.down(near), Rounding.up(near));
  }
}
