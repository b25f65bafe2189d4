package dev.gapzero.linalg;

import java.util.function.BooleanSupplier;

/**
 * A running total of arithmetic, in units of about a nanosecond, with the limits that end it.
 * Unlike a clock the total reads the same on every machine, so a search may be ended by it and
 * still be repeatable. One thread adds to it.
 */
public final class Work {
  /** For a multiplication and an addition in a loop over dense rows. */
  static final double DENSE = 0.3;

  /** For an entry that is reached through an index. */
  public static final double SPARSE = 3;

  private static final class Counters {
    double total;
    long factorizations;
  }

  private final Counters counters;
  private final BooleanSupplier outOfTime;
  private final int threads;
  private final double limit;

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
    this(new Counters(), outOfTime, Math.max(1, threads), Double.POSITIVE_INFINITY);
  }

  private Work(Counters counters, BooleanSupplier outOfTime, int threads, double limit) {
    this.counters = counters;
    this.outOfTime = outOfTime;
    this.threads = threads;
    this.limit = limit;
  }

  /** A view that adds to the same total, and allows at most so much more. */
  public Work within(double amount) {
    return new Work(counters, outOfTime, threads, Math.min(limit, total() + amount));
  }

  /** What this view still allows. It is negative once the limit has been overrun. */
  public double left() {
    return limit - total();
  }

  /** Whether work and time are left. Searches ask this; a factorisation heeds only the time. */
  public boolean mayContinue() {
    return left() > 0 && !isOutOfTime();
  }

  /** Whether the clock or the user has ended the work. Any thread may ask. */
  public boolean isOutOfTime() {
    return outOfTime.getAsBoolean();
  }

  int threads() {
    return threads;
  }

  public void add(double amount) {
    counters.total += amount;
  }

  void countFactorization() {
    counters.factorizations++;
  }

  /** How often {@link Lu#factor} has been called with this work. */
  public long factorizations() {
    return counters.factorizations;
  }

  public double total() {
    return counters.total;
  }
}
