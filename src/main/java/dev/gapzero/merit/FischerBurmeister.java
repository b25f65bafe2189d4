package dev.gapzero.merit;

import dev.gapzero.expr.Expr;

/**
 * The Fischer–Burmeister function φ(a, b) = a + b - √(a² + b²), which has the sign of min(a, b) and
 * is smooth but at the origin. Where a + b is positive that difference cancels, so it is computed
 * as 2ab / (a + b + √(a² + b²)).
 *
 * <p>The static methods work on numbers. An instance is the same function as formulas, for kernels.
 */
public record FischerBurmeister(Expr a, Expr b, Expr root) {
  /** The smoothing is added under the root. If it is positive, the slopes exist at the origin. */
  public static FischerBurmeister of(Expr a, Expr b, double smoothing) {
    return new FischerBurmeister(a, b, a.square().plus(b.square()).plus(smoothing).sqrt());
  }

  public Expr value() {
    Expr sum = a.plus(b);
    return sum.atMost(0).choose(sum.minus(root), a.times(b).times(2).dividedBy(sum.plus(root)));
  }

  /** Here a may be +∞, as the distance to a bound that is absent. */
  public static double value(double a, double b) {
    if (a == Double.POSITIVE_INFINITY) {
      return b;
    }
    double root = Math.sqrt(a * a + b * b);
    if (root == Double.POSITIVE_INFINITY) {
      return Math.min(a, b);
    }
    return a + b > 0 ? 2 * a * b / (a + b + root) : a + b - root;
  }

  /** The derivative by one argument, which is {@link #a} or {@link #b}. */
  public Expr slope(Expr argument) {
    return argument.times(root.graph().constant(1).dividedBy(root)).negate().plus(1);
  }

  /** The derivative by the first argument; at the origin, its limit along a = b. */
  public static double slope(double a, double b) {
    double root = Math.sqrt(a * a + b * b);
    if (root == Double.POSITIVE_INFINITY) {
      return a < b ? 1 : 0;
    }
    return root == 0 ? 1 - Math.sqrt(0.5) : 1 - a / root;
  }
}
