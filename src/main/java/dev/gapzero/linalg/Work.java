package dev.gapzero.linalg;

import java.util.function.BooleanSupplier;

/**
 * A running total of arithmetic, in units of about a nanosecond. Unlike a clock it reads the same
 * on every machine, so a search may be ended by it and still be repeatable.
 */
public final class Work {
  /** For a multiplication and an addition in a loop over dense rows. */
  static final double DENSE = 0.3;

  /** For an entry that is reached through an index. */
  public static final double SPARSE = 3;

  private final BooleanSupplier outOfTime;
  private final int threads;
  private double total;
  private long factorizations;

  /** Work on one thread that always runs to its end. */
  public Work() {
    this(() -> false);
  }

  /** Work on one thread in which a large factorisation fails once the time is up. */
  public Work(BooleanSupplier outOfTime) {
    this(outOfTime, 1);
  }

  /** The same on up to so many threads, any of which may ask about the time. */
  public Work(BooleanSupplier outOfTime, int threads) {
    this.outOfTime = outOfTime;
    this.threads = Math.max(1, threads);
  }

  boolean isOutOfTime() {
    return outOfTime.getAsBoolean();
  }

  int threads() {
    return threads;
  }

  public void add(double amount) {
    total += amount;
  }

  void countFactorization() {
    factorizations++;
  }

  /** How often {@link Lu#factor} has been called with this work. */
  public long factorizations() {
    return factorizations;
  }

  public double total() {
    return total;
  }
}
