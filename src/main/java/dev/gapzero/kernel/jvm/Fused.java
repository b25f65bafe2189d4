package dev.gapzero.kernel.jvm;

import dev.gapzero.base.Processor;

/** A multiply-add that is fused where the processor can. */
final class Fused {
  static final boolean IN_HARDWARE = Processor.FUSES;

  private Fused() {}

  static double fma(double a, double b, double c) {
    return Processor.fma(a, b, c);
  }
}
