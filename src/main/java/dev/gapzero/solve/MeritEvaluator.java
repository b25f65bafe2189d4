package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.kernel.Batch;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.merit.MeritContext;
import dev.gapzero.merit.MeritFunction;

/**
 * A merit function on a run's problem, of whatever class, charged to the run. A value that is
 * undefined or beyond the budget is infinite, so that it ranks last.
 */
@Internal
public final class MeritEvaluator {
  private final Run run;
  private final MeritFunction function;
  private final Batch results;

  /** The backend is told to expect about so many points in all; 0 if that is unknown. */
  public MeritEvaluator(Run run, MeritChoice choice, long expectedPoints) {
    this.run = run;
    long expected = Math.min(expectedPoints, run.evaluationsLeft());
    MeritContext context =
        new MeritContext(
            program -> run.compile(program, expected), run.options().threads(), run::isOutOfTime);
    function = MeritFunction.open(run.problem(), choice, context);
    results = new Batch(choice.resultRows(function.domain().size()), 0);
  }

  public MeritFunction.MeritDomain domain() {
    return function.domain();
  }

  /** The values in row 0, and any images below them. The next call overwrites the batch. */
  public Batch evaluate(Batch points) {
    int size = points.size();
    int allowed = (int) Math.min(size, run.evaluationsLeft());
    if (allowed > 0) {
      points.resize(allowed);
      function.evaluate(points, results);
      points.resize(size);
      run.countEvaluations(allowed);
    }
    results.resize(size);
    for (int k = 0; k < size; k++) {
      results.set(0, k, k < allowed ? ranked(results.get(0, k)) : Double.POSITIVE_INFINITY);
    }
    return results;
  }

  public double value(double[] point) {
    return charge() ? ranked(function.value(point)) : Double.POSITIVE_INFINITY;
  }

  /** Also gives the image, which means nothing unless the value is finite. */
  public double value(double[] point, double[] image) {
    return charge() ? ranked(function.value(point, image)) : Double.POSITIVE_INFINITY;
  }

  /** What the verifier should see of an argument: the problem's unknowns, then the multipliers. */
  public double[] candidate(double[] point) {
    return function.candidate(point);
  }

  /** Offers the run the point that an argument stands for, and tells whether it is a solution. */
  public boolean offer(double[] point) {
    return run.offer(candidate(point));
  }

  private boolean charge() {
    boolean allowed = run.evaluationsLeft() > 0;
    run.countEvaluations(allowed ? 1 : 0);
    return allowed;
  }

  private static double ranked(double value) {
    return Double.isFinite(value) ? value : Double.POSITIVE_INFINITY;
  }
}
