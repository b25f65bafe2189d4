package dev.gapzero.method.newton;

import dev.gapzero.linalg.Lemke;
import dev.gapzero.solve.Run;
import java.util.stream.DoubleStream;

/**
 * Josephy's step: to a solution of the linearised problem, bounds and all. Block pivots are tried
 * first, since they are cheap; and then Lemke's method, which is sure.
 */
final class PivotingStep implements NewtonStep {
  /** From this size on a factorisation costs less than the many pivots that it can replace. */
  private static final int LARGE = 100;

  /** About the arithmetic that one path may take, and how much more if it ends the search. */
  private static final double MOST_WORK = 2e9;

  private static final int FOR_AN_ANSWER = 10;

  private final Run run;
  private final LinearizedProblem linearized;
  private final int n;
  private final long nearPivots;
  private final long cornerPivots;
  private final boolean isLargeSystem;
  private int patience;
  private boolean tooLargeForPaths;
  private boolean blocksOnly;

  PivotingStep(Run run, BalancedSystem system) {
    this.run = run;
    linearized = new LinearizedProblem(system);
    n = system.size;
    patience = n >= LARGE ? 6 : 1;
    long affordable = (long) (MOST_WORK / (100.0 * n + 4.0 * system.pattern.entries()));
    // An affine problem is its own linearisation, so any solution will do, and is worth more.
    boolean affine = system.isAffine;
    nearPivots = Math.min(affordable, affine && n < LARGE ? 2L * n : 50 + 10L * n);
    cornerPivots =
        affine
            ? Math.min(FOR_AN_ANSWER * affordable, 1000L * n)
            : Math.min(affordable, 500 + 20L * n);
    isLargeSystem =
        n >= LARGE
            && DoubleStream.of(system.bounds.pairLower()).allMatch(Double::isInfinite)
            && DoubleStream.of(system.bounds.pairUpper()).allMatch(Double::isInfinite);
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
    if (isLargeSystem) {
      return false; // The matrix is singular, and damping is the cheaper remedy.
    }
    if (tooLargeForPaths) {
      return false;
    }
    Lemke.Termination ending = linearized.followPath(step, nearPivots, run);
    if (ending != Lemke.Termination.SOLVED
        && (ending != Lemke.Termination.STOPPED || nearPivots < cornerPivots)) {
      ending = linearized.followPathFromCorner(step, cornerPivots, run);
    }
    tooLargeForPaths = ending == Lemke.Termination.STOPPED && n >= LARGE;
    return ending == Lemke.Termination.SOLVED;
  }

  @Override
  public boolean isFinal() {
    return blocksOnly;
  }
}
