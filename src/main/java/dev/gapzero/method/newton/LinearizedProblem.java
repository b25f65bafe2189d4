package dev.gapzero.method.newton;

import dev.gapzero.linalg.BlockPivoting;
import dev.gapzero.linalg.Lemke;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The affine problem in a step d from x: the map F(x) + Jd, with x + d within the pairs' bounds.
 */
final class LinearizedProblem {
  private final BalancedSystem system;
  private final Pattern pattern;
  private final double[] matrix;
  private final double[] shift;
  private final double[] constant;
  private final double[] below;
  private final double[] above;
  private double[] from = {};
  private @Nullable BlockPivoting blocks;
  private @Nullable Lemke lemke;

  LinearizedProblem(BalancedSystem system) {
    this.system = system;
    pattern = system.pattern.withDiagonal();
    matrix = new double[pattern.entries()];
    shift = new double[system.size];
    constant = new double[system.size];
    below = new double[system.size];
    above = new double[system.size];
  }

  /** Takes J from the system, with the damping added to its balanced diagonal. */
  void set(Iterate at, double damping) {
    Bounds bounds = system.bounds;
    double[] weight = system.scaling.weight();
    double[] unit = system.scaling.unit();
    for (int i = 0; i < shift.length; i++) {
      constant[i] = weight[i] * at.f[i];
      below[i] = (bounds.pairLower()[i] - at.x[i]) / unit[i];
      above[i] = (bounds.pairUpper()[i] - at.x[i]) / unit[i];
      shift[i] = damping / system.stepPerResidual(i);
    }
    from = at.x;
    system.pattern.addDiagonal(system.slopes, shift, matrix);
    system.scaling.apply(pattern, matrix, matrix);
  }

  /** Turns a balanced step into the user's units. One that ends on a bound does so exactly. */
  private void unbalance(double[] step) {
    Bounds bounds = system.bounds;
    for (int i = 0; i < step.length; i++) {
      step[i] =
          step[i] == below[i]
              ? bounds.pairLower()[i] - from[i]
              : step[i] == above[i]
                  ? bounds.pairUpper()[i] - from[i]
                  : step[i] * system.scaling.unit()[i];
    }
  }

  /** Block pivots, from the guess that the bounds hold which a step along -F would reach. */
  boolean guessBounds(double[] step, int patience, Run run) {
    if (blocks == null) {
      blocks = new BlockPivoting(pattern, system.spent);
    }
    boolean hasTies = false;
    for (int i = 0; i < step.length; i++) {
      // A variable on its bound whose row is zero is first guessed to be free. Guessed to be held,
      // a
      // wide region of such variables would be freed by only one layer for each factorisation.
      boolean isTied = constant[i] == 0 && (below[i] == 0) != (above[i] == 0);
      step[i] = isTied ? (below[i] == 0 ? Double.MIN_NORMAL : -Double.MIN_NORMAL) : -constant[i];
      hasTies |= isTied;
    }
    boolean found = blocks.solve(matrix, constant, below, above, step, patience, run::mayContinue);
    if (!found && hasTies) {
      Arrays.setAll(step, i -> -constant[i]);
      found = blocks.solve(matrix, constant, below, above, step, patience, run::mayContinue);
    }
    unbalance(step);
    return found;
  }

  /** Lemke's path from x itself, which tends to end at a solution nearby. */
  Lemke.Termination followPath(double[] step, long mostPivots, Run run) {
    Arrays.fill(step, 0);
    Lemke.Termination termination =
        lemke().solve(matrix, constant, below, above, step, mayPivot(mostPivots, run));
    unbalance(step);
    return termination;
  }

  /** Lemke's path from a corner of the box, which on a non-monotone problem is far shorter. */
  Lemke.Termination followPathFromCorner(double[] step, long mostPivots, Run run) {
    Arrays.setAll(
        step, i -> Double.isFinite(below[i]) ? below[i] : Double.isFinite(above[i]) ? above[i] : 0);
    Lemke.Termination termination =
        lemke()
            .solveKeepingEquations(matrix, constant, below, above, step, mayPivot(mostPivots, run));
    unbalance(step);
    return termination;
  }

  private BooleanSupplier mayPivot(long mostPivots, Run run) {
    return () -> pivots() < mostPivots && run.mayContinue();
  }

  private Lemke lemke() {
    if (lemke == null) {
      lemke = new Lemke(pattern, system.spent);
    }
    return lemke;
  }

  /** Those of the last path. */
  long pivots() {
    return lemke == null ? 0 : lemke.pivots();
  }
}
