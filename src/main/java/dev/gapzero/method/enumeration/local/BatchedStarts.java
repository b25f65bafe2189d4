package dev.gapzero.method.enumeration.local;

import dev.gapzero.base.Numbers;
import dev.gapzero.batch.LaneStatus;
import dev.gapzero.batch.ManyStarts;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.kernel.Batch;
import dev.gapzero.method.enumeration.conditions.Cuts;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.contraction.Contractor;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Run;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Newton's method from thousands of points of the part of the set that a proof has not settled. */
public final class BatchedStarts {
  /** Fewer starts do not repay building the kernels. */
  private static final int FEWEST = 128;

  private static final int AT_ONCE = 1024;

  /** A start takes about so many steps, each of which counts as an evaluation. */
  private static final int STEPS = 12;

  /** Sizes are drawn from so many powers of ten, around 1 in the search's units. */
  private static final double DECADES = 4;

  /** The share of those sizes that is below 1. */
  private static final double BELOW_ONE = 0.4;

  private final Run run;
  private final SearchUnits units;
  private final SplittableRandom random;

  /**
   * The work of a start, in the units of {@link Contractor#work}; a guess until the first round.
   */
  private double cost;

  private boolean possible = true;

  public BatchedStarts(Run run, SearchUnits units) {
    this.run = run;
    this.units = units;
    random = run.random();
    double n = units.box.size();
    cost = n * n * n / 4 + 2.0 * units.box.structure().mapTape().cost();
  }

  /**
   * Spends about so much work, on at most so many starts.
   *
   * @param cells where the starts are drawn from
   * @param converged is given the end of each start that converged
   * @return false if batches do not serve the problem, or that little work
   */
  public boolean search(List<Region> cells, double work, long most, Consumer<double[]> converged) {
    long starts =
        Math.min(Math.min(most, (long) (work / cost)), run.evaluationsLeft() / (2 * STEPS));
    if (!possible || starts < FEWEST || cells.isEmpty()) {
      return false;
    }
    try (ManyStarts newton =
        ManyStarts.of(
                units.box,
                units.view(run).start(),
                run.options().accuracy(),
                run.options().backendChoice(run::note),
                starts)
            .orElse(null)) {
      possible = newton != null;
      if (newton == null) {
        return false;
      }
      cost = Math.max(cost, newton.cost() / Contractor.KERNEL_SPEED);
      long wanted = Math.min(starts, Math.max(FEWEST, (long) (work / cost)));
      for (long done = 0; done < wanted && run.mayContinue(); done += AT_ONCE) {
        solve(newton, draw(cells, (int) Math.min(AT_ONCE, wanted - done)), converged);
      }
      run.trace(
          () ->
              "Newton's method from "
                  + Numbers.show((double) wanted)
                  + " starts on "
                  + newton.backend());
    }
    return true;
  }

  private void solve(ManyStarts newton, Batch points, Consumer<double[]> converged) {
    LaneStatus[] outcomes = newton.solve(points);
    run.countEvaluations((long) STEPS * points.size());
    for (int k = 0; k < outcomes.length && !run.isOutOfTime(); k++) {
      if (outcomes[k] == LaneStatus.PASSED || outcomes[k] == LaneStatus.CONVERGED) {
        double[] point = new double[points.rows()];
        points.getPoint(k, point);
        converged.accept(point);
      }
    }
  }

  /**
   * Half of the points are spread over their cells. The others keep near the point of the cell that
   * is nearest to zero, each on a scale of its own, since bounds are often far wider than need be.
   */
  private Batch draw(List<Region> cells, int count) {
    Batch points = new Batch(units.box.size(), count);
    for (int k = 0; k < count; k++) {
      Region cell = cells.get(random.nextInt(cells.size()));
      double scale = Math.pow(10, DECADES * (random.nextDouble() - BELOW_ONE));
      for (int j = 0; j < points.rows(); j++) {
        Interval side = Regions.side(cell, j);
        double nearest = Math.max(side.lower(), Math.min(side.upper(), 0));
        Interval window =
            k % 2 == 0 && side.isBounded()
                ? side
                : side.intersect(new Interval(nearest - scale, nearest + scale));
        double x = Cuts.at(window, random.nextDouble());
        points.set(j, k, Math.max(units.box.lower()[j], Math.min(units.box.upper()[j], x)));
      }
    }
    return points;
  }
}
