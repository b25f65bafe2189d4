package dev.gapzero.expr.interval;

/**
 * A sum of products of intervals, for loops that should make no objects. Bounded terms are added in
 * plain floating point, without branches, beside a running bound on the error.
 */
public final class IntervalSum {
  /** Products below this cannot overflow in a sum. */
  private static final double LARGEST = 1e290;

  private double lower;
  private double upper;

  /**
   * For each end, the sizes of all results that were rounded to nearest, and room for underflow.
   */
  private double lowerSizes;

  private double upperSizes;

  /** Adds [a, b] · [c, d]. */
  IntervalSum add(double a, double b, double c, double d) {
    double least = Math.min(Math.min(a * c, a * d), Math.min(b * c, b * d));
    double most = Math.max(Math.max(a * c, a * d), Math.max(b * c, b * d));
    double size = Math.max(most, -least);
    if (size < LARGEST && size > Rounding.TINY && Math.max(upper, -lower) < LARGEST) {
      lower += least;
      upper += most;
      lowerSizes += Math.abs(least) + Math.abs(lower) + Double.MIN_NORMAL;
      upperSizes += Math.abs(most) + Math.abs(upper) + Double.MIN_NORMAL;
    } else {
      lower = Rounding.addDown(lower, Interval.leastProduct(a, b, c, d));
      upper = Rounding.addUp(upper, -Interval.leastProduct(-b, -a, c, d));
    }
    return this;
  }

  public IntervalSum add(double factor, Interval term) {
    return add(factor, factor, term.lower(), term.upper());
  }

  public IntervalSum add(Interval factor, Interval term) {
    return add(factor.lower(), factor.upper(), term.lower(), term.upper());
  }

  /**
   * An operation errs by half of {@link Rounding#EPSILON}; the rest covers the sizes' own errors.
   */
  public Interval total() {
    return new Interval(
        Rounding.addDown(lower, -lowerSizes * Rounding.EPSILON),
        Rounding.addUp(upper, upperSizes * Rounding.EPSILON));
  }
}
