package dev.gapzero.method.search;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Run;

/**
 * SDBOX, the derivative-free search on a box of Lucidi and Sciandrone (2002). Each coordinate has a
 * step, which grows while the merit value falls enough and is halved when neither way helps.
 *
 * <p>It departs from the paper in three ways. The decrease γt² is measured in units of the first
 * step and of the merit value, so that it does not depend on the model's units. A longer step must
 * also beat the shorter one. And no step falls too far behind the others, or a coordinate that has
 * long rested on a bound could not leave it.
 */
public final class CoordinateSearch {
  /** No step falls below this share of its search's longest, or it could not grow again in time. */
  static final double LEAST_SHARE = 1e-4;

  /** The γ of the sufficient decrease γt², and the largest t² that counts in it. */
  private static final double SUFFICIENCY = 1e-6;

  private static final double LONGEST_SQUARE = 1e4;

  /** The search ends once all steps are shorter than this. */
  private static final double SHORTEST = 1e-17;

  private final Run run;
  private final MeritEvaluator merit;
  private final double[] x;
  private final double[] units;

  /** In {@link #units}, and signed by the way that last helped. */
  private final double[] steps;

  private double value;
  private double earlier;
  private double longest = 1;

  /** Starts at a point whose merit value is known, with the given first steps. */
  public CoordinateSearch(
      Run run, MeritEvaluator merit, double[] start, double value, double[] firstSteps) {
    this.run = run;
    this.merit = merit;
    this.value = value;
    x = start.clone();
    units = firstSteps.clone();
    steps = Vectors.filled(x.length, 1);
  }

  public double[] point() {
    return x.clone();
  }

  /** Whether the last advance lowered the value by this share. */
  public boolean hasGained(double share) {
    return hasFallen(earlier, value, share);
  }

  /** A penalty can make values negative. */
  static boolean hasFallen(double from, double to, double share) {
    return to < from * (1 - Math.copySign(share, from));
  }

  /** Sweeps the coordinates for about so many evaluations; true if it reaches a solution. */
  public boolean advance(long evaluations) {
    Run stage = run.stage("sdbox", evaluations);
    earlier = value;
    while (stage.mayContinue() && longest >= SHORTEST) {
      double before = value;
      sweep(stage);
      stage.iterated(x, value);
      if (value < before && merit.offer(x)) {
        return true;
      }
    }
    return false;
  }

  private void sweep(Run stage) {
    double least = LEAST_SHARE * longest;
    for (int i = 0; i < x.length && stage.mayContinue(); i++) {
      double step = Math.copySign(Math.max(least, Math.abs(steps[i])), steps[i]);
      if (!searchLine(i, step) && !searchLine(i, -step)) {
        steps[i] = step / 2;
      }
    }
    longest = Vectors.largest(steps);
  }

  private boolean searchLine(int i, double firstStep) {
    double origin = x[i];
    double startValue = value;
    double accepted = origin;
    double required = Double.isFinite(value) ? SUFFICIENCY * Math.abs(value) : 0;
    for (double step = firstStep; !run.isOutOfTime(); step *= 2) {
      x[i] = merit.domain().clamp(i, origin + step * units[i]);
      if (x[i] == accepted || !Double.isFinite(x[i])) {
        break;
      }
      double taken = (x[i] - origin) / units[i];
      double trial = merit.value(x);
      if (!(trial < value
          && trial <= startValue - required * Math.min(taken * taken, LONGEST_SQUARE))) {
        break;
      }
      accepted = x[i];
      value = trial;
      steps[i] = taken;
    }
    x[i] = accepted;
    return accepted != origin;
  }
}
