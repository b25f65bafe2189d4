package dev.gapzero.method.gap;

import dev.gapzero.linalg.Backtracking;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** The loop of a method that moves from point to point of a gap function, and its line searches. */
public final class GapSearch {
  /** One iteration. */
  public interface Move {
    /** The next point, or null if the method can go no further. */
    @Nullable GapPoint from(GapPoint current);
  }

  /** Whether a line search accepts the point at some length. */
  public interface StepTest {
    boolean passes(GapPoint point, double length);
  }

  private static final double SHORTEST = 1e-12;

  private final Run run;
  private final GapFunction function;
  private double penalty;

  /** The last point that a line search tried, and the length that it accepted. */
  private @Nullable GapPoint trial;

  private double accepted;

  public GapSearch(Run run, GapFunction function) {
    this.run = run;
    this.function = function;
  }

  /** The weight of the constraints' violation in the merit. It starts at zero. */
  public double penalty() {
    return penalty;
  }

  public void setPenalty(double weight) {
    penalty = weight;
  }

  /** Moves until the verifier accepts a point, or the method or its budget ends. */
  public void iterate(@Nullable GapPoint start, int iterations, Move move) {
    if (start == null) {
      giveUp("the gap function is undefined at the start; give another start");
      return;
    }
    GapPoint current = start;
    for (int done = 0; !offer(current) && run.mayContinue(); done++) {
      if (done == iterations) {
        giveUp(LocalSettings.outOfIterations(iterations));
        return;
      }
      GapPoint next = move.from(current);
      if (next == null) {
        return;
      }
      if (Arrays.equals(next.x(), current.x())) {
        giveUp("the steps have come to rest at a point that is no solution; try auto");
        return;
      }
      current = next;
      run.iterated(current.x(), current.penalized(penalty));
    }
  }

  /**
   * Armijo's rule along a direction. If no step passes, the user is told and null is returned.
   *
   * @param required the fall in the merit that is asked for each unit of length
   */
  public @Nullable GapPoint backtrack(
      GapPoint from, double[] direction, double shrink, double required) {
    GapPoint reached =
        backtrack(
            run.backtracking(shrink, required > 0 ? SHORTEST : 1),
            length -> function.along(from, length, direction),
            (point, length) ->
                point.tiesWith(from, penalty)
                    ? point.hasShorterStepThan(from)
                    : required > 0
                        && from.penalized(penalty) - point.penalized(penalty) >= required * length);
    if (reached == null) {
      giveUp("the step does not lower the merit function; try auto, or another start");
    }
    return reached;
  }

  /** The first point of a path that passes a test, from the length 1 down; null if none does. */
  public @Nullable GapPoint backtrack(
      Backtracking lengths, DoubleFunction<@Nullable GapPoint> path, StepTest test) {
    accepted =
        lengths.from(
            1,
            length -> {
              trial = path.apply(length);
              return trial != null && test.passes(trial, length);
            });
    return accepted == 0 ? null : trial;
  }

  /** Armijo's rule, after which a full step is lengthened as far as the feasible set allows. */
  public @Nullable GapPoint backtrackOrLengthen(
      GapPoint from,
      double[] direction,
      double shrink,
      double growth,
      double longest,
      double required) {
    GapPoint reached = backtrack(from, direction, shrink, required);
    return reached == null || accepted < 1
        ? reached
        : lengthen(
            reached,
            growth,
            Math.min(longest, function.longestStep(from, direction)),
            length -> function.along(from, length, direction),
            (point, length) -> from.gap() - point.gap() >= required * length);
  }

  /**
   * If the last backtracking accepted the full step, lengthens it by a factor at a time, while the
   * gap does not rise and the test passes.
   */
  public GapPoint lengthen(
      GapPoint reached,
      double factor,
      double longest,
      DoubleFunction<@Nullable GapPoint> path,
      StepTest test) {
    GapPoint best = reached;
    for (double length = factor;
        accepted == 1 && length <= longest && run.mayContinue();
        length *= factor) {
      GapPoint further = path.apply(length);
      if (further == null
          || Arrays.equals(further.x(), best.x())
          || further.gap() > best.gap()
          || !test.passes(further, length)) {
        break;
      }
      best = further;
    }
    return best;
  }

  /** Notes why the method stops. A spent budget needs no note, since the status shows it. */
  public void giveUp(String reason) {
    if (run.mayContinue()) {
      run.note(reason);
    }
  }

  /** An unbounded program leaves no multipliers, so the verifier must find its own. */
  private boolean offer(GapPoint point) {
    return run.offer(Double.isFinite(point.gap()) ? point.withMultipliers() : point.x());
  }
}
