package dev.gapzero.python;

import dev.gapzero.base.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Work on a thread of its own. Python handles Ctrl-C only between its own instructions, so it waits
 * for the work a moment at a time, and shows its progress in between.
 */
public final class Task<T> {
  /** As large as the stack of the command line's main thread. */
  private static final long STACK_BYTES = 8L << 20;

  /** Threads are kept for the next task, since starting one takes longer than a small solve. */
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(null, work, "gapzero-python", STACK_BYTES);
            thread.setDaemon(true);
            return thread;
          });

  private final FutureTask<T> future;
  private final Queue<String> lines = new ConcurrentLinkedQueue<>();
  private volatile boolean cancelled;
  private volatile double done = Double.NaN;

  private Task(Function<Task<T>, T> work) {
    future = new FutureTask<>(() -> Deadline.within(this::isCancelled, () -> work.apply(this)));
  }

  static <T> Task<T> start(Function<Task<T>, T> work) {
    Task<T> task = new Task<>(work);
    THREADS.execute(task.future);
    return task;
  }

  /** The work's result, or null if it has not ended within the time. What it threw is thrown. */
  public @Nullable T poll(long milliseconds) throws Throwable {
    try {
      return future.get(milliseconds, TimeUnit.MILLISECONDS);
    } catch (TimeoutException stillWorking) {
      return null;
    } catch (ExecutionException e) {
      throw e.getCause() == null ? e : e.getCause();
    }
  }

  public void cancel() {
    cancelled = true;
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** The share of the work that is done, or NaN if that is unknown. */
  public double done() {
    return done;
  }

  void advanceTo(double share) {
    done = share;
  }

  void say(String line) {
    lines.add(line);
  }

  /** What the work has said since the last call. */
  public List<String> takeLines() {
    List<String> taken = new ArrayList<>();
    for (String line = lines.poll(); line != null; line = lines.poll()) {
      taken.add(line);
    }
    return taken;
  }
}
