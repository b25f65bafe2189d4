package dev.gapzero.kernel.source;

import dev.gapzero.expr.Op;

/** How far off a function may be on the compiled backends. */
public final class Accuracy {
  private Accuracy() {}

  /**
   * The bound in units in the last place that the OpenCL C specification sets for doubles, or 4
   * where that is less. It also covers {@code kernels/elementary.h}, the C library (glibc lists
   * known errors of at most 2 for these functions, and 5 for erfc), and the host, which computes
   * the constants.
   */
  public static double ulps(Op function) {
    return switch (function) {
      case POW, ERF, ERFC -> 16;
      case ATAN2 -> 6;
      case TAN, ATAN, TANH, ATANH -> 5;
      default -> 4;
    };
  }
}
