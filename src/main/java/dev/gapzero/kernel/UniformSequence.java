package dev.gapzero.kernel;

import dev.gapzero.base.Hashing;

/**
 * Points of the open unit cube, each a function of its index alone and the same to the last bit on
 * every backend. {@code kernels/procedure.h} repeats {@link #coordinate}.
 *
 * @param keys one for each dimension
 * @param directions none for pseudo-random points; for a digital net, {@link #BITS} direction
 *     numbers for each dimension, which the key then shifts
 */
public record UniformSequence(long[] keys, long[] directions) {
  /** Indices are below two to this power. */
  public static final int BITS = 53;

  public int dimensions() {
    return keys.length;
  }

  public double coordinate(long index, int dimension) {
    long bits = keys[dimension];
    if (directions.length == 0) {
      bits = Hashing.mix(bits + Hashing.mix(index * Hashing.GOLDEN_GAMMA + keys[0]));
    } else {
      for (long rest = index; rest != 0; rest &= rest - 1) {
        bits ^= directions[dimension * BITS + Long.numberOfTrailingZeros(rest)];
      }
    }
    return ((double) (bits >>> 12) + 0.5) * 0x1p-52;
  }

  /** The fractional part of k times the golden ratio, which spreads any run of k over [0, 1). */
  public static double golden(long k) {
    return k * 0.6180339887498949 % 1;
  }
}
