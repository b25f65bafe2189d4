package dev.gapzero.python;

import dev.gapzero.io.output.ColumnCells;
import dev.gapzero.io.output.TableEncoder.Column;
import dev.gapzero.io.output.TableEncoder.Content;
import dev.gapzero.io.sweep.OpenSweep;
import dev.gapzero.io.sweep.ResultFormat;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Request;
import dev.gapzero.sweep.RowStatus;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepListener;
import dev.gapzero.sweep.SweepSummary;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * A running sweep, whose lines Python moves into NumPy arrays as they come. They have the columns
 * of a sweep's CSV file, all as doubles: the status is its place in {@link #statuses}.
 */
public final class FrameSweep {
  private static final List<String> STATUSES =
      Stream.of(RowStatus.values()).map(RowStatus::toString).toList();

  private final Queue<ColumnCells> ready = new ArrayDeque<>();
  private final Task<Long> task;
  private List<Column> columns = List.of();
  private long linesReady;
  private long invalidRows;

  public FrameSweep(Model model, Source source, Request request) {
    task = Task.start(own -> run(cancellable(model, source, request, own), own));
  }

  /** Starts a sweep of which only the summary is kept. The task's lines are its notes. */
  public static Task<SweepSummary> summarize(Model model, Source source, Request request) {
    return Task.start(
        task -> cancellable(model, source, request, task).summarize(listener(source, task)));
  }

  private static OpenSweep cancellable(Model model, Source source, Request request, Task<?> task) {
    Options options = request.options().withCancellation(task::isCancelled);
    return new OpenSweep(
        model,
        source,
        new Request(
            options,
            request.cold(),
            request.firstOrder(),
            request.columns(),
            request.sensitivities()));
  }

  private static SweepListener listener(Source source, Task<?> task) {
    AtomicLong solved = new AtomicLong();
    return new SweepListener() {
      @Override
      public void note(String note) {
        task.say(note);
      }

      @Override
      public void advanced(int rows) {
        task.advanceTo((double) solved.addAndGet(rows) / (double) source.rows());
      }
    };
  }

  public static List<String> statuses() {
    return STATUSES;
  }

  /** Its lines are the notes. */
  public Task<Long> task() {
    return task;
  }

  private long run(OpenSweep sweep, Task<Long> own) {
    Plan plan = sweep.plan(own::say);
    Source source = sweep.source();
    ResultFormat format = new ResultFormat(plan);
    List<Column> layout = format.columns();
    synchronized (this) {
      columns = layout;
    }
    try (SweepEngine engine = new SweepEngine(plan, "auto", source.rows(), listener(source, own))) {
      return engine.run(
          source,
          0,
          results -> format.format(results, new ColumnCells(layout, results.chunk().size())),
          lines -> deliver(lines, own));
    }
  }

  private synchronized void deliver(ResultFormat.FormattedRows lines, Task<?> own) {
    ColumnCells cells = (ColumnCells) lines.cells();
    ready.add(cells);
    linesReady += cells.rows();
    ResultFormat.noteFaults(lines.faults(), invalidRows, own::say);
    invalidRows += lines.counts().invalid();
  }

  /** They are known once a line is ready or the task has ended. */
  public synchronized List<Column> columns() {
    return columns;
  }

  public synchronized long linesReady() {
    return linesReady;
  }

  /** Moves so many lines, as {@link #linesReady} has counted, to the start of an array a column. */
  public void moveLines(long count, List<ByteBuffer> arrays) {
    List<DoubleBuffer> into = arrays.stream().map(ArrayScenarios::doubles).toList();
    List<Column> layout = columns();
    for (long moved = 0; moved < count; ) {
      ColumnCells cells = take();
      for (int k = 0; k < into.size(); k++) {
        if (layout.get(k).content() == Content.TEXT) {
          putStatuses(cells.texts(k), cells.rows(), into.get(k));
        } else {
          into.get(k).put(cells.numbers(k), 0, cells.rows());
        }
      }
      moved += cells.rows();
    }
  }

  private synchronized ColumnCells take() {
    ColumnCells cells = ready.remove();
    linesReady -= cells.rows();
    return cells;
  }

  private static void putStatuses(String[] statuses, int rows, DoubleBuffer into) {
    for (int row = 0; row < rows; row++) {
      into.put(STATUSES.indexOf(statuses[row]));
    }
  }
}
