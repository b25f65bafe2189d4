package dev.gapzero.kernel.jvm;

/**
 * Chooses the loops for each block of one thread's work.
 *
 * <p>Until the JIT has compiled them, vector loops are many times slower than plain ones, and on
 * some JVMs it never does. So while they are slower they get a limited share of the time, which
 * lets the JIT profile them, and once they are faster they get all of it. The clock may decide
 * this, as the results are the same.
 */
final class LoopChoice {
  /**
   * At first the plain loops get as much time as the slower vector loops take. That ratio grows by
   * one whenever the vector loops have been slower for this long.
   */
  private static final double BACK_OFF_NANOS = 4e9;

  /** After a fast block, so many slow ones are put down to other processes. */
  private static final int SLOW_BLOCKS_IGNORED = 3;

  /** Fewer points would leave most of a vector empty. */
  private static final int FEWEST_POINTS = 4;

  private final Loops plain;
  private final boolean triesVectors;
  private Loops current;
  private Loops vector;
  private double plainNanosPerPoint = Double.POSITIVE_INFINITY;

  /** The time that the vector loops may still take while they are slower. */
  private double allowedNanos;

  private double slowNanos;
  private int toIgnore;

  /** Without {@code triesVectors}, the given loops do all the work. */
  LoopChoice(Loops plain, boolean triesVectors) {
    this.plain = plain;
    this.triesVectors = triesVectors;
    current = plain;
    vector = plain;
  }

  Loops loopsFor(int points) {
    return maySwitch(points) ? current : plain;
  }

  boolean maySwitch(int points) {
    return triesVectors && points >= FEWEST_POINTS;
  }

  void record(double points, double nanos) {
    if (current == plain) {
      plainNanosPerPoint = Math.min(plainNanosPerPoint, nanos / points);
      if (VectorApi.isWorthLoading((long) nanos)) {
        vector = vector == plain ? VectorApi.load() : vector;
        allowedNanos += nanos;
      }
    } else if (nanos < plainNanosPerPoint * points) {
      toIgnore = SLOW_BLOCKS_IGNORED;
    } else if (toIgnore > 0) {
      toIgnore--;
    } else {
      slowNanos += nanos;
      allowedNanos -= nanos * (1 + slowNanos / BACK_OFF_NANOS);
    }
    current = allowedNanos > 0 ? vector : plain;
  }
}
