package dev.gapzero.method.enumeration;

import dev.gapzero.method.enumeration.tree.OpenSubtrees;
import dev.gapzero.method.newton.NewtonSearch;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rigorous branch and prune on the cases of complementarity, with constraint propagation, linear
 * relaxation and Krawczyk's test. It assumes nothing of F but that it is given by formulas.
 */
final class IntervalMethod extends DescribedMethod implements Enumerator {
  private static final int MOST_STALLED_STEPS = 20;

  IntervalMethod() {
    super(
        "interval",
        "rigorous branch and prune: proves solutions, or that there are no more; small models",
        List.of(),
        AllSolutions::obstacle);
  }

  @Override
  public void solve(Run run) {
    enumerate(run, null);
  }

  @Override
  public void enumerate(Run run, @Nullable OpenSubtrees frontier) {
    AllSolutions.search(run, frontier, () -> newton(run), () -> {});
  }

  private static void newton(Run run) {
    Run box = run.onKktForm();
    NewtonSearch.pivoting(box).solveFrom(box.start(), MOST_STALLED_STEPS);
  }
}
