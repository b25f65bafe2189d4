package dev.gapzero.base;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads on which all parallel work runs. In a loop the caller works too, and waits only for
 * turns that another thread has begun. So loops may be nested, and a busy pool costs no more than
 * working alone.
 */
@Internal
public final class Workers implements AutoCloseable {
  /** One turn of a loop. */
  public interface IndexJob {
    /** No two threads have the same worker number, which is below {@link #threads}, at once. */
    void run(int worker, int index);
  }

  /** Work on a range of points. The worker number is as in {@link IndexJob}. */
  public interface RangeJob {
    void run(int worker, int from, int to);
  }

  /** The number of arithmetic operations that is worth waking a thread for. */
  private static final long LEAST_SHARE = 1 << 20;

  /** Several ranges for each thread even out threads that start late or run slowly. */
  private static final int RANGES_PER_THREAD = 16;

  /** How long a thread spins before it sleeps, since waking it takes about as long. */
  private static final long SPIN_NANOS = 100_000;

  private static final long IDLE_SECONDS = 30;

  private static final ThreadPoolExecutor SHARED =
      newPool(Runtime.getRuntime().availableProcessors());

  private final int threads;
  private final ThreadPoolExecutor pool;

  /** Workers with threads of their own, which start when they are first needed. */
  public Workers(int threads) {
    this(threads, newPool(threads));
  }

  private Workers(int threads, ThreadPoolExecutor pool) {
    this.threads = threads;
    this.pool = pool;
  }

  /** Workers for loops only, which borrow the threads of the process and need not be closed. */
  public static Workers shared(int threads) {
    return new Workers(threads, SHARED);
  }

  /** The caller is one of a loop's threads, so the pool keeps one less. */
  private static ThreadPoolExecutor newPool(int threads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            Math.max(1, threads - 1),
            Math.max(1, threads),
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Workers::newThread);
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** It inherits no thread-local value, such as a deadline, as it may go on to serve other jobs. */
  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "gapzero-worker", 0, false);
    thread.setDaemon(true);
    return thread;
  }

  public int threads() {
    return threads;
  }

  /**
   * Runs the turns 0 to {@code count - 1}. If some throw, the later ones may be left out, and the
   * caller gets what the first of them threw.
   */
  public void forEach(int count, IndexJob job) {
    forEach(Math.min(threads, count), count, job);
  }

  /**
   * Runs a job on the points 0 to {@code points - 1}, on as many threads as its cost repays. Ranges
   * start at multiples of a block.
   */
  public void run(int points, int block, long costPerPoint, RangeJob job) {
    int blocks = (points - 1) / block + 1;
    int team =
        (int) Math.min(Math.min(threads, blocks), (double) points * costPerPoint / LEAST_SHARE);
    if (team > 1) {
      int width = block * Math.max(1, blocks / (team * RANGES_PER_THREAD));
      forEach(
          team,
          (points - 1) / width + 1,
          (worker, k) -> job.run(worker, k * width, (int) Math.min(points, (k + 1L) * width)));
    } else if (points > 0) {
      job.run(0, 0, points);
    }
  }

  private void forEach(int team, int count, IndexJob job) {
    if (team <= 1 || pool.isShutdown()) {
      for (int k = 0; k < count; k++) {
        job.run(0, k);
      }
      return;
    }
    SharedLoop loop = new SharedLoop(job, count);
    for (int helper = 1; helper < team; helper++) {
      pool.execute(
          () -> {
            loop.takeTurns();
            spinUntil(() -> !pool.getQueue().isEmpty()); // Loops tend to follow each other.
          });
    }
    loop.takeTurns();
    spinUntil(loop.done::isDone);
    await(loop.done);
  }

  private static void spinUntil(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - start < SPIN_NANOS) {
      Thread.onSpinWait();
    }
  }

  /** Starts a job, of which {@link #threads} run at once. With one thread, the caller runs it. */
  public <T> CompletableFuture<T> start(Supplier<T> job) {
    if (threads == 1) {
      return CompletableFuture.completedFuture(job.get());
    }
    pool.setCorePoolSize(pool.getMaximumPoolSize());
    return CompletableFuture.supplyAsync(job, pool);
  }

  /** Waits for a result, and throws what the job threw. An interrupt stays pending. */
  public static <T> T await(CompletableFuture<T> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  /** Interrupts the jobs that were started, and returns once no thread is at work. */
  @Override
  public void close() {
    if (pool.equals(SHARED)) {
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

  /** The turns of one loop, which threads take in order. */
  private static final class SharedLoop {
    final CompletableFuture<Boolean> done = new CompletableFuture<>();
    private final IndexJob job;
    private final int count;
    private final AtomicInteger workers = new AtomicInteger();
    private final AtomicInteger taken = new AtomicInteger();
    private final AtomicInteger finished = new AtomicInteger();
    private volatile int firstFailed = Integer.MAX_VALUE;
    private volatile @Nullable Throwable failure;

    SharedLoop(IndexJob job, int count) {
      this.job = job;
      this.count = count;
    }

    void takeTurns() {
      int worker = workers.getAndIncrement();
      for (int k = taken.getAndIncrement(); k < count; k = taken.getAndIncrement()) {
        try {
          if (k < firstFailed) {
            job.run(worker, k);
          }
        } catch (RuntimeException | Error e) {
          fail(k, e);
        }
        if (finished.incrementAndGet() == count) {
          finish();
        }
      }
    }

    private synchronized void fail(int turn, Throwable thrown) {
      if (turn < firstFailed) {
        firstFailed = turn;
        failure = thrown;
      }
    }

    private void finish() {
      if (failure == null) {
        done.complete(true);
      } else {
        done.completeExceptionally(new CompletionException(failure));
      }
    }
  }
}
