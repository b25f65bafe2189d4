package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import dev.gapzero.base.Numbers;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * A constant of a model as the real number that was written, with the double that stands for it.
 *
 * <p>A plain double is read as the short decimal or simple fraction that rounds to it, so 0.1 is
 * 1/10. {@link Folding} computes with those exactly while the result is a {@link Fraction} of
 * bounded size, and with a {@link Ball} from there on. Most results are again what their double is
 * read as, and then need no object of their own. Equal objects are the same real number.
 */
@Internal
@SuppressWarnings("serial")
public abstract sealed class Real extends Number permits Real.Plain, Fraction, Ball {
  public static final Real ZERO = of(0);
  public static final Real ONE = of(1);

  final double value;

  Real(double value) {
    this.value = value + 0.0; // adding zero turns -0 into 0
  }

  /** The number that a double is read as. */
  public static Real of(double value) {
    return new Plain(value);
  }

  public static Real of(Number number) {
    return number instanceof Real real ? real : of(number.doubleValue());
  }

  /** A fraction. If its terms are long, what is computed from it is an enclosure. */
  public static Real of(Rational number) {
    Fraction fraction = Fraction.equalTo(number);
    return fraction != null ? fraction : Ball.around(number);
  }

  /** Whether it is in the form of a bare double; see {@link #simplest}. */
  public final boolean isPlain() {
    return this instanceof Plain;
  }

  /** The same number, as a bare double if that is read as this number. */
  public Real simplest() {
    return this;
  }

  /** Whether it is exactly the given whole number. */
  public final boolean is(int whole) {
    return value == whole && simplest().isPlain();
  }

  /** Whether it is a bare double that no decimal of 15 digits or simple fraction rounds to. */
  public final boolean isLong() {
    return isPlain() && Double.isFinite(value) && Fraction.read(value) == null;
  }

  public abstract Real negate();

  /** A range that holds it, which is a point if the double is exact. */
  public abstract Interval enclosure();

  /** Null if it is not finite, or known only by its enclosure. */
  public abstract @Nullable Rational rational();

  /** The number as a fraction or a ball. It must be finite. */
  Real resolved() {
    return this;
  }

  /** Orders two numbers exactly if both are fractions, and else by their doubles. */
  public static int compare(Real a, Real b) {
    if (a.value != b.value || (a.isPlain() && b.isPlain())) {
      return Double.compare(a.value, b.value);
    }
    Rational x = a.rational();
    Rational y = b.rational();
    return x == null || y == null ? 0 : x.compareTo(y);
  }

  @Override
  public final double doubleValue() {
    return value;
  }

  @Override
  public final float floatValue() {
    return (float) value;
  }

  @Override
  public final long longValue() {
    return (long) value;
  }

  @Override
  public final int intValue() {
    return (int) value;
  }

  @Override
  public final String toString() {
    return Numbers.show(value, 15);
  }

  static final class Plain extends Real {
    private Plain(double value) {
      super(value);
    }

    @Override
    public Real negate() {
      return of(-value);
    }

    @Override
    public Interval enclosure() {
      return Interval.constant(value);
    }

    /** A double that is no short decimal or simple fraction counts as its own binary value. */
    @Override
    public @Nullable Rational rational() {
      if (!Double.isFinite(value)) {
        return null;
      }
      Fraction fraction = Fraction.read(value);
      return fraction != null ? fraction.rational() : Rational.of(value);
    }

    @Override
    Real resolved() {
      Fraction fraction = Fraction.read(value);
      return fraction != null ? fraction : Ball.roundingTo(value);
    }

    /** Whether the double is the number itself, and not a rounded one. */
    boolean isBinary() {
      return Rounding.isExact(value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Plain plain && Double.compare(value, plain.value) == 0;
    }

    @Override
    public int hashCode() {
      return Double.hashCode(value);
    }
  }
}
