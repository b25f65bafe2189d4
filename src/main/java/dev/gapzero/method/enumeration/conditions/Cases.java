package dev.gapzero.method.enumeration.conditions;

/**
 * The ways in which an unknown x and its row F can satisfy their condition, as bits of a set. A
 * search that branches on them never has to cut a box along a bound.
 */
public final class Cases {
  /** x is at its lower bound, and F ≥ 0. */
  public static final int LOWER = 1;

  /** F = 0. */
  public static final int ZERO = 2;

  /** x is at its upper bound, and F ≤ 0. */
  public static final int UPPER = 4;

  private Cases() {}

  public static boolean has(int cases, int any) {
    return (cases & any) != 0;
  }

  public static double leastRow(int cases) {
    return has(cases, UPPER) ? Double.NEGATIVE_INFINITY : 0;
  }

  public static double greatestRow(int cases) {
    return has(cases, LOWER) ? Double.POSITIVE_INFINITY : 0;
  }

  public static byte[] with(byte[] all, int unknown, int cases) {
    byte[] changed = all.clone();
    changed[unknown] = (byte) cases;
    return changed;
  }
}
