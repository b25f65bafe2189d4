package dev.gapzero.kernel.jvm;

import static java.lang.Math.fma;

import dev.gapzero.expr.Op;

/**
 * Sine, cosine, exponential, logarithm and power, as plain loops.
 *
 * <p>Each is a range reduction and a Chebyshev fit, without branches. The Vector API's own
 * functions would not do: their last digit changes when the JIT compiles them, and under AVX2 its
 * {@code pow} allocates. A loop that meets an argument beyond its range raises a flag in the
 * memory, and {@link #repair} then has {@link Op} do those points again.
 */
class Elementary {
  /** Adding this rounds to a whole number, which then stands in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  /** π as the sum of three doubles. */
  static final double PI_0 = 0x1.921fb54442d18p1;

  static final double PI_1 = 0x1.1a62633145c07p-53;
  static final double PI_2 = -0x1.f1976b7ed8fbcp-109;

  private static final double LARGEST_ANGLE = 0x1p30;

  /** Closer to its peak, the fit might pass 1, or miss it at cos 0. */
  private static final double LARGEST_SINE = 1 - 1e-14;

  /** One test covers both limits: r² + ANGLE_WEIGHT x² must not pass this, for x reduced to r. */
  static final double LARGEST_SQUARE = (Math.PI / 2 - 1e-6) * (Math.PI / 2 - 1e-6);

  static final double ANGLE_WEIGHT = 4 / (LARGEST_ANGLE * LARGEST_ANGLE);

  /** The high part has 32 bits, so that its product with an exponent is exact. */
  static final double LOG_2_HIGH = 0x1.62e42feep-1;

  static final double LOG_2_LOW = 0x1.a39ef35793c76p-33;
  static final double LOG_2 = LOG_2_HIGH + LOG_2_LOW;

  /** Up to here, the exponential and its reciprocal are normal numbers. */
  static final double LARGEST_LOGARITHM = 708;

  /** The logarithm has about 55 good bits, and a power's error grows with its exponent. */
  static final double LARGEST_EXPONENT = 16;

  static final long ONE = Double.doubleToRawLongBits(1);
  static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
  static final long FRACTION = (1L << 52) - 1;
  static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);

  // sin r = r + r³ S(r²) for |r| ≤ π/2
  static final double S0 = -0.16666666666666666;
  static final double S1 = 0.008333333333333316;
  static final double S2 = -0.00019841269841254971;
  static final double S3 = 2.755731921916275e-06;
  static final double S4 = -2.5052107616935044e-08;
  static final double S5 = 1.605897730850011e-10;
  static final double S6 = -7.643970170240761e-13;
  static final double S7 = 2.7314431889670642e-15;

  // exp r = 1 + r + r² E(r) for |r| ≤ (log 2)/2
  static final double E0 = 0.5000000000000001;
  static final double E1 = 0.16666666666666669;
  static final double E2 = 0.041666666666623824;
  static final double E3 = 0.008333333333330039;
  static final double E4 = 0.0013888888917367081;
  static final double E5 = 0.00019841269863171557;
  static final double E6 = 2.4801521057868204e-05;
  static final double E7 = 2.7557268276905696e-06;
  static final double E8 = 2.7620201591031547e-07;
  static final double E9 = 2.5100472505694996e-08;

  // log (1 + f) = f - s (f - s² L(s²)) with s = f/(2 + f), for 1 + f between √½ and √2
  static final double L0 = 0.666666666666667;
  static final double L1 = 0.39999999999899444;
  static final double L2 = 0.2857142862600327;
  static final double L3 = 0.22222211130259878;
  static final double L4 = 0.18182889455674947;
  static final double L5 = 0.15331710618210773;
  static final double L6 = 0.14616585424888623;

  static void sine(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    double w2 = w[pass.weight() + 2];
    boolean ordinary = true;
    for (int i = from; i < to; i++) {
      double x = fma(m[a + i], w0, w1);
      double rounded = fma(x, 1 / Math.PI, w2) + ROUNDER;
      double k = rounded - ROUNDER - w2;
      double r = fma(k, -PI_2, fma(k, -PI_1, fma(k, -PI_0, x)));
      double z = r * r;
      ordinary &= fma(x * ANGLE_WEIGHT, x, z) <= LARGEST_SQUARE;
      double fit = fma(fma(fma(fma(z, S7, S6), z, S5), z, S4), z, S3);
      fit = fma(fma(fma(fit, z, S2), z, S1), z, S0);
      m[t + i] = number(bits(fma(fit, z * r, r)) ^ (bits(rounded) << 63));
    }
    m[BlockLayout.FLAG] += ordinary ? 0 : 1;
  }

  static void exponential(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    int bMask = pass.mask(1);
    boolean ordinary = true;
    for (int i = from; i < to; i++) {
      double x = m[a + i];
      ordinary &= Math.abs(x) <= LARGEST_LOGARITHM;
      double rounded = fma(x, 1 / LOG_2, ROUNDER);
      double k = rounded - ROUNDER;
      double r = fma(k, -LOG_2_HIGH, x) + fma(k, -LOG_2_LOW, m[b + (i & bMask)]);
      double fit = fma(fma(fma(fma(r, E9, E8), r, E7), r, E6), r, E5);
      fit = fma(fma(fma(fma(fit, r, E4), r, E3), r, E2), r, E1);
      fit = fma(fma(fma(fit, r, E0), r, 1), r, 1);
      m[t + i] = number(bits(fit) + (bits(rounded) << 52));
    }
    m[BlockLayout.FLAG] += ordinary ? 0 : 1;
  }

  static void splitFraction(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int aMask = pass.mask(0);
    int b = pass.operands()[1];
    int c = pass.operands()[2];
    boolean ordinary = true;
    for (int i = from; i < to; i++) {
      double x = m[a + (i & aMask)];
      ordinary &= isNormalAndPositive(x);
      long shifted = bits(x) + (ONE - ROOT_HALF);
      m[t + i] = number((shifted >>> 52) | ROUNDER_BITS) - (ROUNDER + 1023);
      double f = number((shifted & FRACTION) + ROOT_HALF) - 1;
      m[b + i] = f;
      m[c + i] = f / (f + 2);
    }
    m[BlockLayout.FLAG] += ordinary ? 0 : 1;
  }

  static void logarithm(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    int c = pass.operands()[2];
    int cMask = pass.mask(2);
    boolean ordinary = true;
    for (int i = from; i < to; i++) {
      double y = m[c + (i & cMask)];
      ordinary &= Math.abs(y) <= LARGEST_EXPONENT;
      double twos = m[t + i];
      double f = m[a + i];
      double s = m[b + i];
      double z = s * s;
      double fit = fma(fma(fma(fma(z, L6, L5), z, L4), z, L3), z, L2);
      fit = fma(fma(fit, z, L1), z, L0);
      double rest = fma(fit * z - f, s, twos * LOG_2_LOW);
      double whole = twos * LOG_2_HIGH;
      double high = whole + f + rest;
      double low = whole - high + f + rest;
      m[t + i] = y * high;
      m[a + i] = fma(y, low, fma(y, high, -(y * high)));
    }
    m[BlockLayout.FLAG] += ordinary ? 0 : 1;
  }

  /** For a power, the third operand is the logarithm of the result. */
  static void repair(Pass pass, double[] w, double[] m, int from, int to) {
    if (m[BlockLayout.FLAG] == 0) {
      return;
    }
    m[BlockLayout.FLAG] = 0;
    Op op = pass.op();
    int t = pass.target();
    int[] rows = pass.operands();
    for (int i = from; i < to; i++) {
      double x = m[rows[0] + (i & pass.mask(0))];
      if (op == Op.POW) {
        double y = m[rows[1] + (i & pass.mask(1))];
        if (!(isNormalAndPositive(x)
            && Math.abs(y) <= LARGEST_EXPONENT
            && Math.abs(m[rows[2] + i]) <= LARGEST_LOGARITHM)) {
          m[t + i] = op.apply(x, y);
        }
      } else if (op == Op.SIN || op == Op.COS) {
        double angle = fma(x, w[pass.weight()], w[pass.weight() + 1]);
        if (Math.abs(angle) > LARGEST_ANGLE || Math.abs(m[t + i]) > LARGEST_SINE) {
          m[t + i] = op.apply(angle);
        }
      } else if (!(op == Op.LOG ? isNormalAndPositive(x) : Math.abs(x) <= LARGEST_LOGARITHM)) {
        m[t + i] = op.apply(x);
      }
    }
  }

  private static boolean isNormalAndPositive(double x) {
    return x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE;
  }

  static long bits(double x) {
    return Double.doubleToRawLongBits(x);
  }

  private static double number(long bits) {
    return Double.longBitsToDouble(bits);
  }
}
