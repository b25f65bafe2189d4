package dev.gapzero.verify;

/**
 * How accurate a solution must be.
 *
 * @param value the most for the backward error, the forward error and the absolute residual
 * @param isGiven whether the user chose it. If not, the absolute residual may exceed it where
 *     rounding allows nothing better.
 */
public record Tolerance(double value, boolean isGiven) {
  /** A row's rounding error is at most about this share of the size of its terms. */
  public static final double ROUNDING = 4 * Math.ulp(1.0);

  /** The most that a row may miss by, as a share of the size of its terms. */
  public double relative() {
    return Math.max(value, ROUNDING);
  }
}
