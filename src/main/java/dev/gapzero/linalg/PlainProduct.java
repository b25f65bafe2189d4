package dev.gapzero.linalg;

import static dev.gapzero.base.Processor.fma;

/** The block product in scalar code, on tiles of 4 × 3 entries that stay in registers. */
final class PlainProduct implements BlockProduct {
  static final PlainProduct INSTANCE = new PlainProduct();

  private PlainProduct() {}

  @Override
  public void add(
      double[] a, int stride, int i0, int i1, int j0, int j1, int k0, int k1, boolean upper) {
    int i = i0;
    for (; i + 4 <= i1 && k1 - k0 > 2; i += 4) {
      int j = upper ? Math.max(i, j0) : j0;
      for (; j + 3 <= j1; j += 3) {
        tile(a, stride, i * stride, j, k0, k1);
      }
      for (; j < j1; j++) {
        column(a, stride, i * stride, j, k0, k1);
      }
    }
    for (; i < i1; i++) {
      row(a, stride, i * stride, upper ? Math.max(i, j0) : j0, j1, k0, k1);
    }
  }

  private static void row(double[] a, int stride, int row, int j0, int j1, int k0, int k1) {
    for (int k = k0; k < k1; k++) {
      double factor = a[row + k];
      if (factor != 0) {
        int pivotRow = k * stride;
        for (int j = j0; j < j1; j++) {
          a[row + j] = fma(factor, a[pivotRow + j], a[row + j]);
        }
      }
    }
  }

  private static void column(double[] a, int stride, int p, int j, int k0, int k1) {
    int q = p + stride;
    int r = q + stride;
    int s = r + stride;
    double p0 = a[p + j];
    double q0 = a[q + j];
    double r0 = a[r + j];
    double s0 = a[s + j];
    for (int k = k0, at = k0 * stride + j; k < k1; k++, at += stride) {
      double u = a[at];
      p0 = fma(a[p + k], u, p0);
      q0 = fma(a[q + k], u, q0);
      r0 = fma(a[r + k], u, r0);
      s0 = fma(a[s + k], u, s0);
    }
    a[p + j] = p0;
    a[q + j] = q0;
    a[r + j] = r0;
    a[s + j] = s0;
  }

  private static void tile(double[] a, int stride, int p, int j, int k0, int k1) {
    int q = p + stride;
    int r = q + stride;
    int s = r + stride;
    double p0 = a[p + j];
    double p1 = a[p + j + 1];
    double p2 = a[p + j + 2];
    double q0 = a[q + j];
    double q1 = a[q + j + 1];
    double q2 = a[q + j + 2];
    double r0 = a[r + j];
    double r1 = a[r + j + 1];
    double r2 = a[r + j + 2];
    double s0 = a[s + j];
    double s1 = a[s + j + 1];
    double s2 = a[s + j + 2];
    for (int k = k0, at = k0 * stride + j; k < k1; k++, at += stride) {
      double u0 = a[at];
      double u1 = a[at + 1];
      double u2 = a[at + 2];
      double factor = a[p + k];
      p0 = fma(factor, u0, p0);
      p1 = fma(factor, u1, p1);
      p2 = fma(factor, u2, p2);
      factor = a[q + k];
      q0 = fma(factor, u0, q0);
      q1 = fma(factor, u1, q1);
      q2 = fma(factor, u2, q2);
      factor = a[r + k];
      r0 = fma(factor, u0, r0);
      r1 = fma(factor, u1, r1);
      r2 = fma(factor, u2, r2);
      factor = a[s + k];
      s0 = fma(factor, u0, s0);
      s1 = fma(factor, u1, s1);
      s2 = fma(factor, u2, s2);
    }
    a[p + j] = p0;
    a[p + j + 1] = p1;
    a[p + j + 2] = p2;
    a[q + j] = q0;
    a[q + j + 1] = q1;
    a[q + j + 2] = q2;
    a[r + j] = r0;
    a[r + j + 1] = r1;
    a[r + j + 2] = r2;
    a[s + j] = s0;
    a[s + j + 1] = s1;
    a[s + j + 2] = s2;
  }
}
