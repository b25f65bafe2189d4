package dev.gapzero.linalg;

import java.util.Arrays;

/** Arithmetic on whole vectors. NaN in an entry gives NaN. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double length(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** The Euclidean length of a - b. */
  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(sum);
  }

  public static double absoluteSum(double[] a) {
    double sum = 0;
    for (double entry : a) {
      sum += Math.abs(entry);
    }
    return sum;
  }

  /** The largest absolute entry. */
  public static double largest(double[] a) {
    double largest = 0;
    for (double entry : a) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  /** The largest absolute entry, with each divided by its own size. */
  public static double largestRelative(double[] a, double[] sizes) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      largest = Math.max(largest, Math.abs(a[i]) / sizes[i]);
    }
    return largest;
  }

  public static boolean isFinite(double[] a) {
    for (double entry : a) {
      if (!Double.isFinite(entry)) {
        return false;
      }
    }
    return true;
  }

  /** Overwrites the entries that are infinite or NaN with zero, and returns the array. */
  public static double[] zeroNonFinite(double[] a) {
    for (int i = 0; i < a.length; i++) {
      a[i] = Double.isFinite(a[i]) ? a[i] : 0;
    }
    return a;
  }

  public static double[] filled(int size, double value) {
    double[] a = new double[size];
    Arrays.fill(a, value);
    return a;
  }

  /** t·a, as a new array. */
  public static double[] times(double t, double[] a) {
    return along(new double[a.length], t, a);
  }

  /** x + t·d, as a new array. */
  public static double[] along(double[] x, double t, double[] d) {
    double[] sum = new double[x.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = x[i] + t * d[i];
    }
    return sum;
  }

  /**
   * A point between a and b, at an irrational share of the way so that it meets no regular grid.
   */
  public static double[] between(double[] a, double[] b) {
    return along(a, Math.sqrt(0.5), difference(b, a));
  }

  /** a - b, as a new array. */
  public static double[] difference(double[] a, double[] b) {
    return along(a, -1, b);
  }

  /** The entries of a, and then those of b. */
  public static double[] join(double[] a, double[] b) {
    double[] both = Arrays.copyOf(a, a.length + b.length);
    System.arraycopy(b, 0, both, a.length, b.length);
    return both;
  }
}
