package dev.gapzero.method.simplicial;

import dev.gapzero.method.search.Polish;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.method.search.SearchMerit;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;

/**
 * Scarf's algorithm (1967) with integer labels and Kuhn's start (1968), as in §7 of Lucidi,
 * Passacantando and Rinaldi (2022). It needs F to be continuous only.
 *
 * <p>Each finer grid is walked from the boundary again, so the work grows in proportion to the
 * accuracy, and only the {@link Polish} reaches a tight tolerance.
 */
final class Scarf extends DescribedMethod {
  private static final Setting<Integer> DIVISIONS =
      Setting.count("divisions", 10, 1, "the first grid's steps along each side of the box");
  private static final Setting<Integer> REFINE =
      Setting.count("refine", 5, 2, "how many times finer each grid is than the last");

  private static final double MOST_DIVISIONS = 1e12;

  Scarf() {
    super(
        "scarf",
        "Scarf's fixed-point walk on ever finer grids; needs no monotonicity, but is slow",
        List.of(DIVISIONS, REFINE, Polish.ENABLED, SearchMerit.ALPHA),
        SamplingBox::needs);
  }

  @Override
  public void solve(Run run) {
    FixedPointMap.search(
        run,
        name(),
        (stage, map) -> {
          for (double divisions = run.setting(DIVISIONS);
              divisions <= MOST_DIVISIONS;
              divisions *= run.setting(REFINE)) {
            double[] point = new SpernerWalk(map, (long) divisions).walk(stage);
            if (point == null || map.conclude(point)) {
              return;
            }
          }
        });
  }
}
