package dev.gapzero.bench;

import dev.gapzero.model.Problem;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Solve;
import dev.gapzero.solve.Status;

/**
 * One method's attempt at one problem.
 *
 * @param status as in a result, or {@code refused} if the method cannot take the problem
 * @param residual of the solution or the best point; NaN if refused
 * @param cost the evaluations after which it had passed the test; infinite if it never did
 */
public record Trial(
    String problem,
    int size,
    String method,
    String status,
    long iterations,
    long evaluations,
    double seconds,
    double residual,
    double cost) {

  private static final double NEVER = Double.POSITIVE_INFINITY;

  /**
   * Its cost is that of solving the problem. The time spent on recording its progress is taken off.
   */
  static Trial of(String problem, Solve.Ending outcome, double secondsRecording) {
    Candidate best = outcome.findings().best();
    return new Trial(
        problem,
        outcome.problem().size(),
        outcome.method(),
        outcome.status().toString(),
        outcome.iterations(),
        outcome.evaluations(),
        outcome.seconds() - secondsRecording,
        best == null ? Double.NaN : best.residual(),
        outcome.status() == Status.SOLVED ? Math.max(1, outcome.evaluations()) : NEVER);
  }

  static Trial refused(String name, Problem problem, Method method) {
    return new Trial(name, problem.size(), method.name(), "refused", 0, 0, 0, Double.NaN, NEVER);
  }

  boolean isSolved() {
    return status.equals(Status.SOLVED.toString());
  }

  Trial withCost(double other) {
    return new Trial(
        problem, size, method, status, iterations, evaluations, seconds, residual, other);
  }
}
