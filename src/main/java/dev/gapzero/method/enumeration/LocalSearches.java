package dev.gapzero.method.enumeration;

import dev.gapzero.method.newton.Multistart;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Findings.Found;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Run;
import org.jspecify.annotations.Nullable;

/** Collects solutions by local methods, ahead of a proof that may never finish. */
final class LocalSearches {
  static final int QUICK_ROUNDS = 1;
  static final int ALL_ROUNDS = 6;

  private static final int FIRST_STARTS = 32;

  /** The first round's starts times the cost of a Jacobian and its factors stay below this. */
  private static final double ROUND_EFFORT = 2e6;

  private final Run run;
  private final SearchUnits units;
  private final Problem box;
  private final Approximations approximations;
  private @Nullable Multistart multistart;
  private int starts;
  private int round;
  private int idle;

  LocalSearches(Run run, SearchUnits units, Approximations approximations) {
    this.run = run;
    this.approximations = approximations;
    this.units = units;
    box = units.box;
  }

  void search(Runnable method) {
    if (approximations.wantsMore()) {
      method.run();
      collectFindings();
    }
  }

  /**
   * Doubles the starts while they find something new, and ends after two rounds that do not. On a
   * continuum everything is new, so that does not count.
   *
   * @param rounds the most in all, with those of earlier calls
   */
  void searchAtRandom(int rounds, double settled) {
    for (; round < rounds && idle < 2 && approximations.wantsMore(); round++) {
      if (multistart == null) {
        multistart = new Multistart(units.view(run));
        double effort = box.structure().jacobianTape().cost() * (1 + Math.sqrt(box.size()));
        starts = (int) Math.max(1, Math.min(FIRST_STARTS, ROUND_EFFORT / effort));
      }
      int before = approximations.count();
      multistart.round(starts);
      collectFindings();
      idle =
          approximations.count() > before && approximations.onContinua().isEmpty() ? 0 : idle + 1;
      starts = idle == 0 ? 2 * starts : starts;
      run.options().progress().searched(approximations.count(), settled);
    }
  }

  /** Takes over the solutions that the methods have offered to the run. */
  private void collectFindings() {
    MinimumNormNewton newton =
        box.size() <= AllSolutions.LARGEST ? new MinimumNormNewton(box) : null;
    Region all = new Region(box.lower(), box.upper());
    for (Found found : run.findings().solutions()) {
      double[] point = units.toSearch(found.candidate().point());
      if (!approximations.isKnown(point)) {
        boolean isolated = newton == null || run.isOutOfTime() || newton.isIsolated(point, all);
        approximations.add(new Approximation(point, isolated));
      }
    }
  }
}
