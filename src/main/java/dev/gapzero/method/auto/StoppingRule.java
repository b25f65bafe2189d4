package dev.gapzero.method.auto;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How long to go on before giving up. It is counted in rounds and in {@link Work}, and not in
 * seconds, so that the answer does not depend on the machine.
 */
final class StoppingRule {
  /** The work of all rounds, which comes to some seconds. */
  private static final double WORK = 2e10;

  /** Where a solution is known to exist, so many more rounds are allowed. */
  private static final int EXTRA_ROUNDS = 5;

  private static final int MOST_ROUNDS = 8;

  /** About the Newton steps of the first round. Each later round takes twice as many. */
  private static final double FIRST_ROUND = 2000;

  /** A stage's share of the first round, in Newton steps; and the work that it may always do. */
  private static final double STAGE = 700;

  private static final double LEAST_FOR_A_STAGE = 1e8;

  /** The most for a stage once a point is right, and only rounding keeps its residual too large. */
  static final double IF_LIMITED_BY_ROUNDING = 1e8;

  /** The work of a Newton step whatever the size, and of a sparse factorisation for each entry. */
  private static final double STEP_OVERHEAD = 1000;

  private static final double PER_ENTRY = 300;

  private static final double EVALUATIONS_PER_STEP = 4;

  private StoppingRule() {}

  static int rounds(Problem box, boolean hasSolution) {
    int affordable = 1 + Math.getExponent(WORK / (FIRST_ROUND * step(box)));
    return Math.max(1, Math.min(affordable, MOST_ROUNDS) + (hasSolution ? EXTRA_ROUNDS : 0));
  }

  /** The most work for one stage of the first round, or before it. */
  static double stage(Problem box) {
    return Math.max(LEAST_FOR_A_STAGE, STAGE * step(box));
  }

  /** About the work of an ordinary Newton step. */
  private static double step(Problem box) {
    Structure structure = box.structure();
    double n = box.size();
    double entries = structure.pattern().entries();
    double formulas =
        EVALUATIONS_PER_STEP * structure.mapTape().cost() + structure.jacobianTape().cost();
    return STEP_OVERHEAD + Work.SPARSE * formulas + Math.min(n * n * n, PER_ENTRY * entries);
  }

  /** Brouwer's theorem, if F has no pole: finite bounds that excuse their rows, and no jumps. */
  static boolean hasSolution(Problem box) {
    return box.isBounded()
        && Arrays.equals(box.lower(), box.pairLower())
        && Arrays.equals(box.upper(), box.pairUpper())
        && !mayJump(box.structure());
  }

  private static boolean mayJump(Structure structure) {
    TopologicalOrder order = TopologicalOrder.of(structure.map());
    return IntStream.range(0, order.size())
        .mapToObj(order::node)
        .filter(Expr::hasVariable)
        .map(Expr::op)
        .anyMatch(op -> op.compares() || op == Op.FLOOR || op == Op.MOD);
  }
}
