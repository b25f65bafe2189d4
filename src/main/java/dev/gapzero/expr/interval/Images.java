package dev.gapzero.expr.interval;

import static dev.gapzero.expr.interval.Interval.ALL;
import static dev.gapzero.expr.interval.Interval.EMPTY;
import static dev.gapzero.expr.interval.Interval.NON_NEGATIVE;
import static dev.gapzero.expr.interval.Interval.ONE;
import static dev.gapzero.expr.interval.Interval.PI;
import static dev.gapzero.expr.interval.Interval.UNIT;
import static dev.gapzero.expr.interval.Interval.ZERO;

import dev.gapzero.expr.Op;

/** Encloses the values that one operation takes on those operands where it is defined. */
public final class Images {
  /** {@link Math} promises 2.5 units in the last place or better for each function used here. */
  private static final double LIBRARY_ERROR = 4 * Rounding.EPSILON;

  /** The inverse hyperbolic functions and the error functions take several roundings. */
  private static final double COMPOSITE_ERROR = 16 * Rounding.EPSILON;

  private static final int LONGEST_PRODUCT = 8;
  private static final Interval FROM_ONE = new Interval(1, Double.POSITIVE_INFINITY);
  private static final Interval FROM_MINUS_ONE = new Interval(-1, Double.POSITIVE_INFINITY);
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
      case FLOOR -> new Interval(Math.floor(a.lower()), Math.floor(a.upper()));
      case SQRT -> rising(op, a.intersect(NON_NEGATIVE)).intersect(NON_NEGATIVE);
      case EXP -> rising(op, a).intersect(NON_NEGATIVE);
      case LOG, LOG10 -> a.upper() > 0 ? rising(op, a.intersect(NON_NEGATIVE)) : EMPTY;
      case SIN -> wave(op, a, Math.PI / 2);
      case COS -> wave(op, a, 0);
      case TAN -> hasPole(op, a, a) ? ALL : rising(op, a);
      case ASIN -> rising(op, a.intersect(UNIT));
      case ATANH -> a.lower() < 1 && a.upper() > -1 ? rising(op, a.intersect(UNIT)) : EMPTY;
      case ACOS -> {
        Interval inside = a.intersect(UNIT);
        yield Interval.of(below(op, inside.upper()), above(op, inside.lower()));
      }
      case ATAN, SINH, ASINH -> rising(op, a);
      case TANH -> rising(op, a).intersect(UNIT);
      case COSH -> rising(op, a.abs()).intersect(FROM_ONE);
      case ACOSH -> rising(op, a.intersect(FROM_ONE));
      case EXPM1 -> rising(op, a).intersect(FROM_MINUS_ONE);
      case LOG1P -> a.upper() > -1 ? rising(op, a.intersect(FROM_MINUS_ONE)) : EMPTY;
      case ERF -> rising(op, a).intersect(UNIT);
      case ERFC -> Interval.of(below(op, a.upper()), above(op, a.lower())).intersect(UNIT.plus(1));
      default -> throw new IllegalArgumentException(op + " is not a function of one number");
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
          case DIV, TAN, ATANH, LOG, LOG10, LOG1P -> !hasPole(op, a, b);
          case SQRT -> a.lower() >= 0;
          case ASIN, ACOS -> a.magnitude() <= 1;
          case ACOSH -> a.lower() >= 1;
          case POW ->
              isWhole(b) ? !hasPole(op, a, b) : a.lower() > 0 || (a.lower() == 0 && b.lower() > 0);
          case ATAN2 -> !meetsCut(a, b);
          case MOD -> !b.contains(0) && wholeQuotient(a, b).isPoint();
          case FLOOR, LESS, LESS_EQUAL, EQUAL -> image.isPoint();
          default -> true;
        };
  }

  /** Whether the operands reach a point, or pass one, where the operation is infinite. */
  static boolean hasPole(Op op, Interval a, Interval b) {
    return switch (op) {
      case DIV -> b.contains(0);
      case LOG, LOG10 -> a.lower() <= 0;
      case LOG1P -> a.lower() <= -1;
      case POW -> a.contains(0) && b.lower() < 0;
      case ATANH -> a.magnitude() >= 1;
      case TAN -> mayHold(a, Math.PI / 2, Math.PI);
      default -> false;
    };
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

  private static Interval rising(Op op, Interval a) {
    return a.isPoint()
        ? at(op, a.lower())
        : Interval.of(below(op, a.lower()), above(op, a.upper()));
  }

  private static Interval at(Op op, double x) {
    double value = op.apply(x);
    double error = error(op, x, value);
    return Interval.of(lessBy(value, error), -lessBy(-value, error));
  }

  private static double below(Op op, double x) {
    double value = op.apply(x);
    return lessBy(value, error(op, x, value));
  }

  private static double above(Op op, double x) {
    double value = op.apply(x);
    return -lessBy(-value, error(op, x, value));
  }

  /** Values such as exp 0, log 1 and √4 are exact, and keeping them so keeps signs provable. */
  private static double error(Op op, double x, double value) {
    boolean exact =
        op == Op.SQRT
            ? Rounding.areShort(value, value) && value * value == x && !(x > 0 && x < Rounding.TINY)
            : (x == 0 && (value == 0 || value == 1)) || (x == 1 && value == 0);
    if (exact) {
      return 0;
    }
    return switch (op) {
      case ASINH, ACOSH, ATANH, ERF, ERFC -> COMPOSITE_ERROR;
      default -> LIBRARY_ERROR;
    };
  }

  private static double lessBy(double value, double relative) {
    double finite = Math.min(value, Double.MAX_VALUE);
    return relative == 0 ? value : finite - (Math.abs(finite) * relative + Double.MIN_NORMAL);
  }

  /** Sine or cosine, which has its crests at {@code crest} plus whole turns. */
  private static Interval wave(Op op, Interval a, double crest) {
    if (a.isPoint()) {
      return at(op, a.lower()).intersect(UNIT);
    }
    boolean top = mayHold(a, crest, 2 * Math.PI);
    boolean bottom = mayHold(a, crest + Math.PI, 2 * Math.PI);
    if (top && bottom) {
      return UNIT;
    }
    Interval ends = at(op, a.lower()).hull(at(op, a.upper())).intersect(UNIT);
    return new Interval(bottom ? -1 : ends.lower(), top ? 1 : ends.upper());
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
