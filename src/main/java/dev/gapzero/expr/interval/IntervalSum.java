package dev.gapzero.expr.interval;

/** A sum of products of intervals, rounded outward, for loops that should make no objects. */
public final class IntervalSum {
  private double lower;
  private double upper;

  /** Adds [a, b] · [c, d]. */
  IntervalSum add(double a, double b, double c, double d) {
    lower = Rounding.addDown(lower, Interval.leastProduct(a, b, c, d));
    upper = Rounding.addUp(upper, -Interval.leastProduct(-b, -a, c, d));
    return this;
  }

  public IntervalSum add(double factor, Interval term) {
    return add(factor, factor, term.lower(), term.upper());
  }

  public IntervalSum add(Interval factor, Interval term) {
    return add(factor.lower(), factor.upper(), term.lower(), term.upper());
  }

  public Interval total() {
    return new Interval(lower, upper);
  }
}
