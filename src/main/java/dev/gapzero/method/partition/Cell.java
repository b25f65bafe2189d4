package dev.gapzero.method.partition;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.search.SamplingBox;

/**
 * A box of DIRECT's partition of the unit cube. Side i has the length 3^-cuts[i].
 *
 * <p>A centre differs from its parent's in one coordinate at most, so it shares the parent's array
 * until the cell has children that are divided in turn. Most cells never do.
 */
final class Cell {
  /** One more cut would be lost in the rounding of the centre. */
  static final int MOST_CUTS = 32;

  private static final double[] SIDES = new double[MOST_CUTS + 2];

  static {
    for (int cuts = 0; cuts < SIDES.length; cuts++) {
      SIDES[cuts] = Math.pow(3, -cuts);
    }
  }

  private final byte[] cuts;
  private final int level;
  private final double value;

  /** The centre is {@code shared}, but for the side {@code moved} if that is not -1. */
  private double[] shared;

  private int moved;
  private final double coordinate;

  private Cell(
      double[] shared, int moved, double coordinate, byte[] cuts, int level, double value) {
    this.shared = shared;
    this.moved = moved;
    this.coordinate = coordinate;
    this.cuts = cuts;
    this.level = level;
    this.value = value;
  }

  /** The unit cube, with the merit value at its centre. */
  static Cell whole(int n, double value) {
    return new Cell(Vectors.filled(n, 0.5), -1, 0, new byte[n], 0, value);
  }

  /** A piece of this cell, whose centre is shifted along a side, or not at all if that is -1. */
  Cell piece(int side, double shift, byte[] pieceCuts, int pieceLevel, double pieceValue) {
    double[] centre = centre();
    return new Cell(
        centre, side, side < 0 ? 0 : centre[side] + shift, pieceCuts, pieceLevel, pieceValue);
  }

  double centre(int i) {
    return i == moved ? coordinate : shared[i];
  }

  double[] centre() {
    if (moved >= 0) {
      shared = shared.clone();
      shared[moved] = coordinate;
      moved = -1;
    }
    return shared;
  }

  byte[] cuts() {
    return cuts;
  }

  /** The number of cuts in all. Only longest sides are cut, so this fixes the size. */
  int level() {
    return level;
  }

  /** The merit value at the centre. */
  double value() {
    return value;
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
    double[] point = new double[cuts.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = window.at(i, centre(i) + sides * side(cuts[i]));
    }
    return point;
  }

  /** The lengths of its sides in the window's units. */
  double[] widths(SamplingBox window) {
    double[] widths = new double[cuts.length];
    for (int i = 0; i < widths.length; i++) {
      widths[i] = side(cuts[i]) * window.width(i);
    }
    return widths;
  }
}
