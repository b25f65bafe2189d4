package dev.gapzero.method.descent;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.merit.Metric;
import dev.gapzero.method.gap.GapFunction;
import dev.gapzero.method.gap.GapSearch;
import dev.gapzero.method.gap.LocalSettings;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;

/**
 * Algorithm 4.1 of Taji's thesis: descent on the regularised gap along the projection step, which
 * may be lengthened as well as shortened. It needs no derivatives, and converges for every δ if the
 * map is strongly monotone.
 *
 * <p>The printed Step 2a need not have a solution; here the step grows while it stays feasible,
 * passes the test and does not raise the gap. Any polyhedron may stand for x ≥ 0, as in Fukushima
 * (1992), and an infeasible start is projected on it.
 */
final class Descent extends DescribedMethod {
  private static final Setting<Double> GROWTH =
      Setting.number(
          "beta1", 2, "the factor that lengthens a step", b -> b > 1 && b < 1e6, "above 1");
  private static final Setting<Double> SHRINK =
      Setting.fraction("beta2", 0.5, "the factor that shortens a step");
  private static final Setting<Double> SUFFICIENCY = LocalSettings.sufficiency(1e-4);
  private static final Setting<Integer> ITERATIONS = LocalSettings.iterations(100_000);

  Descent() {
    super(
        "descent",
        "projection steps with a line search, no derivatives; for a strongly monotone map",
        List.of(LocalSettings.DELTA, GROWTH, SHRINK, SUFFICIENCY, ITERATIONS),
        LocalSettings::needsPolyhedron);
  }

  @Override
  public void solve(Run run) {
    GapFunction function =
        GapFunction.regularized(run, Metric.scalar(run.setting(LocalSettings.DELTA)));
    GapSearch search = new GapSearch(run, function);
    double growth = run.setting(GROWTH);
    double shrink = run.setting(SHRINK);
    double sufficiency = run.setting(SUFFICIENCY);
    search.iterate(
        function.atProjection(run.start()),
        run.setting(ITERATIONS),
        current -> {
          double[] d = current.step();
          double required = sufficiency * Vectors.dot(d, d);
          return search.backtrackOrLengthen(
              current, d, shrink, growth, Double.POSITIVE_INFINITY, required);
        });
  }
}
