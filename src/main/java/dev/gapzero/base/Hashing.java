package dev.gapzero.base;

/** Scrambles whole numbers, the same way in every run. */
@Internal
public final class Hashing {
  /** 2⁶⁴ divided by the golden ratio, by which SplitMix64 advances. */
  public static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private static final long FIRST_MULTIPLIER = 0xbf58476d1ce4e5b9L;

  private Hashing() {}

  /** The output function of SplitMix64 (Steele, Lea and Flood, 2014). */
  public static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * FIRST_MULTIPLIER;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** The hash of a pair. */
  public static long mix(long hash, long more) {
    return mix((hash + 1) * GOLDEN_GAMMA + more);
  }

  /** A cheaper hash of an index, of which the high bits are the best. */
  public static long ofIndex(int index) {
    long z = (index + 1) * GOLDEN_GAMMA;
    return (z ^ z >>> 31) * FIRST_MULTIPLIER;
  }
}
