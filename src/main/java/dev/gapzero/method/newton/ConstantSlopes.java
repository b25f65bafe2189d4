package dev.gapzero.method.newton;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The Jacobian at a start, and which of its entries are the same at a random point nearby. That
 * shows linear terms without differentiating twice. A wrong guess costs a search only time. Nothing
 * is evaluated until an entry is asked for.
 */
public final class ConstantSlopes {
  /** The random point differs from the start by a share of each variable in this range. */
  private static final double LEAST_MOVE = 0.05;

  private static final double MOST_MOVE = 0.1;

  final Problem box;
  final double[] start;
  private double[] atStart = {};
  private double[] nearby = {};

  public ConstantSlopes(Problem box, double[] start) {
    this.box = box;
    this.start = start;
  }

  /** Whether the entry is a constant other than zero. */
  public boolean isConstant(int entry) {
    return isUsable(at(entry)) && at(entry) == nearby[entry];
  }

  public double at(int entry) {
    if (atStart.length == 0) {
      evaluate();
    }
    return atStart[entry];
  }

  /**
   * All entries at the start, or nearby where they vanish or are undefined there. All are finite.
   */
  double[] generic() {
    double[] slopes = new double[box.structure().pattern().entries()];
    Arrays.setAll(slopes, k -> isUsable(at(k)) ? at(k) : nearby[k]);
    return Vectors.zeroNonFinite(slopes);
  }

  private static boolean isUsable(double slope) {
    return slope != 0 && Double.isFinite(slope);
  }

  private void evaluate() {
    Interpreter jacobian = box.jacobianInterpreter();
    atStart = jacobian.evaluate(start);
    SplittableRandom random = new SplittableRandom(1);
    double[] x = new double[start.length];
    for (int j = 0; j < x.length; j++) {
      double move =
          random.nextDouble(LEAST_MOVE, MOST_MOVE) * (start[j] == 0 ? 1 : Math.abs(start[j]));
      double up = box.upper()[j] - start[j];
      double down = start[j] - box.lower()[j];
      x[j] = start[j] + (up >= down ? Math.min(move, up) : -Math.min(move, down));
    }
    nearby = jacobian.evaluate(x);
  }
}
