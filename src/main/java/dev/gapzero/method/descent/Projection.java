package dev.gapzero.method.descent;

import dev.gapzero.base.Control;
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
 * The projection method x ← Π(x - F/δ) of Dafermos (1980), (4.34) in Taji's thesis. It converges if
 * the map is strongly monotone with modulus μ and Lipschitz with constant L, and δ > L²/2μ.
 */
final class Projection extends DescribedMethod {
  private static final Setting<Integer> ITERATIONS = LocalSettings.iterations(100_000);

  Projection() {
    super(
        "projection",
        "fixed projection steps, no derivatives; for a strongly monotone map and a large delta",
        List.of(LocalSettings.DELTA, ITERATIONS),
        LocalSettings::needsPolyhedron);
  }

  @Override
  public void solve(Run run) {
    GapFunction function =
        GapFunction.regularized(run, Metric.scalar(run.setting(LocalSettings.DELTA)));
    GapSearch search = new GapSearch(run, function);
    search.iterate(
        function.at(run.start()),
        run.setting(ITERATIONS),
        current -> {
          GapPoint next = function.along(current, 1, current.step());
          if (next == null) {
            search.giveUp(
                "the steps lead to where the map is undefined; raise "
                    + Control.SETTING.with("delta"));
          }
          return next;
        });
  }
}
