package dev.gapzero.method.newton;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.merit.Metric;
import dev.gapzero.method.gap.GapFunction;
import dev.gapzero.method.gap.GapPoint;
import dev.gapzero.method.gap.GapSearch;
import dev.gapzero.method.gap.LocalSettings;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;

/**
 * Newton's method on a polyhedron, kept on course by a gap function. With the regularised gap it is
 * Algorithm 3.1 of Taji's thesis, for a strongly monotone map and ‖G‖ below twice its modulus. With
 * the plain gap it is Marcotte and Dussault's (1987) GNEW, for a monotone map on a compact set.
 *
 * <p>GNEW has Armijo's rule in place of an exact line search, as in Taji's experiments. Where the
 * gap says nothing, because the point is infeasible or the gap infinite, the full step is taken.
 */
final class GapNewton extends DescribedMethod {
  private static final Setting<Metric> METRIC = LocalSettings.metric(0.01);
  private static final Setting<Double> SUFFICIENCY = LocalSettings.sufficiency(0.01);
  private static final Setting<Double> CONTRACTION =
      Setting.fraction("gamma", 0.5, "a full step passes if it leaves this share of the gap");
  private static final Setting<Integer> ITERATIONS = LocalSettings.iterations(1000);

  private final boolean regularized;

  GapNewton(boolean regularized) {
    super(
        regularized ? "regularized-gap-newton" : "gap-newton",
        regularized
            ? "Newton with a line search on the regularised gap; for a strongly monotone map"
            : "Newton with a line search on the gap; for a monotone map on a bounded polyhedron",
        regularized
            ? List.of(METRIC, LocalSettings.SHRINK, CONTRACTION, SUFFICIENCY, ITERATIONS)
            : List.of(LocalSettings.SHRINK, CONTRACTION, SUFFICIENCY, ITERATIONS),
        LocalSettings::needsPolyhedron);
    this.regularized = regularized;
  }

  @Override
  public void solve(Run run) {
    GapFunction function =
        regularized ? GapFunction.regularized(run, run.setting(METRIC)) : GapFunction.plain(run);
    GapSearch search = new GapSearch(run, function);
    JosephySubproblem linearized = new JosephySubproblem(run);
    search.iterate(
        function.at(run.start()),
        run.setting(ITERATIONS),
        current -> {
          double[] d = linearized.direction(current, Double.POSITIVE_INFINITY);
          if (d == null) {
            linearized.reportFailure();
            return null;
          }
          GapPoint full = function.along(current, 1, d);
          if (full != null
              && ((!current.isFeasible() && current.gap() <= 0)
                  || full.gap() <= run.setting(CONTRACTION) * current.gap())) {
            return full;
          }
          double required = -run.setting(SUFFICIENCY) * Vectors.dot(function.gradient(current), d);
          return search.backtrack(current, d, run.setting(LocalSettings.SHRINK), required);
        });
  }
}
