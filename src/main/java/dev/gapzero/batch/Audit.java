package dev.gapzero.batch;

import dev.gapzero.base.Hashing;
import dev.gapzero.base.InputException;
import dev.gapzero.expr.Tape;
import dev.gapzero.expr.TermSizes;
import dev.gapzero.kernel.Batch;
import dev.gapzero.model.Problem;
import dev.gapzero.verify.Tolerance;
import java.util.function.IntFunction;

/**
 * Repeats on the host, for a sample of the lanes that passed, the test of backward error and the
 * values that were reported. This catches a faulty compiler or device. One thread uses it at a
 * time.
 */
public final class Audit {
  /** One lane in so many is audited, and at least one of each solve. */
  private static final int SAMPLED = 2048;

  /** How far a backend's own functions may take a value or a bound from the host's. */
  private static final double DISAGREEMENT = 64 * Tolerance.ROUNDING;

  /** The same for a reported value, which may be an ill-conditioned formula. */
  private static final double VALUE_DISAGREEMENT = 1e-9;

  private final ParametricProblem parametric;
  private final Tape valueTape;
  private final Batch points;
  private final Batch numbers;

  public Audit(ParametricProblem parametric) {
    this.parametric = parametric;
    valueTape = new Tape(parametric.values());
    points = new Batch(parametric.box().size(), 0);
    numbers = new Batch(parametric.numbers(), 0);
  }

  /**
   * Whether the sample of the solver's last lanes is right.
   *
   * @param key chooses the sample
   * @param scenarios gives a lane's scenario
   */
  public boolean passes(BatchSolver solver, int lanes, long key, IntFunction<double[]> scenarios) {
    int count = (lanes + SAMPLED - 1) / SAMPLED;
    int first = Math.floorMod(Hashing.mix(key + 1), lanes - count + 1);
    for (int tries = 0; tries < lanes && solver.outcome(first) != LaneStatus.PASSED; tries++) {
      first = (first + 1) % lanes;
    }
    count = Math.min(count, lanes - first);
    solver.readPoints(first, count, points);
    solver.readNumbers(first, count, numbers);
    for (int k = 0; k < count; k++) {
      if (solver.outcome(first + k) == LaneStatus.PASSED && !holds(k, scenarios.apply(first + k))) {
        return false;
      }
    }
    return true;
  }

  private boolean holds(int lane, double[] scenario) {
    double[] x = new double[points.rows()];
    points.getPoint(lane, x);
    Problem problem;
    try {
      problem = new Problem(parametric.box(), parametric.parametersOf(scenario));
    } catch (InputException noProblem) {
      return false;
    }
    TermSizes rows = problem.termSizes();
    rows.evaluate(x);
    for (int i = 0; i < x.length; i++) {
      double allowed = (parametric.tolerance().relative() + DISAGREEMENT) * rows.size(i);
      double near = DISAGREEMENT * Math.abs(x[i]);
      boolean inside = x[i] + near >= problem.lower()[i] && x[i] - near <= problem.upper()[i];
      boolean notTooHigh = rows.value(i) <= allowed || x[i] - near <= problem.pairLower()[i];
      boolean notTooLow = rows.value(i) >= -allowed || x[i] + near >= problem.pairUpper()[i];
      if (!(inside && notTooHigh && notTooLow)) {
        return false;
      }
    }
    TermSizes values = new TermSizes(valueTape, problem.parameters());
    values.evaluate(x);
    for (int k = 0; k < valueTape.outputs(); k++) {
      double gap = Math.abs(values.value(k) - numbers.get(1 + k, lane));
      boolean ordinary = Math.abs(values.value(k)) < Double.MAX_VALUE;
      if (ordinary && !(gap <= VALUE_DISAGREEMENT * values.size(k) + values.rangeError(k))) {
        return false;
      }
    }
    return true;
  }
}
