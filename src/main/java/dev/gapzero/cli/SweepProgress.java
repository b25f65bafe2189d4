package dev.gapzero.cli;

import dev.gapzero.base.Numbers;
import dev.gapzero.io.sweep.SweepMonitor;
import dev.gapzero.sweep.StatusCounts;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** Shows a sweep's rate and the time that it has left. */
final class SweepProgress implements SweepMonitor, AutoCloseable {
  /** Once searches that found nothing have taken so long, the user is told how to shorten them. */
  private static final long ADVICE_AFTER_NANOS = 10_000_000_000L;

  private final Terminal terminal;
  private final ProgressBar bar;

  private final AtomicLong solvedNow = new AtomicLong();
  private final AtomicLong failedSearchNanos = new AtomicLong();
  private volatile long rows;
  private volatile long kept;
  private volatile long started = System.nanoTime();

  SweepProgress(Terminal terminal) {
    this.terminal = terminal;
    bar = new ProgressBar(terminal);
  }

  @Override
  public void begin(long rowsKept, long allRows) {
    kept = rowsKept;
    rows = allRows;
    started = System.nanoTime();
  }

  @Override
  public void note(String note) {
    bar.close();
    terminal.note(note);
  }

  @Override
  public void gaveUp(long nanos) {
    long before = failedSearchNanos.getAndAdd(nanos);
    if (before < ADVICE_AFTER_NANOS && before + nanos >= ADVICE_AFTER_NANOS) {
      note(
          "some rows seem to have no solution, and each gets a long search;"
              + " --max-evals 2000 gives up on them sooner");
    }
  }

  @Override
  public void advanced(int more) {
    long done = kept + solvedNow.addAndGet(more);
    if (more > 0) {
      bar.show(
          (double) done / rows,
          () ->
              done
                  + " of "
                  + rows
                  + " rows, "
                  + rate()
                  + ", "
                  + clock((long) ((rows - done) / perSecond()))
                  + " left");
    }
  }

  @Override
  public void finish(Path file, StatusCounts counts, String backend) {
    bar.close();
    String resumed = kept > 0 ? "resumed after row " + kept + ", " : "";
    String where = backend.equals("auto") ? "" : ", backend " + backend;
    terminal.err().println(file + ": " + counts + " (" + resumed + rate() + where + ")");
  }

  private String rate() {
    double rate = perSecond();
    return (rate < 1000 ? Numbers.show(rate, 3) : Long.toString(Math.round(rate))) + " rows/s";
  }

  private double perSecond() {
    return solvedNow.get() * 1e9 / Math.max(1, System.nanoTime() - started);
  }

  private static String clock(long seconds) {
    return String.format(
        Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }

  @Override
  public void close() {
    bar.close();
  }
}
