package dev.gapzero.expr;

import dev.gapzero.base.Hashing;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.Rounding;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/**
 * The number numerator / denominator · 2^twos · 5^fives, with its nearest double. The terms are
 * below 2^53 and have no factor in common with each other or with 10, so a change of units by
 * powers of ten or two never makes it longer. Operations give null where the result is too long.
 */
@SuppressWarnings("serial")
final class Fraction extends Real {
  private static final long LIMIT = 1L << 53;
  private static final int LARGEST_EXPONENT = 1500;

  /** Every decimal of so many digits has a double of its own. */
  private static final int DIGITS = 15;

  /** A double is this close to a fraction with such a product of terms once in a million. */
  private static final double SIMPLE = 1e10;

  /** Up to here, powers of five and of ten are doubles. */
  private static final int EXACT_POWER = 22;

  private static final long[] FIVES = new long[EXACT_POWER + 1];
  private static final Fraction EXACT_ZERO = new Fraction(0, 0, 1, 0, 0);

  static {
    FIVES[0] = 1;
    for (int k = 1; k < FIVES.length; k++) {
      FIVES[k] = 5 * FIVES[k - 1];
    }
  }

  private final long numerator;
  private final long denominator;
  private final short twos;
  private final short fives;

  private Fraction(double value, long numerator, long denominator, int twos, int fives) {
    super(value);
    this.numerator = numerator;
    this.denominator = denominator;
    this.twos = (short) twos;
    this.fives = (short) fives;
  }

  /** The terms must have no common factor but 2 and 5, and the denominator must be positive. */
  private static @Nullable Fraction of(long numerator, long denominator, int twos, int fives) {
    if (numerator == 0) {
      return EXACT_ZERO;
    }
    int above = Long.numberOfTrailingZeros(numerator);
    int below = Long.numberOfTrailingZeros(denominator);
    long p = numerator >> above;
    long q = denominator >> below;
    int a = twos + above - below;
    int b = fives;
    for (; p % 625 == 0; b += 4) {
      p /= 625;
    }
    for (; p % 5 == 0; b++) {
      p /= 5;
    }
    for (; q % 5 == 0; b--) {
      q /= 5;
    }
    if (Math.abs(p) >= LIMIT
        || q >= LIMIT
        || Math.max(Math.abs(a), Math.abs(b)) > LARGEST_EXPONENT) {
      return null;
    }
    double value = nearest(p, q, a, b);
    return Math.abs(value) >= Double.MIN_NORMAL && Double.isFinite(value)
        ? new Fraction(value, p, q, a, b)
        : null;
  }

  static @Nullable Fraction equalTo(Rational number) {
    if (Math.max(number.numerator().bitLength(), number.denominator().bitLength()) <= 62) {
      return of(number.numerator().longValue(), number.denominator().longValue(), 0, 0);
    }
    BigInteger[] terms = {number.numerator(), number.denominator()};
    BigInteger five = BigInteger.valueOf(5);
    int twos = 0;
    int fives = 0;
    for (int k = 0, sign = 1; k < 2; k++, sign = -1) {
      twos += sign * terms[k].getLowestSetBit();
      terms[k] = terms[k].shiftRight(terms[k].getLowestSetBit());
      for (; terms[k].mod(five).signum() == 0; fives += sign) {
        terms[k] = terms[k].divide(five);
      }
    }
    return Math.max(terms[0].bitLength(), terms[1].bitLength()) > 62
        ? null
        : of(terms[0].longValue(), terms[1].longValue(), twos, fives);
  }

  /** One operation on exact doubles rounds correctly, and that serves nearly always. */
  private static double nearest(long p, long q, int twos, int fives) {
    if (Math.abs(fives) <= EXACT_POWER) {
      double power = (double) FIVES[Math.abs(fives)];
      double above = fives > 0 ? (double) p * power : (double) p;
      double below = fives < 0 ? (double) q * power : (double) q;
      if (fives >= 0 ? q == 1 || Math.abs(above) < 0x1p53 : below < 0x1p53) {
        return Math.scalb(above / below, twos);
      }
    }
    return rational(p, q, twos, fives).toDouble();
  }

  /** What a finite double is read as, or null if it is no short decimal or simple fraction. */
  static @Nullable Fraction read(double x) {
    if (Rounding.isExact(x)) {
      int exponent = Math.getExponent(x) - 52;
      return of((long) Math.scalb(x, -exponent), 1, exponent, 0);
    }
    Fraction decimal = decimal(x, DIGITS - 3);
    if (decimal != null) {
      return decimal;
    }
    // One double in twenty is near a decimal of 15 digits by chance, so fractions come first.
    Fraction simple = simple(x);
    return simple != null ? simple : decimal(x, DIGITS);
  }

  private static @Nullable Fraction decimal(double x, int digits) {
    int places = digits - 1 - decimalExponent(Math.abs(x));
    int exact = Math.max(-EXACT_POWER, Math.min(EXACT_POWER, places));
    double power = tenTo(Math.abs(exact));
    double whole = Math.rint(exact >= 0 ? x * power : x / power);
    if (places >= exact && (exact >= 0 ? whole / power : whole * power) == x) {
      return of((long) whole, 1, -exact, -exact);
    }
    if (places == exact) {
      return null;
    }
    BigDecimal rounded = new BigDecimal(x).round(new MathContext(digits));
    return rounded.doubleValue() == x
        ? of(rounded.unscaledValue().longValue(), 1, -rounded.scale(), -rounded.scale())
        : null;
  }

  private static int decimalExponent(double size) {
    int least = (Math.getExponent(size) * 78913) >> 18; // the factor is log10(2) · 2^18
    int next = least + 1;
    if (Math.abs(next) > EXACT_POWER) {
      return (int) Math.floor(Math.log10(size));
    }
    return (next >= 0 ? size >= tenTo(next) : size * tenTo(-next) >= 1) ? next : least;
  }

  private static double tenTo(int exponent) {
    return (double) FIVES[exponent] * (double) (1L << exponent);
  }

  /** The convergent of the continued fraction that rounds to x, if it is a simple one. */
  private static @Nullable Fraction simple(double x) {
    double size = Math.abs(x);
    double rest = size;
    double p = 1;
    double q = 0;
    for (double earlierP = 0, earlierQ = 1; ; ) {
      double whole = Math.floor(rest);
      double nextP = whole * p + earlierP;
      double nextQ = whole * q + earlierQ;
      if (!(nextP * nextQ <= SIMPLE)) {
        return null;
      }
      earlierP = p;
      earlierQ = q;
      p = nextP;
      q = nextQ;
      if (p / q == size) {
        return of((long) Math.copySign(p, x), (long) q, 0, 0);
      }
      rest = 1 / (rest - whole);
    }
  }

  @Nullable Fraction plus(Fraction other) {
    if (numerator == 0 || other.numerator == 0) {
      return numerator == 0 ? other : this;
    }
    int a = Math.min(twos, other.twos);
    int b = Math.min(fives, other.fives);
    long common = gcd(denominator, other.denominator);
    long left = product(scaled(a, b), other.denominator / common);
    long right = product(other.scaled(a, b), denominator / common);
    long below = product(denominator / common, other.denominator);
    if (left == 0 || right == 0 || below == 0) {
      return null;
    }
    long shared = gcd(Math.abs(left + right), common);
    return of((left + right) / shared, below / shared, a, b);
  }

  /** The numerator for smaller exponents, or 0 if it is too long. */
  private long scaled(int lessTwos, int lessFives) {
    return twos - lessTwos > 61 || fives - lessFives > EXACT_POWER
        ? 0
        : product(product(numerator, 1L << (twos - lessTwos)), FIVES[fives - lessFives]);
  }

  @Nullable Fraction times(Fraction other) {
    return times(other.numerator, other.denominator, other.twos, other.fives);
  }

  /** The divisor must not be zero. */
  @Nullable Fraction dividedBy(Fraction other) {
    long p = other.numerator < 0 ? -other.denominator : other.denominator;
    return times(p, Math.abs(other.numerator), -other.twos, -other.fives);
  }

  private @Nullable Fraction times(long p, long q, int moreTwos, int moreFives) {
    if (numerator == 0 || p == 0) {
      return EXACT_ZERO;
    }
    long first = gcd(Math.abs(numerator), q);
    long second = gcd(Math.abs(p), denominator);
    long above = product(numerator / first, p / second);
    long below = product(denominator / second, q / first);
    return above == 0 || below == 0 ? null : of(above, below, twos + moreTwos, fives + moreFives);
  }

  /** The base must not be zero. */
  @Nullable Fraction toThe(int exponent) {
    int count = Math.abs(exponent);
    long above = 1;
    long below = 1;
    for (int k = 0; k < count && above != 0 && below != 0; k++) {
      above = product(above, numerator);
      below = product(below, denominator);
    }
    if (above == 0 || below == 0) {
      return null;
    }
    return exponent >= 0
        ? of(above, below, twos * exponent, fives * exponent)
        : of(above < 0 ? -below : below, Math.abs(above), twos * exponent, fives * exponent);
  }

  /** Null too if the root is irrational. */
  @Nullable Fraction squareRoot() {
    long p = Math.round(Math.sqrt((double) numerator));
    long q = Math.round(Math.sqrt((double) denominator));
    return p * p == numerator && q * q == denominator && twos % 2 == 0 && fives % 2 == 0
        ? of(p, q, twos / 2, fives / 2)
        : null;
  }

  /** Zero if the product is so large that a sum of two might overflow. */
  private static long product(long a, long b) {
    return Math.abs((double) a * (double) b) < 0x1p61 ? a * b : 0;
  }

  /** Stein's algorithm, for an odd b. */
  private static long gcd(long a, long b) {
    if (a == 1 || b == 1) {
      return 1;
    }
    long odd = b;
    for (long rest = a; rest != 0; ) {
      rest >>= Long.numberOfTrailingZeros(rest);
      long difference = Math.abs(rest - odd);
      odd = Math.min(odd, rest);
      rest = difference;
    }
    return odd;
  }

  /** Whether the double is the number itself. */
  boolean isBinary() {
    return denominator == 1
        && fives >= 0
        && fives <= EXACT_POWER
        && Math.abs((double) numerator * (double) FIVES[fives]) < 0x1p53;
  }

  long identity() {
    long size = Hashing.mix(Hashing.mix(Math.abs(numerator), denominator), twos * 65536L + fives);
    return numerator < 0 ? -size : size;
  }

  @Override
  public Real simplest() {
    return (Rounding.isExact(value) ? isBinary() : equals(read(value))) ? Real.of(value) : this;
  }

  @Override
  public Real negate() {
    return new Fraction(-value, -numerator, denominator, twos, fives);
  }

  @Override
  public Interval enclosure() {
    return isBinary()
        ? Interval.point(value)
        : new Interval(Math.nextDown(value), Math.nextUp(value));
  }

  @Override
  public Rational rational() {
    return rational(numerator, denominator, twos, fives);
  }

  private static Rational rational(long p, long q, int twos, int fives) {
    BigInteger power = BigInteger.valueOf(5).pow(Math.abs(fives));
    BigInteger above = BigInteger.valueOf(p).shiftLeft(Math.max(0, twos));
    BigInteger below = BigInteger.valueOf(q).shiftLeft(Math.max(0, -twos));
    return fives >= 0
        ? new Rational(above.multiply(power), below)
        : new Rational(above, below.multiply(power));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fraction that
        && numerator == that.numerator
        && denominator == that.denominator
        && twos == that.twos
        && fives == that.fives;
  }

  @Override
  public int hashCode() {
    return Double.hashCode(value);
  }
}
