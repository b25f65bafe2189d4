package dev.gapzero.kernel;

/**
 * Points in struct-of-arrays layout: entry {@code row} of point {@code k} is {@code data()[row *
 * stride() + k]}. Entries past {@link #size()} are padding, which kernels may read and overwrite.
 */
public final class Batch {
  /** A whole number of vectors on every machine, so that kernels need no tail loop. */
  public static final int ALIGNMENT = 32;

  private final int rows;
  private int size;
  private int stride;
  private double[] data = {};

  public Batch(int rows, int size) {
    this.rows = rows;
    resize(size);
  }

  /** An odd number of alignment units keeps the rows from falling on the same cache sets. */
  public static int strideFor(int points) {
    return ((points + ALIGNMENT - 1) / ALIGNMENT | 1) * ALIGNMENT;
  }

  /** Rounds up to a positive multiple of the alignment. */
  public static int aligned(int points) {
    return (Math.max(0, points - 1) / ALIGNMENT + 1) * ALIGNMENT;
  }

  public int rows() {
    return rows;
  }

  public int size() {
    return size;
  }

  public int stride() {
    return stride;
  }

  public double[] data() {
    return data;
  }

  /** Sets the number of points, keeping those there are. Growing may change data and stride. */
  public void resize(int points) {
    if (points > stride) {
      int wider = strideFor(Math.max(points, 2 * stride));
      double[] moved = new double[Math.multiplyExact(rows, wider)];
      for (int row = 0; row < rows; row++) {
        System.arraycopy(data, row * stride, moved, row * wider, size);
      }
      data = moved;
      stride = wider;
    }
    size = points;
  }

  public double get(int row, int point) {
    return data[row * stride + point];
  }

  public void set(int row, int point, double value) {
    data[row * stride + point] = value;
  }

  /** Copies a point's first {@code into.length} entries out. */
  public void getPoint(int point, double[] into) {
    for (int row = 0; row < into.length; row++) {
      into[row] = data[row * stride + point];
    }
  }

  /** Overwrites a point's first {@code values.length} entries. */
  public void setPoint(int point, double[] values) {
    for (int row = 0; row < values.length; row++) {
      data[row * stride + point] = values[row];
    }
  }

  public void add(double[] values) {
    resize(size + 1);
    setPoint(size - 1, values);
  }
}
