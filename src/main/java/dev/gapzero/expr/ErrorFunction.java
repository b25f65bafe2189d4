package dev.gapzero.expr;

/** erf and erfc, which the JDK lacks. Each is within 8 units in the last place. */
final class ErrorFunction {
  /** Below this the power series serves, and above it the trapezoidal rule. */
  private static final double SWITCH = 0.5;

  /** The rule's relative error is about exp(-π² / h²), which is 7e-18 for this step h. */
  private static final double STEP = 0.5;

  /** From here on erfc is less than the least double. */
  private static final double UNDERFLOW = 27.3;

  private static final int TERMS = 13;

  /** (-1)ⁿ / (n! (2n + 1)). */
  private static final double[] SERIES = new double[TERMS + 1];

  /** exp(-k²h²). */
  private static final double[] WEIGHTS = new double[TERMS + 1];

  private static final double TWO_OVER_ROOT_PI = 1.1283791670955126;

  static {
    double factorial = 1;
    for (int n = 0; n <= TERMS; factorial *= - ++n) {
      SERIES[n] = 1 / (factorial * (2 * n + 1));
      WEIGHTS[n] = Math.exp(-n * n * STEP * STEP);
    }
  }

  private ErrorFunction() {}

  static double erf(double x) {
    return Math.abs(x) < SWITCH ? series(x) : Math.copySign(1 - tail(Math.abs(x)), x);
  }

  static double erfc(double x) {
    return Math.abs(x) < SWITCH ? 1 - series(x) : x > 0 ? tail(x) : 2 - tail(-x);
  }

  private static double series(double x) {
    double sum = 0;
    for (int n = TERMS; n >= 0; n--) {
      sum = sum * (x * x) + SERIES[n];
    }
    return TWO_OVER_ROOT_PI * sum * x;
  }

  /**
   * The trapezoidal rule on erfc x = (x / π) exp(-x²) ∫ exp(-t²) / (t² + x²) dt, less the residue
   * at the poles ±ix where they are near the axis. All terms of the sum are positive.
   */
  private static double tail(double x) {
    if (x > UNDERFLOW) {
      return 0;
    }
    double sum = 0;
    for (int k = TERMS; k > 0; k--) {
      sum += WEIGHTS[k] / (k * k * STEP * STEP + x * x);
    }
    double integral = (0.5 / x + x * sum) * (2 * STEP / Math.PI);
    // The square of the leading bits is exact, so the exponential's argument is not rounded.
    double leading = (float) x;
    double value =
        integral * Math.exp((leading - x) * (leading + x)) * Math.exp(-leading * leading);
    return x < Math.PI / STEP ? value - 2 / Math.expm1(2 * Math.PI / STEP * x) : value;
  }
}
