package dev.gapzero.sweep;

import dev.gapzero.base.MachineException;
import dev.gapzero.base.Workers;
import dev.gapzero.batch.BatchProblem;
import dev.gapzero.batch.BatchSolver;
import dev.gapzero.batch.DeviceChoice;
import dev.gapzero.batch.ScenarioGenerator;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendFallback;
import dev.gapzero.solve.Options;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a sweep's backend, and lends each thread a solver on it. If {@code auto} chose it and it
 * fails, the chunk is solved again on the next best one, and so is all that follows.
 */
final class SolverPool implements AutoCloseable {
  /**
   * The most rows in a chunk whose results stay on the device, and in one that a GPU sends back.
   */
  private static final int LONG_CHUNK = 1 << 16;

  /** The same where a GPU keeps the results. */
  private static final int GPU_CHUNK = 1 << 18;

  /** A GPU needs more lanes at once than a core does, and has the memory for them. */
  private static final int GPU_NUMBERS = 16 * Plan.CHUNK_NUMBERS;

  /** Each has buffers of its own on a GPU. So many keep its kernels and its bus busy. */
  private static final int MOST_GPU_SOLVERS = 3;

  final Workers threads;
  final int chunkSize;

  private final BackendFallback backends;
  private final DeviceChoice devices;
  private final long rows;
  private final ChunkSolver.Context context;

  private final List<Runnable> releases = new ArrayList<>();
  private final Semaphore permits;
  private Backend backend;
  private Queue<ChunkSolver> idle = new ArrayDeque<>();

  SolverPool(
      Plan plan,
      Options options,
      RowSolver single,
      @Nullable ScenarioGenerator generator,
      long rows,
      SweepListener listener) {
    this.rows = rows;
    BatchProblem problem = new BatchProblem(plan.parametric, generator);
    // Threads take whole chunks, so each kernel runs on one.
    backends = new BackendFallback(options.withThreads(1).backendChoice(listener::note));
    boolean resident = generator != null;
    int onGpu =
        plan.needsVerifier
            ? plan.block()
            : plan.rowsIn(GPU_NUMBERS, resident ? GPU_CHUNK : LONG_CHUNK);
    double bytes = Double.BYTES * (resident ? 1.0 : 1.0 + plan.width() + plan.names().size());
    devices = DeviceChoice.of(problem, rows, onGpu, bytes, options.threads());
    backend = devices.best(backends);
    releases.add(backends::close);
    boolean isGpu = backend.gpu().isPresent();
    // Long chunks also spread the cost of OpenCL's calls over more rows.
    boolean takesLong = isGpu || (resident && backend.name().equals("opencl"));
    chunkSize =
        takesLong ? onGpu : resident ? plan.rowsIn(Plan.CHUNK_NUMBERS, LONG_CHUNK) : plan.block();
    // One thread's kernel runs on a GPU while another copies and formats its chunk.
    threads = new Workers(Math.max(options.threads(), isGpu ? 2 : 1));
    permits = new Semaphore(isGpu ? MOST_GPU_SOLVERS : Integer.MAX_VALUE);
    ReferencePoints references = new ReferencePoints(plan, single, Math.max(1, rows / chunkSize));
    context =
        new ChunkSolver.Context(
            plan, problem, references, single, threads, listener, new AtomicBoolean());
    try {
      var unused = with(solver -> solver);
    } catch (RuntimeException failure) {
      threads.close();
      close();
      throw failure;
    }
  }

  synchronized String backend() {
    return backend.name();
  }

  <T> T with(Function<ChunkSolver, T> work) {
    permits.acquireUninterruptibly();
    try {
      return runOnIdleSolver(work);
    } finally {
      permits.release();
    }
  }

  private <T> T runOnIdleSolver(Function<ChunkSolver, T> work) {
    while (true) {
      Backend used;
      Queue<ChunkSolver> owner;
      ChunkSolver solver;
      synchronized (this) {
        used = backend;
        owner = idle;
        solver = owner.poll();
      }
      try {
        solver = solver == null ? newSolver(used) : solver;
        T result = work.apply(solver);
        synchronized (this) {
          owner.add(solver);
        }
        return result;
      } catch (MachineException failure) {
        replace(used, failure);
      }
    }
  }

  private ChunkSolver newSolver(Backend device) {
    BatchSolver lanes = new BatchSolver(context.problem(), device, chunkSize, rows);
    ChunkSolver solver = new ChunkSolver(context, lanes, chunkSize);
    synchronized (this) {
      releases.add(0, solver::close);
    }
    return solver;
  }

  private synchronized void replace(Backend failed, MachineException failure) {
    if (failed.equals(backend)) {
      backend = backends.replace(failed, failure, () -> devices.best(backends));
      idle = new ArrayDeque<>();
    }
  }

  /** No thread may be at work. */
  @Override
  public synchronized void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
