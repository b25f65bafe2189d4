package dev.gapzero.linalg;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on the caller's thread and on the JVM's common pool. The caller waits only
 * for tasks that another thread has begun, so a busy pool costs no more than working alone.
 */
final class Tasks implements Runnable {
  interface Numbered {
    /** No two threads have the same worker number, which is below the number of threads. */
    void run(int worker, int task);
  }

  /** The last task is usually moments from its end, and waking takes longer than that. */
  private static final int SPINS = 2000;

  private final Numbered task;
  private final int count;
  private final AtomicInteger workers = new AtomicInteger();
  private final AtomicInteger taken = new AtomicInteger();
  private final CountDownLatch unfinished;
  private volatile @Nullable Throwable failure;

  private Tasks(int count, Numbered task) {
    this.task = task;
    this.count = count;
    unfinished = new CountDownLatch(count);
  }

  static void run(int threads, int count, Numbered task) {
    if (threads == 1 || count <= 1) {
      for (int k = 0; k < count; k++) {
        task.run(0, k);
      }
      return;
    }
    Tasks tasks = new Tasks(count, task);
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      ForkJoinPool.commonPool().execute(tasks);
    }
    tasks.run();
    tasks.await();
  }

  @Override
  public void run() {
    int worker = workers.getAndIncrement();
    for (int k = taken.getAndIncrement(); k < count; k = taken.getAndIncrement()) {
      try {
        if (failure == null) {
          task.run(worker, k);
        }
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      unfinished.countDown();
    }
  }

  private void await() {
    for (int spin = 0; spin < SPINS && unfinished.getCount() > 0; spin++) {
      Thread.onSpinWait();
    }
    boolean interrupted = false;
    while (unfinished.getCount() > 0) {
      try {
        unfinished.await();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
  }
}
