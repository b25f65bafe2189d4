package dev.gapzero.base;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a time limit or an interrupt end work that has no result until it is complete, such as
 * reading or differentiating a model. Such work calls {@link #check} now and then. Nothing is kept
 * of work that is abandoned, so it can be asked for again.
 */
@Internal
public final class Deadline {
  /** Ends a job that was run {@link #within} a deadline. */
  public static final class Expired extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Expired() {
      super("the time limit passed, or the work was interrupted", null, false, false);
    }
  }

  /** Readers run on a thread of their own, which inherits the deadline. */
  private static final InheritableThreadLocal<Deadline> CURRENT = new InheritableThreadLocal<>();

  /** Null once the job has ended, as threads that it started may live on. */
  private volatile @Nullable BooleanSupplier hasPassed;

  private Deadline(BooleanSupplier hasPassed) {
    this.hasPassed = hasPassed;
  }

  /**
   * Runs a job, which may end with {@link Expired}.
   *
   * @param hasPassed any thread may ask it
   */
  public static <T> T within(BooleanSupplier hasPassed, Supplier<T> job) {
    Deadline outer = CURRENT.get();
    Deadline deadline = new Deadline(hasPassed);
    CURRENT.set(deadline);
    try {
      return job.get();
    } finally {
      deadline.hasPassed = null;
      if (outer == null) {
        CURRENT.remove();
      } else {
        CURRENT.set(outer);
      }
    }
  }

  /** Throws {@link Expired} if this thread works within a deadline that has passed. */
  public static void check() {
    Deadline deadline = CURRENT.get();
    BooleanSupplier test = deadline == null ? null : deadline.hasPassed;
    if (test != null && test.getAsBoolean()) {
      throw new Expired();
    }
  }

  /** The same, but only on every 65,536th step of a loop, so that small jobs always finish. */
  public static void check(int step) {
    if ((step & 0xFFFF) == 0xFFFF) {
      check();
    }
  }
}
