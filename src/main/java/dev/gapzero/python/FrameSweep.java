package dev.gapzero.python;

import dev.gapzero.io.table.ColumnCells;
import dev.gapzero.io.table.ResultFormat;
import dev.gapzero.io.table.TableEncoder.Column;
import dev.gapzero.io.table.TableEncoder.Content;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Request;
import dev.gapzero.sweep.RowStatus;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepListener;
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
  private int faults;

  public FrameSweep(Model model, Source source, Request request) {
    task = Task.start(own -> run(plan(model, source, request, own), source, own));
  }

  static Plan plan(Model model, Source source, Request request, Task<?> task) {
    Options options = request.options().withCancellation(task::isCancelled);
    Plan plan =
        new Plan(
            model.formulation(),
            List.of(),
            source.names(),
            List.of(),
            new Request(
                options,
                request.cold(),
                request.firstOrder(),
                request.columns(),
                request.sensitivities()));
    plan.notes().forEach(task::say);
    return plan;
  }

  static SweepListener watcher(Source source, Task<?> task) {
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

  private long run(Plan plan, Source source, Task<Long> own) {
    ResultFormat format = new ResultFormat(plan);
    List<Column> layout = format.columns();
    synchronized (this) {
      columns = layout;
    }
    try (SweepEngine engine = new SweepEngine(plan, "auto", source.rows(), watcher(source, own))) {
      return engine.run(
          source,
          0,
          answers -> format.format(answers, new ColumnCells(layout, answers.chunk().size())),
          lines -> deliver(lines, own));
    }
  }

  private synchronized void deliver(ResultFormat.FormattedRows lines, Task<?> own) {
    ColumnCells cells = (ColumnCells) lines.cells();
    ready.add(cells);
    linesReady += cells.rows();
    for (String fault : lines.faults()) {
      if (faults++ < ResultFormat.MOST_FAULTS) {
        own.say(fault);
      }
    }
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
