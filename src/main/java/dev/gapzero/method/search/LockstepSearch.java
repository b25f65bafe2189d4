package dev.gapzero.method.search;

import dev.gapzero.kernel.Batch;
import dev.gapzero.merit.MeritFunction.MeritDomain;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Coordinate searches from many starts at once. All try the same coordinate at the same time, so
 * each trial is one batch that differs from the last in one row. A step that helps is doubled, and
 * one that does not is reversed and halved. This is {@link CoordinateSearch} without its line
 * search, whose length would differ from one start to the next.
 */
public final class LockstepSearch {
  /** Where a search ended. */
  public record End(double[] point, double value) {}

  private final MeritEvaluator merit;
  private final int n;
  private final Batch points;

  /** The first steps, and the present ones as multiples of those. */
  private final Batch units;

  private final Batch steps;

  public LockstepSearch(MeritEvaluator merit) {
    this.merit = merit;
    n = merit.domain().size();
    points = new Batch(n, 0);
    units = new Batch(n, 0);
    steps = new Batch(n, 0);
  }

  public void add(double[] start, double[] firstSteps) {
    points.add(start);
    units.add(firstSteps);
    steps.resize(points.size());
    for (int i = 0; i < n; i++) {
      steps.set(i, points.size() - 1, 1);
    }
  }

  /**
   * Runs each search until so many trials no longer gain the given share of its value.
   *
   * @return the ends, the best first
   */
  public List<End> finish(Run run, long trials, double progress) {
    double[] values = new double[points.size()];
    System.arraycopy(merit.evaluate(points).data(), 0, values, 0, values.length);
    List<End> ends = new ArrayList<>();
    while (points.size() > 0) {
      double[] earlier = values.clone();
      for (long done = 0; done < trials && run.mayContinue(); done += n) {
        sweep(run, values);
      }
      offerBest(values);
      boolean[] gained = new boolean[points.size()];
      boolean any = false;
      for (int k = 0; k < gained.length; k++) {
        gained[k] = CoordinateSearch.hasFallen(earlier[k], values[k], progress);
        any |= gained[k];
      }
      // The last few searches all go on, since a smaller batch would take no less time.
      for (int k = gained.length - 1; k >= 0; k--) {
        if (!any || (!gained[k] && points.size() > Batch.ALIGNMENT)) {
          ends.add(retire(k, values));
        }
      }
    }
    ends.sort(Comparator.comparingDouble(End::value));
    return ends;
  }

  private void offerBest(double[] values) {
    int best = 0;
    for (int k = 1; k < points.size(); k++) {
      best = values[k] < values[best] ? k : best;
    }
    double[] point = new double[n];
    points.getPoint(best, point);
    merit.offer(point);
  }

  private void sweep(Run run, double[] values) {
    int count = points.size();
    double[] least = new double[count];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < count; k++) {
        double floor = CoordinateSearch.LEAST_SHARE * Math.abs(steps.get(i, k));
        least[k] = floor > least[k] ? floor : least[k];
      }
    }
    double[] before = new double[count];
    for (int i = 0; i < n && run.mayContinue(); i++) {
      System.arraycopy(points.data(), i * points.stride(), before, 0, count);
      step(i, least);
      keepGains(i, before, merit.evaluate(points).data(), values);
    }
  }

  private void step(int i, double[] least) {
    MeritDomain domain = merit.domain();
    for (int k = 0; k < least.length; k++) {
      if (Math.abs(steps.get(i, k)) < least[k]) {
        steps.set(i, k, Math.copySign(least[k], steps.get(i, k)));
      }
      points.set(i, k, domain.clamp(i, points.get(i, k) + steps.get(i, k) * units.get(i, k)));
    }
  }

  private void keepGains(int i, double[] before, double[] trial, double[] values) {
    for (int k = 0; k < before.length; k++) {
      if (trial[k] < values[k] && Double.isFinite(points.get(i, k))) {
        values[k] = trial[k];
        steps.set(i, k, 2 * steps.get(i, k));
      } else {
        points.set(i, k, before[k]);
        steps.set(i, k, -0.5 * steps.get(i, k));
      }
    }
  }

  /** Takes a search out, and moves the last into its place. */
  private End retire(int k, double[] values) {
    End end = new End(new double[n], values[k]);
    points.getPoint(k, end.point);
    int last = points.size() - 1;
    values[k] = values[last];
    for (Batch batch : List.of(points, units, steps)) {
      for (int i = 0; i < n; i++) {
        batch.set(i, k, batch.get(i, last));
      }
      batch.resize(last);
    }
    return end;
  }
}
