package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.expr.interval.Interval;

/** Where to cut a range: evenly if it is of one magnitude, and by magnitudes if it spans many. */
public final class Cuts {
  /** An unbounded range that starts beyond this is not cut again. */
  public static final double FAR = 1e12;

  /** Where to halve a range, so that round solutions do not land on cuts. */
  public static final double OFF_CENTRE = 0.49;

  /** A range spans many magnitudes if its width is so many times its distance from zero, or 1. */
  private static final double MANY = 10;

  /** A relative width is taken against at least this size. */
  public static final double LEAST_SIZE = 1e-9;

  /** Stands for the width of an unbounded range when ranges are ranked. */
  public static final double INFINITE_WIDTH = 1e30;

  private Cuts() {}

  /** The point that has about the given share of the range below it. */
  public static double at(Interval range, double share) {
    double nearest = range.abs().lower();
    double cut;
    if (range.width() <= MANY * Math.max(1, nearest)) {
      cut = range.lower() + share * range.width();
    } else {
      // Infinity counts as a finite end, chosen so that the cuts of a half line roughly square each
      // time.
      double largest = Math.min(1e300, 256 * Math.pow(1 + nearest, 3));
      double from = magnitude(finite(range.lower(), range.upper(), largest));
      double to = magnitude(finite(range.upper(), range.lower(), largest));
      double between = from + share * (to - from);
      cut = Math.copySign(Math.expm1(Math.abs(between)), between);
    }
    return Math.max(range.lower(), Math.min(range.upper(), cut));
  }

  /** The end of the k-th of so many slices of a range, from 0 for its lower end. */
  public static double between(Interval range, int k, int slices) {
    return k == 0 ? range.lower() : k == slices ? range.upper() : at(range, (double) k / slices);
  }

  private static double finite(double end, double otherEnd, double largest) {
    double other = Math.abs(otherEnd) < Double.MAX_VALUE ? Math.abs(otherEnd) : 0;
    return Math.abs(end) < Double.MAX_VALUE ? end : Math.copySign(Math.max(largest, other), end);
  }

  private static double magnitude(double x) {
    return Math.copySign(Math.log1p(Math.abs(x)), x);
  }

  /** How much a range stands to gain from a cut: its width beside its distance from zero, or 1. */
  public static double spread(Interval range) {
    return (range.isBounded() ? range.width() : INFINITE_WIDTH) / Math.max(1, range.abs().lower());
  }

  /** A range's width beside its own size: at most 2, and 0 for a point. */
  public static double relativeWidth(Interval range) {
    return range.isBounded() ? range.width() / Math.max(LEAST_SIZE, range.magnitude()) : 2;
  }
}
