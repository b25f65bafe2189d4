package dev.gapzero.method.newton;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.linalg.BlockPivoting;
import dev.gapzero.linalg.Lemke;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.gap.GapPoint;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Evaluator;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The variational inequality with its map and its constraints linearised at a point. It is solved
 * in its KKT form, which is an affine problem on a box, and so may be large and sparse.
 */
final class JosephySubproblem {
  private static final int MOST_SWEEPS = 10_000;

  /** The sweeps end when none changes an entry by more than this share of the step. */
  private static final double SETTLED = 1e-10;

  private final Run run;
  private final Problem box;
  private final int n;
  private final Evaluator evaluator;
  private final Interpreter map;
  private final Pattern pattern;
  private final BlockPivoting blocks;
  private final Lemke lemke;
  private final double[] slopes;
  private final double[] rows;
  private final double[] below;
  private final double[] above;

  JosephySubproblem(Run run) {
    this.run = run;
    n = run.problem().size();
    Run kkt = run.onOneSidedKktForm();
    box = kkt.problem();
    evaluator = new Evaluator(kkt);
    map = box.mapInterpreter();
    pattern = evaluator.pattern();
    blocks = new BlockPivoting(pattern, run.work());
    lemke = Lemke.unbalanced(pattern);
    slopes = new double[pattern.entries()];
    rows = new double[box.size()];
    below = new double[box.size()];
    above = new double[box.size()];
  }

  /** The change in the unknowns alone, from a point whose evaluation has been charged. */
  double @Nullable [] direction(GapPoint point, double radius) {
    double[] step = byPivoting(point.withMultipliers(), radius);
    return step == null ? null : Arrays.copyOf(step, n);
  }

  /**
   * The step to a solution, or null if none is found. Block pivots come before Lemke's method,
   * because near a regular solution they find the nearest of several.
   *
   * @param z the unknowns and the multipliers
   * @param radius the most by which an unknown may change
   */
  double @Nullable [] byPivoting(double[] z, double radius) {
    if (!linearize(z, radius)) {
      return null;
    }
    double[] step = new double[z.length];
    return blocks.solve(slopes, rows, below, above, step, 1, run::mayContinue)
        ? step
        : follow(new double[z.length]);
  }

  /**
   * The last {@link #direction} again, from a random guess at the bounds that hold. If the map is
   * not monotone there may be other solutions, and Lemke's paths can reach only about half of them.
   */
  double @Nullable [] anotherDirection() {
    double[] guess = new double[below.length];
    for (int i = 0; i < guess.length; i++) {
      double bound = run.random().nextBoolean() && i < n ? above[i] : below[i];
      boolean holds = Double.isFinite(bound) && run.random().nextBoolean();
      guess[i] = holds ? bound : i < n ? (below[i] + above[i]) / 2 : 1;
    }
    return blocks.solve(slopes, rows, below, above, guess, 1, run::mayContinue)
        ? Arrays.copyOf(guess, n)
        : null;
  }

  /** The same on Lemke's own path, which starts at the lower bounds. */
  double @Nullable [] byPivotingFromBounds(double[] z) {
    return linearize(z, Double.POSITIVE_INFINITY)
        ? follow(Vectors.zeroNonFinite(below.clone()))
        : null;
  }

  private double @Nullable [] follow(double[] step) {
    long limit = 1000 + 20L * step.length;
    BooleanSupplier mayPivot = () -> lemke.pivots() < limit && run.mayContinue();
    return lemke.solve(slopes, rows, below, above, step, mayPivot) == Lemke.Termination.SOLVED
        ? step
        : null;
  }

  /** The same by projected Gauss–Seidel, which needs a nearly symmetric, definite Jacobian. */
  double @Nullable [] bySweeps(double[] z) {
    if (!linearize(z, Double.POSITIVE_INFINITY)) {
      return null;
    }
    double[] diagonal = new double[z.length];
    for (int i = 0; i < z.length; i++) {
      diagonal[i] = pattern.diagonal(i, slopes);
      if (!(diagonal[i] > 0)) {
        return null;
      }
    }
    double[] step = new double[z.length];
    for (int sweep = 0; sweep < MOST_SWEEPS && run.mayContinue(); sweep++) {
      double change = 0;
      for (int i = 0; i < z.length; i++) {
        double free = step[i] - (rows[i] + pattern.rowTimes(i, slopes, step)) / diagonal[i];
        double next = Math.max(below[i], Math.min(above[i], free));
        change = Math.max(change, Math.abs(next - step[i]));
        step[i] = next;
      }
      if (!(change > SETTLED * Vectors.largest(step))) {
        return Double.isFinite(change) ? step : null;
      }
    }
    return null;
  }

  /** Tells the user that a method ends because no step was found. */
  void reportFailure() {
    if (run.mayContinue()) {
      run.note("no solution of the linearised problem was found; try auto, or another start");
    }
  }

  private boolean linearize(double[] z, double radius) {
    for (int i = 0; i < z.length; i++) {
      double reach = i < n ? radius : Double.POSITIVE_INFINITY;
      below[i] = Math.max(-reach, box.pairLower()[i] - z[i]);
      above[i] = Math.min(reach, box.pairUpper()[i] - z[i]);
    }
    map.evaluate(z, rows);
    return evaluator.jacobian(z, slopes) && Vectors.isFinite(rows);
  }
}
