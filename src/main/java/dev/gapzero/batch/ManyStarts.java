package dev.gapzero.batch;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.BackendFallback;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.HostBatch;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.verify.Tolerance;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Runs Newton's method on one box problem from many starts at once. Each lane takes up to 48 damped
 * steps on the Fischer-Burmeister function. A lane's result depends on its start alone, and the
 * verifier of a solve still decides what is a solution. One thread uses it at a time.
 */
public final class ManyStarts implements AutoCloseable {
  private static final Algorithm ALGORITHM = Algorithm.FISCHER_BURMEISTER;

  /** The most numbers, and the most lanes, in one launch. */
  private static final int LAUNCH_NUMBERS = 1 << 21;

  private static final int LAUNCH_LANES = 1 << 15;

  private final BatchProblem problem;
  private final ReferencePoint reference;
  private final BackendFallback backends;
  private final DeviceChoice devices;
  private final int capacity;
  private final long expectedStarts;

  private final Batch piece;
  private Backend backend;
  private BatchSolver solver;

  private ManyStarts(
      BatchProblem problem, ReferencePoint reference, BackendChoice choice, long starts) {
    this.problem = problem;
    this.reference = reference;
    backends = new BackendFallback(choice);
    expectedStarts = starts;
    int n = problem.parametric().box().size();
    capacity = (int) Math.max(256, Math.min(starts, Math.min(LAUNCH_LANES, LAUNCH_NUMBERS / n)));
    piece = new Batch(n, 0);
    devices = DeviceChoice.of(problem, starts, capacity, 2.0 * Double.BYTES * n, choice.threads());
    backend = devices.best(backends);
    try {
      solver = newSolver();
    } catch (MachineException failure) {
      backends.close();
      throw failure;
    }
  }

  /**
   * Nothing if the problem calls Java code, or if its Jacobian is too large for each lane to
   * factor, as a dense one is from about 90 unknowns. Making the formulas takes from milliseconds
   * to a second.
   *
   * @param box a problem on a box, such as a KKT form
   * @param typical a point within the bounds, whose sizes weigh the rows and the variables
   * @param expectedStarts about how many in all, which chooses the backend under {@code auto}
   */
  public static Optional<ManyStarts> of(
      Problem box,
      double[] typical,
      Tolerance tolerance,
      BackendChoice choice,
      long expectedStarts) {
    Structure structure = box.structure();
    if (!BatchProblem.suits(structure)) {
      return Optional.empty();
    }
    int[] unswept = new int[box.parameters().length];
    Arrays.fill(unswept, -1);
    ParametricProblem parametric =
        new ParametricProblem(
            structure,
            box.parameters(),
            0,
            unswept,
            List.of(),
            new int[0],
            List.of(),
            List.of(),
            tolerance);
    BatchProblem problem = new BatchProblem(ALGORITHM, parametric);
    return problem.offers(ALGORITHM)
        ? Optional.of(
            new ManyStarts(
                problem,
                new ReferencePoint(parametric, new double[0], typical, false),
                choice,
                expectedStarts))
        : Optional.empty();
  }

  /** About the multiply-adds of one start, for a caller that keeps a budget. */
  public double cost() {
    return problem.cost();
  }

  public String backend() {
    return backend.name();
  }

  /** Replaces each start by the point at which its lane ended, and tells how. */
  public LaneStatus[] solve(Batch points) {
    LaneStatus[] outcomes = new LaneStatus[points.size()];
    for (int first = 0; first < points.size(); first += capacity) {
      int count = Math.min(capacity, points.size() - first);
      solvePiece(points, first, count);
      for (int row = 0; row < piece.rows(); row++) {
        int at = row * points.stride() + first;
        System.arraycopy(piece.data(), row * piece.stride(), points.data(), at, count);
      }
      for (int lane = 0; lane < count; lane++) {
        outcomes[first + lane] = solver.outcome(lane);
      }
    }
    return outcomes;
  }

  private void solvePiece(Batch points, int first, int count) {
    while (true) {
      new HostBatch(points).read(0, piece.rows(), first, count, piece);
      try {
        solver.solve(ALGORITHM, reference, new Batch(0, count), piece);
        solver.readPoints(0, count, piece);
        return;
      } catch (MachineException failure) {
        solver.close();
        replaceBackend(failure);
        solver = newSolver();
      }
    }
  }

  private BatchSolver newSolver() {
    while (true) {
      try {
        return new BatchSolver(problem, backend, capacity, expectedStarts);
      } catch (MachineException failure) {
        replaceBackend(failure);
      }
    }
  }

  private void replaceBackend(MachineException failure) {
    backend = backends.replace(backend, failure, () -> devices.best(backends));
  }

  @Override
  public void close() {
    solver.close();
    backends.close();
  }
}
