package dev.gapzero.method.newton;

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
 * Algorithm 4.2 of Taji's thesis: Newton's method for a complementarity problem, with Armijo's rule
 * on the regularised gap, which has a closed form there. It converges if the map is strongly
 * monotone and δ is below four times its modulus.
 *
 * <p>The thesis has x ≥ 0 alone. Here any bounds may stand, and constraints become multipliers.
 */
final class NcpNewton extends DescribedMethod {
  private static final Setting<Double> SUFFICIENCY = LocalSettings.sufficiency(1e-4);
  private static final Setting<String> SUBPROBLEM =
      Setting.choice("subproblem", "how the linearised problem is solved", "lemke", "gauss-seidel");
  private static final Setting<Integer> ITERATIONS = LocalSettings.iterations(1000);

  NcpNewton() {
    super(
        "ncp-newton",
        "Newton with a line search on the regularised gap; for monotone complementarity",
        List.of(LocalSettings.DELTA, LocalSettings.SHRINK, SUFFICIENCY, SUBPROBLEM, ITERATIONS));
  }

  @Override
  public void solve(Run run) {
    Run box = run.onKktForm();
    GapFunction function =
        GapFunction.regularized(box, Metric.scalar(run.setting(LocalSettings.DELTA)));
    GapSearch search = new GapSearch(box, function);
    JosephySubproblem linearized = new JosephySubproblem(box);
    search.iterate(
        function.at(box.start()),
        run.setting(ITERATIONS),
        current -> {
          double[] d =
              run.setting(SUBPROBLEM).equals("lemke")
                  ? linearized.byPivotingFromBounds(current.x())
                  : linearized.bySweeps(current.x());
          if (d == null) {
            linearized.reportFailure();
            return null;
          }
          double required = -run.setting(SUFFICIENCY) * Vectors.dot(function.gradient(current), d);
          return search.backtrack(current, d, run.setting(LocalSettings.SHRINK), required);
        });
  }
}
