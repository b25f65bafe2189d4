package dev.gapzero.kernel.jvm;

/**
 * Chooses the loops for each block of one thread's work.
 *
 * <p>Until the JIT has compiled them, vector loops are many times slower than plain ones, and on
 * some JVMs it never does. So while they lose they get a small share of the time, which lets the
 * JIT see them, and while they win they get all of it. The clock may decide this, as the results
 * are the same.
 */
final class LoopChoice {
  /** The time that the plain loops get for each unit that the vector loops lose, at first. */
  private static final double HANDICAP = 1;

  /** The handicap grows by as much again whenever the vector loops have lost this much. */
  private static final double PATIENCE_NANOS = 4e9;

  /** After a win, a few slow blocks are more likely due to other processes. */
  private static final int FORGIVEN = 3;

  private final Loops plain;
  private final boolean open;
  private Loops current;
  private Loops rival;
  private double plainNanosPerPoint = Double.POSITIVE_INFINITY;
  private double credit;
  private double lostNanos;
  private int forgiven;

  /** Unless it is {@code open}, the given loops do all the work. */
  LoopChoice(Loops plain, boolean open) {
    this.plain = plain;
    this.open = open;
    current = plain;
    rival = plain;
  }

  Loops loopsFor(int points) {
    return isContested(points) ? current : plain;
  }

  /** A few points would leave most of the vectors empty. */
  boolean isContested(int points) {
    return open && points >= 4;
  }

  void record(double points, double nanos) {
    if (current == plain) {
      plainNanosPerPoint = Math.min(plainNanosPerPoint, nanos / points);
      if (VectorApi.isWorthLoading((long) nanos)) {
        rival = rival == plain ? VectorApi.load() : rival;
        credit += nanos;
      }
    } else if (nanos < plainNanosPerPoint * points) {
      forgiven = FORGIVEN;
    } else if (forgiven > 0) {
      forgiven--;
    } else {
      lostNanos += nanos;
      credit -= nanos * HANDICAP * (1 + lostNanos / PATIENCE_NANOS);
    }
    current = credit > 0 ? rival : plain;
  }
}
