package dev.gapzero.kernel.jvm;

import dev.gapzero.base.Processor;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Whether and when to load the Vector API. Its one counter is for the whole process because class
 * loading and the JIT are; it affects speed and never a result.
 */
final class VectorApi {
  /**
   * Loading the API and compiling its loops takes about this long, so it waits until the plain
   * loops have used as much.
   */
  private static final long LOADING_NANOS = 400_000_000;

  private static final AtomicLong plainNanos = new AtomicLong();

  private VectorApi() {}

  static boolean isPresent() {
    return Processor.hasVectorApi();
  }

  /** Counts time spent in the plain loops, and says whether there has been enough. */
  static boolean isWorthLoading(long nanos) {
    return plainNanos.get() >= LOADING_NANOS || plainNanos.addAndGet(nanos) >= LOADING_NANOS;
  }

  /** The vector loops, or the plain ones if a later JDK has changed the API. */
  static Loops load() {
    return Processor.loadVectorClass(Loops.class, "VectorLoops").orElseGet(PlainLoops::new);
  }
}
