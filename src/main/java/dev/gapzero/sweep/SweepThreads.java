package dev.gapzero.sweep;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A sweep's threads. A single one is the calling thread itself. */
final class SweepThreads {
  private final int threads;
  private final @Nullable ExecutorService pool;

  SweepThreads(int threads) {
    this.threads = threads;
    pool = threads == 1 ? null : Executors.newFixedThreadPool(threads, SweepThreads::thread);
  }

  int count() {
    return threads;
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "gapzero-sweep");
    thread.setDaemon(true);
    return thread;
  }

  <T> CompletableFuture<T> start(Supplier<T> work) {
    return pool == null
        ? CompletableFuture.completedFuture(work.get())
        : CompletableFuture.supplyAsync(work, pool);
  }

  /** Waits for a result, and throws what the work threw. */
  static <T> T await(CompletableFuture<T> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  /**
   * Runs a loop on the calling thread, and on any others that come free. The caller waits only for
   * turns that have begun, so loops within chunks cannot starve each other of threads.
   */
  void share(int turns, IntConsumer turn) {
    AtomicInteger next = new AtomicInteger();
    AtomicInteger left = new AtomicInteger(turns);
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    Runnable loop =
        () -> {
          for (int k; !done.isDone() && (k = next.getAndIncrement()) < turns; ) {
            try {
              turn.accept(k);
            } catch (RuntimeException | Error failure) {
              done.completeExceptionally(failure);
            }
            if (left.decrementAndGet() == 0) {
              done.complete(true);
            }
          }
        };
    for (int helper = 1; pool != null && helper < Math.min(threads, turns); helper++) {
      pool.execute(loop);
    }
    loop.run();
    if (turns > 0) {
      await(done);
    }
  }

  /** Returns once no thread is at work, so that kernels can be closed. */
  void shutDown() {
    if (pool == null) {
      return;
    }
    pool.shutdownNow();
    boolean interrupted = false;
    while (!pool.isTerminated()) {
      try {
        pool.awaitTermination(1, TimeUnit.DAYS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
