package dev.gapzero.method.newton;

import dev.gapzero.linalg.Lemke;
import dev.gapzero.solve.Run;
import java.util.stream.IntStream;

/**
 * Josephy's step: to a solution of the linearised problem, bounds and all. Block pivots are tried
 * first, since they are cheap; and then Lemke's method, which succeeds where they cycle.
 */
final class PivotingStep implements NewtonStep {
  /** From this size on a factorisation costs less than the many pivots that it can replace. */
  private static final int LARGE = 100;

  /** About the arithmetic that one path may take, and how much more if it ends the search. */
  private static final double MOST_WORK = 2e9;

  private static final int FOR_AN_ANSWER = 10;

  /** On a large problem, so many guesses in a row may fail to improve, until block pivots fail. */
  private static final int LARGE_PATIENCE = 6;

  private final Run run;
  private final LinearizedProblem linearized;
  private final int n;

  /** The most pivots on Lemke's path from the point itself, and on that from a corner. */
  private final long nearPivots;

  private final long cornerPivots;

  /** Whether the problem is large and has equations only. */
  private final boolean isLargeSystem;

  private int patience;
  private boolean tooLargeForPaths;
  private boolean blocksOnly;

  PivotingStep(Run run, BalancedSystem system) {
    this.run = run;
    linearized = new LinearizedProblem(system);
    n = system.size;
    patience = n >= LARGE ? LARGE_PATIENCE : 1;
    long affordable = (long) (MOST_WORK / (100.0 * n + 4.0 * system.pattern.entries()));
    // An affine problem is its own linearisation, so any solution of that ends the search. The path
    // from a corner, which need not end nearby, then gets most of the pivots.
    boolean affine = system.isAffine;
    nearPivots = Math.min(affordable, affine && n < LARGE ? 2L * n : 50 + 10L * n);
    cornerPivots =
        affine
            ? Math.min(FOR_AN_ANSWER * affordable, 1000L * n)
            : Math.min(affordable, 500 + 20L * n);
    isLargeSystem = n >= LARGE && IntStream.range(0, n).allMatch(system.bounds::isEquation);
  }

  static PivotingStep blocksOnly(Run run, BalancedSystem system) {
    PivotingStep rule = new PivotingStep(run, system);
    rule.blocksOnly = true;
    rule.tooLargeForPaths = true;
    return rule;
  }

  @Override
  public boolean find(Iterate from, double damping, double[] step) {
    linearized.set(from, damping);
    if (linearized.guessBounds(step, patience, run)) {
      return true;
    }
    patience = 1;
    // Without bounds, block pivots fail only on a singular matrix, for which damping is cheaper.
    if (isLargeSystem || tooLargeForPaths) {
      return false;
    }
    Lemke.Termination termination = linearized.followPath(step, nearPivots, run);
    if (termination != Lemke.Termination.SOLVED
        && (termination != Lemke.Termination.STOPPED || nearPivots < cornerPivots)) {
      termination = linearized.followPathFromCorner(step, cornerPivots, run);
    }
    tooLargeForPaths = termination == Lemke.Termination.STOPPED && n >= LARGE;
    return termination == Lemke.Termination.SOLVED;
  }

  @Override
  public boolean isFinal() {
    return blocksOnly;
  }
}
