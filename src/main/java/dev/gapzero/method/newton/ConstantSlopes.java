package dev.gapzero.method.newton;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The Jacobian at a start, and which of its entries are the same at a random point nearby. That
 * shows linear terms without differentiating twice. A wrong guess costs a search only time.
 */
public final class ConstantSlopes {
  private final double[] atStart;
  private final double[] nearby;

  public ConstantSlopes(Problem box, double[] start) {
    Interpreter jacobian = new Interpreter(box.structure().jacobianTape(), box.parameters());
    atStart = jacobian.evaluate(start);
    SplittableRandom random = new SplittableRandom(1);
    double[] x = new double[start.length];
    for (int j = 0; j < x.length; j++) {
      double move = random.nextDouble(0.05, 0.1) * (start[j] == 0 ? 1 : Math.abs(start[j]));
      double up = box.upper()[j] - start[j];
      double down = start[j] - box.lower()[j];
      x[j] = start[j] + (up >= down ? Math.min(move, up) : -Math.min(move, down));
    }
    nearby = jacobian.evaluate(x);
  }

  /** Whether the entry is a constant other than zero. */
  public boolean isConstant(int entry) {
    return atStart[entry] == nearby[entry]
        && atStart[entry] != 0
        && Double.isFinite(atStart[entry]);
  }

  public double at(int entry) {
    return atStart[entry];
  }

  /**
   * All entries at the start, or nearby where they vanish or are undefined there. All are finite.
   */
  double[] generic() {
    double[] slopes = new double[atStart.length];
    Arrays.setAll(
        slopes, k -> atStart[k] != 0 && Double.isFinite(atStart[k]) ? atStart[k] : nearby[k]);
    Arrays.setAll(slopes, k -> Double.isFinite(slopes[k]) ? slopes[k] : 0);
    return slopes;
  }
}
