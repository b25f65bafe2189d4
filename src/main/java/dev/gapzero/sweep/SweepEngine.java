package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Workers;
import dev.gapzero.batch.ScenarioGenerator;
import dev.gapzero.kernel.Backends;
import dev.gapzero.solve.Options;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds a sweep's backend and threads, and passes chunks through them in order. */
@Internal
public final class SweepEngine implements AutoCloseable {
  /** Fewer rows of a large model are solved sooner one by one than the lanes are made. */
  private static final int FEWEST_BATCHED_ROWS = 24;

  private static final int LARGE_MODEL = 100;

  /** Gives the work on some rows, to be done on any thread. It is called on the sweep's own. */
  private interface Reader<T> {
    Supplier<T> read(long first, int count);
  }

  private final Plan plan;
  private final Options options;
  private final SweepListener watcher;
  private final RowSolver single;
  private final @Nullable ScenarioGenerator generator;

  /** Null if each row is solved by itself. */
  private final @Nullable SolverPool pool;

  private final Workers threads;

  /**
   * Opens the backend and compiles, so that what cannot run fails before any output.
   *
   * @param earlierBackend what {@code auto} stands for: an earlier run's {@link #backend}, or auto
   * @param rows about how many it will solve, which tells whether a compiler pays
   */
  public SweepEngine(Plan plan, String earlierBackend, long rows, SweepListener watcher) {
    this(plan, earlierBackend, rows, watcher, null);
  }

  private SweepEngine(
      Plan plan,
      String earlierBackend,
      long rows,
      SweepListener watcher,
      @Nullable ScenarioGenerator generator) {
    this.plan = plan;
    this.watcher = watcher;
    this.generator = generator;
    boolean named = !plan.options.backendChoice(watcher::note).name().equals("auto");
    options = named ? plan.options : plan.options.withBackend(earlierBackend);
    if (plan.isBatched && (rows >= FEWEST_BATCHED_ROWS || plan.box.size() <= LARGE_MODEL)) {
      // A lane that stalls is too small a job to open a device for.
      single = new RowSolver(plan, options.withThreads(1).withBackend("java"));
      pool = new SolverPool(plan, options, single, generator, rows, watcher);
      threads = pool.threads;
    } else {
      Backends.open(options.withThreads(1).backendChoice(watcher::note)).close();
      single = new RowSolver(plan, options.withThreads(1));
      pool = null;
      threads = new Workers(options.threads());
    }
  }

  /** An engine for {@link #summarize}, whose device makes the scenarios if the source allows it. */
  public static SweepEngine forSummary(
      Plan plan, String earlierBackend, Source source, SweepListener watcher) {
    boolean staysOnDevice = plan.isBatched && !plan.needsVerifier && plan.sensitivity == null;
    return new SweepEngine(
        plan,
        earlierBackend,
        source.rows(),
        watcher,
        staysOnDevice && source instanceof ScenarioGenerator made ? made : null);
  }

  /** The backend to name in order to get the same digits again. */
  public String backend() {
    return pool == null ? options.backendChoice(watcher::note).name() : pool.backend();
  }

  /** A multiple of the plan's block. Chunks start at multiples of it. */
  public int chunkSize() {
    return pool == null ? plan.block() : pool.chunkSize;
  }

  /**
   * Solves the rows from {@code first} on.
   *
   * @param prepare runs on the thread that solved the chunk
   * @param deliver runs on the calling thread, in the order of the rows
   * @return the end of the last chunk delivered, which is short of the source's if cancelled
   */
  public <T> long run(
      Source source, long first, Function<ChunkResults, T> prepare, Consumer<T> deliver) {
    return run(source, first, source.rows(), prepare, deliver);
  }

  /** The same for the rows before {@code end}. */
  public <T> long run(
      Source source, long first, long end, Function<ChunkResults, T> prepare, Consumer<T> deliver) {
    Reader<T> reader =
        (from, count) -> {
          Chunk chunk = source.read(from, count);
          return () -> prepare.apply(solve(chunk));
        };
    return pipeline(reader, first, end, deliver);
  }

  /** As {@link #run}, but it delivers only the summary of each chunk. */
  public long summarize(Source source, long first, Consumer<SummaryAccumulator> deliver) {
    return summarize(source, first, source.rows(), deliver);
  }

  /** The same for the rows before {@code end}. */
  public long summarize(Source source, long first, long end, Consumer<SummaryAccumulator> deliver) {
    if (pool == null || generator == null) {
      return run(source, first, end, answers -> new SummaryAccumulator(plan).add(answers), deliver);
    }
    SolverPool solvers = pool;
    ScenarioGenerator made = generator;
    long solved;
    try {
      solved = solvers.with(solver -> solver.surelySolved(made, source.rows()));
    } catch (CancellationException cancelled) {
      return first;
    }
    Reader<SummaryAccumulator> reader =
        (from, count) -> () -> solvers.with(solver -> solver.summarize(made, from, count, solved));
    return pipeline(reader, first, end, deliver);
  }

  private <T> long pipeline(Reader<T> reader, long first, long end, Consumer<T> deliver) {
    int size = chunkSize();
    int window = chunksInFlight(size);
    Queue<CompletableFuture<T>> underWay = new ArrayDeque<>();
    long started = first;
    long delivered = first;
    try {
      while (delivered < end && !isCancelled()) {
        if (started < end && underWay.size() < window) {
          int count = (int) Math.min(size - started % size, end - started);
          underWay.add(threads.start(reader.read(started, count)));
          started += count;
        }
        if (started == end || underWay.size() == window || underWay.element().isDone()) {
          deliver.accept(Workers.await(underWay.remove()));
          delivered = Math.min(end, delivered + size - delivered % size);
        }
      }
    } catch (CancellationException e) {
      if (!isCancelled()) {
        throw e;
      }
    }
    return delivered;
  }

  /**
   * Solves at most {@link #chunkSize} rows. Any thread may call this. It throws a {@link
   * MachineException} if a backend that the user named fails.
   */
  public ChunkResults solve(Chunk chunk) {
    return pool == null ? solveSingly(chunk) : pool.with(solver -> solver.solve(chunk));
  }

  private ChunkResults solveSingly(Chunk chunk) {
    ChunkResults answers = new ChunkResults(chunk, plan.width());
    WarmStartSchedule schedule = plan.warm ? WarmStartSchedule.WARM : WarmStartSchedule.COLD;
    double[] @Nullable [] points = new double[chunk.size()][];
    for (int next = 0; next < schedule.rounds(); next++) {
      int round = next;
      int[] rows = IntStream.range(0, chunk.size()).filter(k -> schedule.holds(round, k)).toArray();
      threads.forEach(
          rows.length,
          (worker, k) -> {
            double[] guess = schedule.guess(round, rows[k], points);
            points[rows[k]] = single.solve(answers, rows[k], guess, watcher);
          });
    }
    return answers;
  }

  /** Two for each thread, as far as a quarter of the heap holds them with their text. */
  private int chunksInFlight(int size) {
    long numbers = 4L * (plan.width() + plan.names().size()) + 3L * plan.box.size();
    long affordable = Runtime.getRuntime().maxMemory() / 4 / (numbers * Double.BYTES * size);
    return (int) Math.max(1, Math.min(2L * threads.threads(), affordable));
  }

  private boolean isCancelled() {
    return options.cancelled().getAsBoolean() || Thread.currentThread().isInterrupted();
  }

  @Override
  public void close() {
    threads.close();
    if (pool != null) {
      pool.close();
    }
  }
}
