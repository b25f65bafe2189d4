package dev.gapzero.expr.interval;

import static dev.gapzero.expr.interval.Interval.ALL;
import static dev.gapzero.expr.interval.Interval.EMPTY;
import static dev.gapzero.expr.interval.Interval.NON_NEGATIVE;
import static dev.gapzero.expr.interval.Interval.ONE;
import static dev.gapzero.expr.interval.Interval.PI;
import static dev.gapzero.expr.interval.Interval.ZERO;

import dev.gapzero.expr.Op;

/**
 * Encloses the values that one operation takes on those operands where it is defined. A function of
 * one number needs no case here unless its {@link Op#trend} is {@code OTHER}.
 */
public final class Images {
  /** {@link Math} promises 2.5 units in the last place or better for powers and angles. */
  private static final double LIBRARY_ERROR = 4 * Rounding.EPSILON;

  private static final int LONGEST_PRODUCT = 8;
  private static final Interval EITHER = new Interval(0, 1);

  private Images() {}

  /** A function of one number. */
  public static Interval of(Op op, Interval a) {
    if (a.isEmpty()) {
      return EMPTY;
    }
    return switch (op) {
      case SQUARE -> a.square();
      case ABS -> a.abs();
      case SIN -> wave(op, a, Math.PI / 2);
      case COS -> wave(op, a, 0);
      case TAN -> hasPole(op, a, a) ? ALL : between(op, a.lower(), a.upper());
      default -> byTrend(op, a.intersect(op.domain())).intersect(op.range());
    };
  }

  private static Interval byTrend(Op op, Interval a) {
    if (a.isPoint() && op.hasPoleAt(a.lower())) {
      return EMPTY;
    }
    return switch (op.trend()) {
      case RISING -> between(op, a.lower(), a.upper());
      case FALLING -> between(op, a.upper(), a.lower());
      case EVEN -> between(op, a.abs().lower(), a.magnitude());
      case STEPS -> new Interval(op.apply(a.lower()), op.apply(a.upper()));
      case OTHER -> ALL;
    };
  }

  /** A function of two numbers, other than {@link Op#OR_ELSE}; or of one, which ignores b. */
  public static Interval of(Op op, Interval a, Interval b) {
    if (a.isEmpty() || b.isEmpty()) {
      return EMPTY;
    }
    return switch (op) {
      case MUL -> a.times(b);
      case DIV -> a.dividedBy(b);
      case POW -> power(a, b);
      case MIN -> new Interval(Math.min(a.lower(), b.lower()), Math.min(a.upper(), b.upper()));
      case MAX -> new Interval(Math.max(a.lower(), b.lower()), Math.max(a.upper(), b.upper()));
      case ATAN2 -> angle(a, b);
      case MOD -> remainder(a, b);
      case LESS -> truth(a.upper() < b.lower(), a.lower() >= b.upper());
      case LESS_EQUAL -> truth(a.upper() <= b.lower(), a.lower() > b.upper());
      case EQUAL ->
          truth(a.isPoint() && b.isPoint() && a.lower() == b.lower(), a.intersect(b).isEmpty());
      default -> of(op, a);
    };
  }

  /**
   * Whether the operation is defined and continuous on all of its operands, given its image. For a
   * function of one number, b is ignored.
   */
  static boolean isContinuous(Op op, Interval a, Interval b, Interval image) {
    return !image.isEmpty()
        && switch (op) {
          case POW ->
              isWhole(b) ? !hasPole(op, a, b) : a.lower() > 0 || (a.lower() == 0 && b.lower() > 0);
          case ATAN2 -> !meetsCut(a, b);
          case MOD -> !b.contains(0) && wholeQuotient(a, b).isPoint();
          case LESS, LESS_EQUAL, EQUAL -> image.isPoint();
          default ->
              op.trend() == Op.Trend.STEPS
                  ? image.isPoint()
                  : a.lower() >= op.domain().lower()
                      && a.upper() <= op.domain().upper()
                      && !hasPole(op, a, b);
        };
  }

  /** Whether the operands reach a point, or pass one, where the operation is infinite. */
  static boolean hasPole(Op op, Interval a, Interval b) {
    Interval domain = op.domain();
    return switch (op) {
      case DIV -> b.contains(0);
      case POW -> a.contains(0) && b.lower() < 0;
      case TAN -> mayHold(a, Math.PI / 2, Math.PI);
      default ->
          (a.lower() <= domain.lower() && op.hasPoleAt(domain.lower()))
              || (a.upper() >= domain.upper() && op.hasPoleAt(domain.upper()));
    };
  }

  /** Whether it is a function of one number with a finite value at an infinity, as exp has. */
  public static boolean isFiniteAtInfinity(Op op) {
    return op.isNamedFunction()
        && (Double.isFinite(op.apply(Double.POSITIVE_INFINITY))
            || Double.isFinite(op.apply(Double.NEGATIVE_INFINITY)));
  }

  static boolean isWhole(Interval a) {
    return a.isPoint() && a.lower() == Math.rint(a.lower());
  }

  /** The quotient of {@link Op#MOD}, which is rounded towards zero. */
  static Interval wholeQuotient(Interval a, Interval b) {
    Interval quotient = a.dividedBy(b);
    return new Interval(truncate(quotient.lower()), truncate(quotient.upper()));
  }

  private static double truncate(double x) {
    return x < 0 ? Math.ceil(x) : Math.floor(x);
  }

  private static Interval truth(boolean always, boolean never) {
    return always ? ONE : never ? ZERO : EITHER;
  }

  /** The values of a function that is least at one point and greatest at another. */
  private static Interval between(Op op, double forLeast, double forMost) {
    double least = op.apply(forLeast);
    double most = forMost == forLeast ? least : op.apply(forMost);
    return Interval.of(below(op, forLeast, least), above(op, forMost, most));
  }

  private static double below(Op op, double x, double value) {
    return lessBy(value, error(op, x, value));
  }

  private static double above(Op op, double x, double value) {
    return -lessBy(-value, error(op, x, value));
  }

  /** Values such as exp 0, log 1 and √4 are exact, and keeping them so keeps signs provable. */
  private static double error(Op op, double x, double value) {
    boolean exact =
        op == Op.SQRT
            ? Rounding.areShort(value, value) && value * value == x && !(x > 0 && x < Rounding.TINY)
            : (x == 0 && (value == 0 || value == 1)) || (x == 1 && value == 0);
    // One more unit covers the rounding of the widening itself.
    return exact ? 0 : (op.ulps() + 1) * Rounding.EPSILON;
  }

  private static double lessBy(double value, double relative) {
    double finite = Math.min(value, Double.MAX_VALUE);
    return relative == 0 ? value : finite - (Math.abs(finite) * relative + Double.MIN_NORMAL);
  }

  /** Sine or cosine, which has its crests at {@code crest} plus whole turns. */
  private static Interval wave(Op op, Interval a, double crest) {
    boolean top = !a.isPoint() && mayHold(a, crest, 2 * Math.PI);
    boolean bottom = !a.isPoint() && mayHold(a, crest + Math.PI, 2 * Math.PI);
    double least = -1;
    double most = 1;
    if (!top || !bottom) {
      double first = op.apply(a.lower());
      double last = a.isPoint() ? first : op.apply(a.upper());
      least = bottom ? -1 : Math.min(below(op, a.lower(), first), below(op, a.upper(), last));
      most = top ? 1 : Math.max(above(op, a.lower(), first), above(op, a.upper(), last));
    }
    return new Interval(Math.max(-1, least), Math.min(1, most));
  }

  /** False only if no phase + k · period lies in the interval. */
  private static boolean mayHold(Interval a, double phase, double period) {
    double from = (a.lower() - phase) / period;
    double to = (a.upper() - phase) / period;
    double slack = 4 * Rounding.EPSILON * (1 + Math.max(-from, to));
    return !(Math.ceil(from - slack) > to + slack);
  }

  private static Interval power(Interval a, Interval b) {
    if (isWhole(b)) {
      return wholePower(a, b.lower());
    }
    Interval image = positivePower(a.intersect(NON_NEGATIVE), b);
    if (a.lower() < 0 && Math.ceil(b.lower()) <= b.upper()) {
      double size = positivePower(a.negate().intersect(NON_NEGATIVE), b).upper();
      image = image.hull(new Interval(-size, size));
    }
    return image;
  }

  private static Interval wholePower(Interval a, double exponent) {
    if (exponent <= 0) {
      return exponent == 0 ? ONE : ONE.dividedBy(wholePower(a, -exponent));
    }
    Interval base = Math.rint(exponent / 2) * 2 == exponent ? a.abs() : a;
    return new Interval(signedPower(base.lower(), exponent), -signedPower(-base.upper(), exponent));
  }

  /** A lower bound on sign(x) · |x|^exponent, for a positive whole exponent. */
  private static double signedPower(double x, double exponent) {
    double size = Math.abs(x);
    if (exponent > LONGEST_PRODUCT) {
      Interval power = powerAt(size, exponent);
      return x < 0 ? -power.upper() : power.lower();
    }
    double power = x;
    for (int k = 1; k < exponent; k++) {
      power = Rounding.multiplyDown(power, size);
    }
    return power;
  }

  /** The power is monotone in each operand, so its extremes are at corners. */
  private static Interval positivePower(Interval a, Interval b) {
    if (a.isEmpty() || (a.upper() == 0 && b.upper() < 0)) {
      return EMPTY;
    }
    double forLeast = b.lower() >= 0 ? a.lower() : a.upper();
    double forMost = b.lower() >= 0 ? a.upper() : a.lower();
    Interval image =
        powerAt(forLeast, forLeast < 1 ? b.upper() : b.lower())
            .hull(powerAt(forMost, forMost < 1 ? b.lower() : b.upper()));
    return b.lower() < 0 && b.upper() > 0
        ? image
            .hull(powerAt(a.lower(), b.upper()))
            .hull(powerAt(a.upper(), b.upper()))
            .hull(powerAt(a.upper(), b.lower()))
            .hull(powerAt(a.lower(), b.lower()))
        : image;
  }

  private static Interval powerAt(double x, double exponent) {
    if (x == 1 || exponent == 0) {
      return ONE;
    }
    double value = Math.pow(x + 0.0, exponent);
    return x == 0 && exponent > 0
        ? ZERO
        : new Interval(Math.max(0, lessBy(value, LIBRARY_ERROR)), -lessBy(-value, LIBRARY_ERROR));
  }

  /** The angle jumps across the negative abscissa, and the sign of a zero ordinate is unknown. */
  private static boolean meetsCut(Interval ordinate, Interval abscissa) {
    return ordinate.contains(0) && abscissa.lower() <= 0;
  }

  private static Interval angle(Interval y, Interval x) {
    if (meetsCut(y, x)) {
      return PI.hull(PI.negate());
    }
    double least = Math.min(Math.atan2(y.lower(), x.lower()), Math.atan2(y.lower(), x.upper()));
    double most = Math.max(Math.atan2(y.lower(), x.lower()), Math.atan2(y.lower(), x.upper()));
    double first = Math.atan2(y.upper(), x.lower());
    double second = Math.atan2(y.upper(), x.upper());
    return new Interval(
        lessBy(Math.min(least, Math.min(first, second)), LIBRARY_ERROR),
        -lessBy(-Math.max(most, Math.max(first, second)), LIBRARY_ERROR));
  }

  private static Interval remainder(Interval a, Interval b) {
    double divisor = b.magnitude();
    if (divisor == 0) {
      return EMPTY;
    }
    Interval limits = a.hull(ZERO).intersect(new Interval(-divisor, divisor));
    return limits.intersect(a.minus(wholeQuotient(a, b).times(b)));
  }
}
