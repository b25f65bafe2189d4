package dev.gapzero.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The block product on the Vector API, on tiles of four rows and two vectors that stay in
 * registers. A sum that is carried round a loop is only ever an argument, since JDK 17 would
 * otherwise put it on the heap.
 */
final class VectorProduct implements BlockProduct {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  @Override
  public void add(
      double[] a, int stride, int i0, int i1, int j0, int j1, int k0, int k1, boolean upper) {
    int j = j0;
    while (j + WIDTH <= j1) {
      boolean wide = j + 2 * WIDTH <= j1;
      int next = j + (wide ? 2 * WIDTH : WIDTH);
      int end = upper ? Math.min(i1, next) : i1;
      int i = i0;
      for (; i < end && i + 4 <= i1; i += 4) {
        if (wide) {
          wideTile(a, stride, i * stride, j, k0, k1);
        } else {
          narrowTile(a, stride, i * stride, j, k0, k1);
        }
      }
      for (; i < end; i++) {
        row(a, stride, i * stride, j, next, k0, k1);
      }
      j = next;
    }
    if (j < j1) {
      PlainProduct.INSTANCE.add(a, stride, i0, i1, j, j1, k0, k1, upper);
    }
  }

  private static void row(double[] a, int stride, int p, int j0, int j1, int k0, int k1) {
    for (int j = j0; j < j1; j += WIDTH) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, a, p + j);
      for (int k = k0, at = k0 * stride + j; k < k1; k++, at += stride) {
        DoubleVector u = DoubleVector.fromArray(SPECIES, a, at);
        sum = DoubleVector.broadcast(SPECIES, a[p + k]).fma(u, sum);
      }
      store(sum, a, p + j);
    }
  }

  /** Multiplying by one changes nothing, and gives the JIT a vector whose class it knows. */
  private static void store(DoubleVector sum, double[] a, int at) {
    DoubleVector.broadcast(SPECIES, 1.0).mul(sum).intoArray(a, at);
  }

  private static void narrowTile(double[] a, int stride, int p, int j, int k0, int k1) {
    int q = p + stride;
    int r = q + stride;
    int s = r + stride;
    DoubleVector p0 = DoubleVector.fromArray(SPECIES, a, p + j);
    DoubleVector q0 = DoubleVector.fromArray(SPECIES, a, q + j);
    DoubleVector r0 = DoubleVector.fromArray(SPECIES, a, r + j);
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, a, s + j);
    for (int k = k0, at = k0 * stride + j; k < k1; k++, at += stride) {
      DoubleVector u0 = DoubleVector.fromArray(SPECIES, a, at);
      DoubleVector factor = DoubleVector.broadcast(SPECIES, a[p + k]);
      p0 = factor.fma(u0, p0);
      factor = DoubleVector.broadcast(SPECIES, a[q + k]);
      q0 = factor.fma(u0, q0);
      factor = DoubleVector.broadcast(SPECIES, a[r + k]);
      r0 = factor.fma(u0, r0);
      factor = DoubleVector.broadcast(SPECIES, a[s + k]);
      s0 = factor.fma(u0, s0);
    }
    store(p0, a, p + j);
    store(q0, a, q + j);
    store(r0, a, r + j);
    store(s0, a, s + j);
  }

  private static void wideTile(double[] a, int stride, int p, int j, int k0, int k1) {
    int q = p + stride;
    int r = q + stride;
    int s = r + stride;
    DoubleVector p0 = DoubleVector.fromArray(SPECIES, a, p + j);
    DoubleVector p1 = DoubleVector.fromArray(SPECIES, a, p + j + WIDTH);
    DoubleVector q0 = DoubleVector.fromArray(SPECIES, a, q + j);
    DoubleVector q1 = DoubleVector.fromArray(SPECIES, a, q + j + WIDTH);
    DoubleVector r0 = DoubleVector.fromArray(SPECIES, a, r + j);
    DoubleVector r1 = DoubleVector.fromArray(SPECIES, a, r + j + WIDTH);
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, a, s + j);
    DoubleVector s1 = DoubleVector.fromArray(SPECIES, a, s + j + WIDTH);
    for (int k = k0, at = k0 * stride + j; k < k1; k++, at += stride) {
      DoubleVector u0 = DoubleVector.fromArray(SPECIES, a, at);
      DoubleVector u1 = DoubleVector.fromArray(SPECIES, a, at + WIDTH);
      DoubleVector factor = DoubleVector.broadcast(SPECIES, a[p + k]);
      p0 = factor.fma(u0, p0);
      p1 = factor.fma(u1, p1);
      factor = DoubleVector.broadcast(SPECIES, a[q + k]);
      q0 = factor.fma(u0, q0);
      q1 = factor.fma(u1, q1);
      factor = DoubleVector.broadcast(SPECIES, a[r + k]);
      r0 = factor.fma(u0, r0);
      r1 = factor.fma(u1, r1);
      factor = DoubleVector.broadcast(SPECIES, a[s + k]);
      s0 = factor.fma(u0, s0);
      s1 = factor.fma(u1, s1);
    }
    store(p0, a, p + j);
    store(p1, a, p + j + WIDTH);
    store(q0, a, q + j);
    store(q1, a, q + j + WIDTH);
    store(r0, a, r + j);
    store(r1, a, r + j + WIDTH);
    store(s0, a, s + j);
    store(s1, a, s + j + WIDTH);
  }
}
