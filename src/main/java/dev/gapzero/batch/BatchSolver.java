package dev.gapzero.batch;

import dev.gapzero.batch.LaneProcedure.Initialization;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.Reduction;
import dev.gapzero.kernel.ResidentBatch;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One thread's lanes on a device. A solve is one launch, after which only the outcomes come back.
 * Values and points stay on the device until they are asked for, or until the next solve.
 */
public final class BatchSolver implements AutoCloseable {
  /** The share of the lanes that is expected to need more than the first algorithm. */
  private static final int LATER_SHARE = 16;

  private static final LaneStatus[] OUTCOMES = LaneStatus.values();

  private final BatchProblem problem;
  private final DeviceQueue queue;
  private final int capacity;
  private final long expectedLanes;
  private final int unknowns;
  private final int columns;

  /** The residual, the values and their derivatives. */
  private final int numbers;

  private final ResidentBatch inputs;
  private final ResidentBatch outputs;
  private final Map<Algorithm, ProcedureKernel> kernels = new EnumMap<>(Algorithm.class);
  private final Map<Algorithm, ReferencePoint> references = new EnumMap<>(Algorithm.class);
  private final Batch outcomes = new Batch(1, 0);
  private @Nullable ProcedureKernel reducer;
  private @Nullable ResidentBatch reduced;

  /**
   * Compiles the first algorithm, so that a device that cannot run fails at once.
   *
   * @param capacity the most lanes in one solve
   * @param expectedLanes about how many all threads will solve, which tells whether a compiler pays
   */
  public BatchSolver(BatchProblem problem, Backend backend, int capacity, long expectedLanes) {
    this.problem = problem;
    this.capacity = capacity;
    this.expectedLanes = expectedLanes;
    unknowns = problem.parametric().box().size();
    columns = problem.parametric().columns();
    numbers = problem.parametric().numbers();
    queue = backend.openQueue();
    try {
      inputs = queue.allocate(columns + unknowns, capacity);
      outputs = queue.allocate(numbers + 1 + unknowns, capacity);
      if (problem.offers(problem.algorithms().get(0))) {
        kernel(problem.algorithms().get(0));
      }
    } catch (RuntimeException failure) {
      queue.close();
      throw failure;
    }
  }

  /** Solves a batch of scenarios, from the model's start if cold and else from the prediction. */
  public void solve(Algorithm algorithm, ReferencePoint reference, Batch scenarios, boolean cold) {
    send(0, scenarios, columns);
    run(
        algorithm,
        reference,
        scenarios.size(),
        -1,
        cold ? Initialization.MODEL : Initialization.PREDICTED);
  }

  /** Solves a batch of scenarios, each from a start of its own. */
  public void solve(Algorithm algorithm, ReferencePoint reference, Batch scenarios, Batch starts) {
    send(0, scenarios, columns);
    send(columns, starts, unknowns);
    run(algorithm, reference, starts.size(), -1, Initialization.GIVEN);
  }

  /** Solves consecutive scenarios that the device makes itself. */
  public void generate(
      Algorithm algorithm, ReferencePoint reference, long first, int count, boolean cold) {
    run(algorithm, reference, count, first, cold ? Initialization.MODEL : Initialization.PREDICTED);
  }

  private void send(int firstRow, Batch batch, int rows) {
    requireRoom(batch.size());
    inputs.write(firstRow, batch, rows);
  }

  private void requireRoom(int lanes) {
    if (lanes > capacity) {
      throw new IllegalArgumentException(lanes + " lanes are more than " + capacity);
    }
  }

  @SuppressWarnings("ReferenceEquality") // A reference point does not change.
  private void run(
      Algorithm algorithm, ReferencePoint reference, int lanes, long first, Initialization start) {
    requireRoom(lanes);
    ProcedureKernel kernel = kernel(algorithm);
    if (references.put(algorithm, reference) != reference) {
      kernel.setParameters(reference.parameters());
      kernel.setMap(LaneProcedure.PREDICT, reference.prediction());
      if (algorithm == Algorithm.CHORD) {
        int row = problem.procedure(algorithm).orElseThrow().solveRow();
        kernel.setMap(ChordIteration.SOLVE, reference.solve(row));
      }
    }
    kernel.run(inputs, outputs, lanes, LaneProcedure.arguments(first, start));
    outputs.read(numbers, 1, 0, lanes, outcomes);
  }

  private ProcedureKernel kernel(Algorithm algorithm) {
    long lanes = expectedLanes / (algorithm == problem.algorithms().get(0) ? 1 : LATER_SHARE);
    return kernels.computeIfAbsent(
        algorithm,
        unused -> queue.compile(problem.procedure(algorithm).orElseThrow().procedure(), lanes));
  }

  public LaneStatus outcome(int lane) {
    int code = (int) outcomes.data()[lane];
    return code >= 0 && code < OUTCOMES.length ? OUTCOMES[code] : LaneStatus.STALLED;
  }

  /** The first lane from the given one on that did not pass, or else the number of lanes. */
  public int nextUnsolved(int from) {
    double[] codes = outcomes.data();
    int lane = from;
    while (lane < outcomes.size() && codes[lane] == OUTCOMES.length - 1) {
      lane++;
    }
    return lane;
  }

  /** Gives some lanes' residuals and values, the latter as NaN unless the lane passed. */
  public void readNumbers(int firstLane, int lanes, Batch into) {
    outputs.read(0, numbers, firstLane, lanes, into);
  }

  public void readPoints(int firstLane, int lanes, Batch into) {
    outputs.read(numbers + 1, unknowns, firstLane, lanes, into);
  }

  /**
   * Reduces each reported value over all of the solver's lanes, which the last solve must have
   * filled. Their number must be a power of two, and at least {@link Batch#ALIGNMENT} groups long.
   *
   * @param length the lanes in a group, which must be the same in every call
   */
  public Reduction reduce(int length, int thinning, int offset, Batch into) {
    Reduction reduction =
        new Reduction(1, numbers - 1, capacity / length, length, thinning, offset);
    if (reducer == null) {
      reduced = queue.allocate(Reduction.SAMPLE + length, reduction.lanes());
      reducer = queue.compile(Reduction.PROCEDURE, 0);
    }
    ResidentBatch results = Objects.requireNonNull(reduced);
    reducer.run(outputs, results, reduction.lanes(), reduction.arguments());
    results.read(0, reduction.outputs(), 0, reduction.lanes(), into);
    return reduction;
  }

  @Override
  public void close() {
    queue.close();
  }
}
