package dev.gapzero.solve;

import dev.gapzero.linalg.Work;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Counts a solve's time and evaluations against the user's limits, and holds its {@link Work}. */
final class Budget {
  private static final Duration CENTURY = Duration.ofDays(36_500);

  private final long started = System.nanoTime();
  private final long nanosAllowed;
  private final long evaluationsAllowed;
  private final BooleanSupplier cancelled;
  private final Thread caller = Thread.currentThread();
  private volatile @Nullable Status stop;
  final Work work;
  long evaluations;
  long iterations;

  Budget(Options options) {
    Duration limit = options.timeLimit();
    nanosAllowed = limit == null || limit.compareTo(CENTURY) > 0 ? Long.MAX_VALUE : limit.toNanos();
    evaluationsAllowed = options.maxEvaluations();
    cancelled = options.cancelled();
    work = new Work(this::isOutOfTime, options.threads());
  }

  /** Whether the clock or the user has ended the solve. Any thread may ask. */
  boolean isOutOfTime() {
    if (stop == null) {
      if (cancelled.getAsBoolean() || caller.isInterrupted()) {
        stop = Status.INTERRUPTED;
      } else if (nanosAllowed != Long.MAX_VALUE && System.nanoTime() - started >= nanosAllowed) {
        stop = Status.LIMIT;
      }
    }
    return stop != null;
  }

  /** Why the solve was cut short, or null if it was not. */
  @Nullable Status stop() {
    return stop == null && evaluations >= evaluationsAllowed ? Status.LIMIT : stop;
  }

  double seconds() {
    return (System.nanoTime() - started) * 1e-9;
  }
}
