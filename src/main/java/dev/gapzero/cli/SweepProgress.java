package dev.gapzero.cli;

import dev.gapzero.base.Numbers;
import dev.gapzero.sweep.SweepListener;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** Shows a sweep's rate and the time that it has left. */
final class SweepProgress implements SweepListener, AutoCloseable {
  private static final long PATIENCE_NANOS = 10_000_000_000L;

  private final Terminal terminal;
  private final ProgressBar bar;
  private final long rows;
  private final AtomicLong solvedNow = new AtomicLong();
  private final AtomicLong nanosInVain = new AtomicLong();
  private volatile long kept;
  private volatile long started = System.nanoTime();

  SweepProgress(Terminal terminal, long rows) {
    this.terminal = terminal;
    this.rows = rows;
    bar = new ProgressBar(terminal);
  }

  /** The solving begins, after so many rows that an earlier run left. */
  void begin(long rowsKept) {
    kept = rowsKept;
    started = System.nanoTime();
  }

  @Override
  public void note(String note) {
    bar.close();
    terminal.note(note);
  }

  @Override
  public void gaveUp(long nanos) {
    long before = nanosInVain.getAndAdd(nanos);
    if (before < PATIENCE_NANOS && before + nanos >= PATIENCE_NANOS) {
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

  void finish(String summary) {
    bar.close();
    terminal.err().println(summary);
  }

  String rate() {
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
