package dev.gapzero.method.partition;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.search.SamplingBox;
import org.jspecify.annotations.Nullable;

/** The shape that all boxes have after the same number of halvings of their longest side. */
final class BoxShape {
  /** The middle of a shorter side would be lost in rounding. */
  private static final double SHORTEST = 0x1p-51;

  /** As shares of the window's sides. */
  final double[] sides;

  /** In the model's units, which also say which side is the longest. */
  final double diameter;

  final int longest;
  private final SamplingBox window;
  private @Nullable BoxShape half;

  private BoxShape(SamplingBox window, double[] sides) {
    this.window = window;
    this.sides = sides;
    double squares = 0;
    int most = 0;
    for (int i = 0; i < sides.length; i++) {
      squares += length(i) * length(i);
      most = length(i) > length(most) ? i : most;
    }
    diameter = Math.sqrt(squares);
    longest = most;
  }

  static BoxShape whole(SamplingBox window) {
    return new BoxShape(window, Vectors.filled(window.size(), 1));
  }

  private double length(int i) {
    return sides[i] * window.width(i);
  }

  boolean canBeHalved() {
    return sides[longest] > SHORTEST && length(longest) > 0;
  }

  BoxShape half() {
    if (half == null) {
      double[] shorter = sides.clone();
      shorter[longest] /= 2;
      half = new BoxShape(window, shorter);
    }
    return half;
  }
}
