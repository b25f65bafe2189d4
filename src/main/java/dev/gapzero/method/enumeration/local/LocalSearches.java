package dev.gapzero.method.enumeration.local;

import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.newton.Multistart;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Findings.Found;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Run;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects solutions by local methods, ahead of a proof that may never finish. */
public final class LocalSearches {
  public static final int QUICK_ROUNDS = 1;
  public static final int ALL_ROUNDS = 6;

  private static final int FIRST_STARTS = 32;

  /** The first round's starts times the cost of a Jacobian and its factors stay below this. */
  private static final double ROUND_EFFORT = 2e6;

  /** A proof that has taken this much work gets its first round of batched starts. */
  private static final long FIRST_BATCHES = 100_000_000;

  /** The most that they may cost beside the proof. */
  private static final double SHARE = 0.4;

  /** The starts of the first round. They grow fourfold after a round that finds something new. */
  private static final long FIRST_BATCHED_STARTS = 4096;

  /**
   * Judging a point is costly, and many starts end near one singular point, so a round judges only
   * so many in vain.
   */
  private static final int MOST_REJECTED = 64;

  private final Run run;
  private final SearchUnits units;
  private final Problem box;
  private final Approximations approximations;
  private @Nullable Multistart multistart;
  private final BatchedStarts batches;
  private @Nullable MinimumNormNewton newton;
  private long nextBatches = FIRST_BATCHES;
  private long batchedStarts = FIRST_BATCHED_STARTS;
  private int rejected;
  private int starts;
  private int round;
  private int idle;

  public LocalSearches(Run run, SearchUnits units, Approximations approximations) {
    this.run = run;
    this.approximations = approximations;
    this.units = units;
    box = units.box;
    batches = new BatchedStarts(run, units);
  }

  public void search(Runnable method) {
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
  public void searchAtRandom(int rounds, double settled) {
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

  /**
   * Searches what a proof has left, each time that its work has doubled.
   *
   * @param unsettled gives boxes that hold the rest of the set
   */
  public void searchIfDue(long proofWork, Supplier<List<Region>> unsettled, double settled) {
    if (proofWork < nextBatches || !approximations.wantsMore()) {
      return;
    }
    nextBatches = 2 * proofWork;
    int before = approximations.count();
    rejected = 0;
    double work = (double) proofWork * SHARE;
    if (!batches.search(unsettled.get(), work, batchedStarts, this::collectConverged)
        || approximations.count() == 0) {
      searchAtRandom(ALL_ROUNDS, settled);
    }
    boolean foundNew = approximations.count() > before && approximations.onContinua().isEmpty();
    batchedStarts *= foundNew ? 4 : 1;
  }

  private void collectConverged(double[] point) {
    if (rejected < MOST_REJECTED && !approximations.isKnown(point)) {
      int before = approximations.count();
      collect(point);
      rejected += approximations.count() > before ? 0 : 1;
    }
  }

  /** Takes over the solutions that the methods have offered to the run. */
  private void collectFindings() {
    for (Found found : run.findings().solutions()) {
      double[] point = units.toSearch(found.candidate().point());
      if (!approximations.isKnown(point)) {
        collect(point);
      }
    }
  }

  private void collect(double[] point) {
    if (newton == null && box.size() <= Conditions.LARGEST) {
      newton = new MinimumNormNewton(box);
    }
    Region all = new Region(box.lower(), box.upper());
    boolean isolated = newton == null || run.isOutOfTime() || newton.isIsolated(point, all);
    approximations.add(new Approximation(point, isolated));
  }
}
