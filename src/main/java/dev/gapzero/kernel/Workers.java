package dev.gapzero.kernel;

import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Shares the points of a batch among host threads. The caller works too and waits only for ranges
 * that another thread has begun, so a busy machine or a shared pool costs no more than working
 * alone.
 */
public final class Workers implements AutoCloseable {
  /** Work on a range of points. */
  public interface RangeJob {
    /** No two threads have the same worker number, which is below {@link #threads}, at once. */
    void run(int worker, int from, int to);
  }

  /** The work, in units of {@link Program#cost}, that is worth waking a thread for. */
  private static final long LEAST_SHARE = 1 << 20;

  /** Several ranges for each thread even out threads that start late or run slowly. */
  private static final int RANGES_PER_THREAD = 16;

  private static final long LINGER_NANOS = 100_000;

  private final int threads;
  private @Nullable ThreadPoolExecutor pool;

  public Workers(int threads) {
    this.threads = threads;
  }

  public int threads() {
    return threads;
  }

  /** Runs a job on the points 0 to {@code points}, in ranges that start at multiples of a block. */
  public void run(int points, int block, long costPerPoint, RangeJob job) {
    int blocks = (points - 1) / block + 1;
    int team =
        (int) Math.min(Math.min(threads, blocks), (double) points * costPerPoint / LEAST_SHARE);
    if (team <= 1) {
      if (points > 0) {
        job.run(0, 0, points);
      }
      return;
    }
    Round round = new Round(job, points, block * Math.max(1, blocks / (team * RANGES_PER_THREAD)));
    ThreadPoolExecutor helpers = pool();
    for (int helper = 1; helper < team; helper++) {
      helpers.execute(
          () -> {
            round.run();
            linger(helpers.getQueue());
          });
    }
    round.run();
    round.await();
  }

  /** Batches tend to follow each other, and waking a thread takes as long as a short one does. */
  private static void linger(Queue<Runnable> tasks) {
    long start = System.nanoTime();
    while (tasks.isEmpty() && System.nanoTime() - start < LINGER_NANOS) {
      Thread.onSpinWait();
    }
  }

  private synchronized ThreadPoolExecutor pool() {
    if (pool == null) {
      pool =
          new ThreadPoolExecutor(
              threads - 1,
              threads - 1,
              0,
              TimeUnit.SECONDS,
              new LinkedBlockingQueue<>(),
              task -> {
                Thread thread = new Thread(task, "gapzero-kernel");
                thread.setDaemon(true);
                return thread;
              });
    }
    return pool;
  }

  @Override
  public synchronized void close() {
    if (pool != null) {
      pool.shutdown();
      pool = null;
    }
  }

  /** One call's ranges, which threads take in turn. */
  private static final class Round implements Runnable {
    /** The last range is usually moments from its end, and waking takes longer than that. */
    private static final int SPINS = 4000;

    private final Thread caller = Thread.currentThread();
    private final RangeJob job;
    private final int points;
    private final int width;
    private final int ranges;
    private final AtomicInteger workers = new AtomicInteger();
    private final AtomicInteger taken = new AtomicInteger();
    private final AtomicInteger finished = new AtomicInteger();
    private volatile @Nullable Throwable failure;

    Round(RangeJob job, int points, int width) {
      this.job = job;
      this.points = points;
      this.width = width;
      ranges = (points - 1) / width + 1;
    }

    @Override
    public void run() {
      int worker = workers.getAndIncrement();
      for (int range = taken.getAndIncrement(); range < ranges; range = taken.getAndIncrement()) {
        try {
          job.run(worker, range * width, (int) Math.min(points, (range + 1L) * width));
        } catch (RuntimeException | Error e) {
          failure = e;
        }
        if (finished.incrementAndGet() == ranges && Thread.currentThread() != caller) {
          LockSupport.unpark(caller);
        }
      }
    }

    void await() {
      for (long spins = 0; finished.get() < ranges; spins++) {
        if (spins < SPINS) {
          Thread.onSpinWait();
        } else {
          LockSupport.park(this);
        }
      }
      if (failure instanceof RuntimeException e) {
        throw e;
      }
      if (failure instanceof Error e) {
        throw e;
      }
    }
  }
}
