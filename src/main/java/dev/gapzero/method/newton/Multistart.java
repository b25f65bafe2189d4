package dev.gapzero.method.newton;

import dev.gapzero.batch.LaneStatus;
import dev.gapzero.batch.ManyStarts;
import dev.gapzero.kernel.Batch;
import dev.gapzero.model.Problem;
import dev.gapzero.model.TypicalSizes;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Newton's method from random points of a box problem, drawn on the variables' own scales.
 *
 * <p>Each start is the best of its own group of points, and each group has its own scale. The best
 * of all points would lie in the deepest basin, which need not hold a solution.
 */
public final class Multistart {
  private static final int GROUP = 16;
  private static final int PATIENCE = 5;

  /** The scales reach this many powers of ten from the typical ones, after enough rounds. */
  private static final int MOST_DECADES = 8;

  private static final int FEWEST_IN_A_BATCH = 2048;
  private static final int LARGEST_IN_A_BATCH = 20;

  /** A start in a batch takes about so many steps, each of which counts as an evaluation. */
  private static final int STEPS = 12;

  /** Where the residual only fades, most starts of a batch seem to converge. */
  private static final int MOST_OFFERS = 32;

  private final Run run;
  private final Presolve form;
  private final BalancedSystem system;
  private final SplittableRandom random;
  private final double[] start;
  private final double[] typical;
  private final Iterate point;
  private boolean isBalanced;
  private int decades;

  public Multistart(Run run) {
    this(run, Presolve.of(run));
  }

  public Multistart(Run run, Presolve form) {
    this.run = run;
    this.form = form;
    system = new BalancedSystem(run, form);
    random = run.random();
    start = form.restrict(run.start());
    TypicalSizes sizes = TypicalSizes.of(form.problem);
    typical = Arrays.stream(form.variables).mapToDouble(sizes::ofVariable).toArray();
    point = new Iterate(system.size);
  }

  /** A round within the whole run. */
  public boolean round(int starts) {
    return round(run, starts);
  }

  /**
   * Tries up to so many starts, offering the stage the end of each. Every round reaches further.
   *
   * @return whether one led to a solution
   */
  public boolean round(Run stage, int starts) {
    NewtonSearch pivoting = NewtonSearch.pivoting(stage, form);
    NewtonSearch semismooth = NewtonSearch.semismooth(stage, form);
    decades = Math.min(decades + 2, MOST_DECADES);
    boolean found = false;
    for (int group = 0; group < starts && stage.mayContinue(); group++) {
      double[] best = bestOfGroup(group % 2 == 0);
      if (best.length > 0) {
        // One start in four gets semismooth steps, which lead to other points than pivoting does.
        found |= (group % 4 < 3 ? pivoting : semismooth).searchFrom(best, PATIENCE);
      }
    }
    return found;
  }

  /**
   * Runs Newton's method from up to so many random points at once, on the backend, as far as the
   * stage's work allows. It does nothing for a number too small to be worth compiling the kernels.
   *
   * @return whether one led to a solution
   */
  public boolean batch(Run stage, long starts) {
    Problem box = form.problem;
    if (Math.min(starts, stage.evaluationsLeft() / STEPS) < FEWEST_IN_A_BATCH
        || box.size() > LARGEST_IN_A_BATCH
        || !stage.mayContinue()) {
      return false;
    }
    Options options = stage.options();
    try (ManyStarts newton =
        ManyStarts.of(
                box, run.start(), options.accuracy(), options.backendChoice(run::note), starts)
            .orElse(null)) {
      Batch points = new Batch(box.size(), FEWEST_IN_A_BATCH);
      for (long done = 0; newton != null && done < starts && stage.mayContinue(); ) {
        for (int k = 0; k < points.size(); k++, done++) {
          double[] x = randomPoint();
          for (int j = 0; j < x.length; j++) {
            points.set(j, k, x[j]);
          }
        }
        LaneStatus[] outcomes = newton.solve(points);
        stage.countEvaluations(Math.min((long) STEPS * points.size(), stage.evaluationsLeft()));
        stage.work().add(newton.cost() * points.size());
        if (offerConverged(stage, points, outcomes)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean offerConverged(Run stage, Batch points, LaneStatus[] outcomes) {
    double[] x = new double[points.rows()];
    boolean found = false;
    for (int k = 0, offers = 0; k < outcomes.length && offers < MOST_OFFERS; k++) {
      if (outcomes[k] != LaneStatus.STALLED && stage.mayContinue()) {
        points.getPoint(k, x);
        found |= stage.offerConverged(x);
        offers++;
      }
    }
    return found;
  }

  /** A random point on the scale of the rounds so far, from which other methods can start. */
  public double[] randomPoint() {
    draw(randomScale(), true, random.nextBoolean());
    return form.problem.clamp(form.expand(point.x));
  }

  /** Empty if F is defined at none of the group's points. */
  private double[] bestOfGroup(boolean even) {
    double scale = randomScale();
    boolean aroundStart = random.nextBoolean();
    double[] best = {};
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < GROUP; k++) {
      draw(scale, even, aroundStart);
      if (system.evaluate(point) && !isBalanced) {
        system.balance(point);
        isBalanced = true;
      }
      if (point.merit < least) {
        least = point.merit;
        best = point.x.clone();
      }
    }
    return best;
  }

  private double randomScale() {
    return Math.pow(10, decades * random.nextDouble(-0.5, 1));
  }

  /**
   * A point spreads evenly over each finite range, or else keeps to its scale, around the start or,
   * since that may be far off, around zero.
   */
  private void draw(double scale, boolean even, boolean aroundStart) {
    for (int i = 0; i < start.length; i++) {
      double lower = system.bounds.lower()[i];
      double upper = system.bounds.upper()[i];
      double centre = aroundStart ? start[i] : system.bounds.clamp(i, 0);
      double reach =
          even && Double.isFinite(upper - lower)
              ? Double.POSITIVE_INFINITY
              : scale * Math.max(typical[i], aroundStart ? Math.abs(centre) : 0);
      double from = Math.max(lower, centre - reach);
      double to = Math.min(upper, centre + reach);
      point.x[i] = Math.min(to, from + random.nextDouble() * (to - from));
    }
  }
}
