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
  private final SweepListener listener;
  private final RowSolver single;
  private final @Nullable ScenarioGenerator generator;

  /** Null if each row is solved by itself. */
  private final @Nullable SolverPool pool;

  /** Null unless rows share the start of their searches for all solutions. */
  private final @Nullable ProofBatcher proofs;

  /** How many rows share it: fewer in a short sweep, so that every thread has some. */
  private final int rowsTogether;

  private final Workers threads;

  /**
   * Opens the backend and compiles, so that what cannot run fails before any output.
   *
   * @param earlierBackend what {@code auto} stands for: an earlier run's {@link #backend}, or auto
   * @param rows about how many it will solve, which tells whether a compiler pays
   */
  public SweepEngine(Plan plan, String earlierBackend, long rows, SweepListener listener) {
    this(plan, earlierBackend, rows, listener, null);
  }

  private SweepEngine(
      Plan plan,
      String earlierBackend,
      long rows,
      SweepListener listener,
      @Nullable ScenarioGenerator generator) {
    this.plan = plan;
    this.listener = listener;
    this.generator = generator;
    boolean named = !plan.options.backendChoice(listener::note).name().equals("auto");
    options = named ? plan.options : plan.options.withBackend(earlierBackend);
    proofs = ProofBatcher.serves(options) ? new ProofBatcher(plan, options, rows, listener) : null;
    rowsTogether = (int) Math.max(1, Math.min(ProofBatcher.ROWS, rows / options.threads()));
    if (plan.isBatched && (rows >= FEWEST_BATCHED_ROWS || plan.box.size() <= LARGE_MODEL)) {
      // A lane that stalls is too small a job to open a device for.
      single = new RowSolver(plan, options.withThreads(1).withBackend("java"));
      pool = new SolverPool(plan, options, single, generator, rows, listener);
      threads = pool.threads;
    } else {
      Backends.open(options.withThreads(1).backendChoice(listener::note)).close();
      // With shared searches, the earlier backend is that of their kernels and not of single rows.
      single = new RowSolver(plan, (proofs == null ? options : plan.options).withThreads(1));
      pool = null;
      threads = new Workers(options.threads());
    }
  }

  /** An engine for {@link #summarize}, whose device makes the scenarios if the source allows it. */
  public static SweepEngine forSummary(
      Plan plan, String earlierBackend, Source source, SweepListener listener) {
    boolean staysOnDevice = plan.isBatched && !plan.needsVerifier && plan.sensitivity == null;
    return new SweepEngine(
        plan,
        earlierBackend,
        source.rows(),
        listener,
        staysOnDevice && source instanceof ScenarioGenerator made ? made : null);
  }

  /** The backend to name in order to get the same digits again. */
  public String backend() {
    if (proofs != null) {
      return proofs.backend();
    }
    return pool == null ? options.backendChoice(listener::note).name() : pool.backend();
  }

  /** A multiple of the plan's block. Chunks start at multiples of it. */
  public int chunkSize() {
    return pool != null ? pool.chunkSize : proofs != null ? ProofBatcher.ROWS : plan.block();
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
      return run(source, first, end, results -> new SummaryAccumulator(plan).add(results), deliver);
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
      while (delivered < end && !plan.isCancelled()) {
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
      if (!plan.isCancelled()) {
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
    if (pool != null) {
      return pool.with(solver -> solver.solve(chunk));
    }
    return proofs == null ? solveSingly(chunk) : enumerate(chunk, proofs);
  }

  private ChunkResults enumerate(Chunk chunk, ProofBatcher batcher) {
    ChunkResults results = new ChunkResults(chunk, plan.width());
    threads.forEach(
        (chunk.size() + rowsTogether - 1) / rowsTogether,
        (worker, group) -> {
          int from = group * rowsTogether;
          single.enumerate(
              results,
              from,
              Math.min(chunk.size(), from + rowsTogether),
              batcher,
              threads,
              listener);
        });
    return results;
  }

  private ChunkResults solveSingly(Chunk chunk) {
    ChunkResults results = new ChunkResults(chunk, plan.width());
    WarmStartSchedule schedule = plan.warm ? WarmStartSchedule.WARM : WarmStartSchedule.COLD;
    double[] @Nullable [] points = new double[chunk.size()][];
    for (int next = 0; next < schedule.rounds(); next++) {
      int round = next;
      int[] rows = IntStream.range(0, chunk.size()).filter(k -> schedule.holds(round, k)).toArray();
      threads.forEach(
          rows.length,
          (worker, k) -> {
            double[] guess = schedule.guess(round, rows[k], points);
            points[rows[k]] = single.solve(results, rows[k], guess, listener);
          });
    }
    return results;
  }

  /** Two for each thread, as far as a quarter of the heap holds them with their text. */
  private int chunksInFlight(int size) {
    long numbers = 4L * (plan.width() + plan.names().size()) + 3L * plan.box.size();
    long affordable = Runtime.getRuntime().maxMemory() / 4 / (numbers * Double.BYTES * size);
    return (int) Math.max(1, Math.min(2L * threads.threads(), affordable));
  }

  @Override
  public void close() {
    threads.close();
    if (pool != null) {
      pool.close();
    }
    if (proofs != null) {
      proofs.close();
    }
  }
}
