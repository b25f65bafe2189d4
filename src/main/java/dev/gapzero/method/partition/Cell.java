package dev.gapzero.method.partition;

import dev.gapzero.method.search.SamplingBox;

/**
 * A box of DIRECT's partition of the unit cube. Side i has the length 3^-cuts[i].
 *
 * @param level the number of cuts in all; only longest sides are cut, so this fixes the size
 * @param value the merit value at the centre
 */
record Cell(double[] centre, byte[] cuts, int level, double value) {
  /** One more cut would be lost in the rounding of the centre. */
  static final int MOST_CUTS = 32;

  private static final double[] SIDES = new double[MOST_CUTS + 2];

  static {
    for (int cuts = 0; cuts < SIDES.length; cuts++) {
      SIDES[cuts] = Math.pow(3, -cuts);
    }
  }

  static double side(int cuts) {
    return SIDES[cuts];
  }

  /** The distance from the centre to a corner, at a level of the unit cube in n dimensions. */
  static double radius(int level, int n) {
    int shorter = level % n;
    return side(level / n) / 2 * Math.sqrt(n - shorter + shorter / 9.0);
  }

  int longestSides() {
    return cuts.length - level % cuts.length;
  }

  /** The point of the window at so many of the cell's sides from its centre; ½ is a corner. */
  double[] point(SamplingBox window, double sides) {
    double[] point = new double[centre.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = window.at(i, centre[i] + sides * side(cuts[i]));
    }
    return point;
  }

  /** The lengths of its sides in the window's units. */
  double[] widths(SamplingBox window) {
    double[] widths = new double[centre.length];
    for (int i = 0; i < widths.length; i++) {
      widths[i] = side(cuts[i]) * window.width(i);
    }
    return widths;
  }
}
