package dev.gapzero.method.simplicial;

import dev.gapzero.method.search.Polish;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.method.search.SearchMerit;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;

/**
 * Merrill's restart algorithm (1972), the homotopy method in §7 of Lucidi, Passacantando and
 * Rinaldi (2022). If F is continuous on a compact set, each path ends, and the ends approach
 * solutions as the grid shrinks.
 *
 * <p>The paper's first grid is 0.9 on sides of mean length 3; here it is a share of each side. A
 * path ends at the fixed point of the interpolated map, whose error falls with the square of the
 * grid, unless the paper's barycentre is asked for.
 */
public final class SimplicialRestart extends DescribedMethod {
  private static final Setting<Double> GRID =
      Setting.fraction("grid", 0.3, "the first grid's step, as a share of each side of the box");
  private static final Setting<Double> SHRINK =
      Setting.fraction("shrink", 0.5, "the factor on the grid's step at each restart");

  private static final Setting<String> END =
      Setting.choice(
          "end", "the point taken from a path's last facet", "interpolated", "barycentre");

  private static final double FINEST = 1e-13;

  public SimplicialRestart() {
    super(
        "simplicial-restart",
        "Merrill's homotopy on ever finer grids; converges on any compact set if F is continuous",
        List.of(GRID, SHRINK, END, Polish.ENABLED, SearchMerit.ALPHA),
        SamplingBox::needs);
  }

  @Override
  public void solve(Run run) {
    FixedPointMap.search(
        run,
        name(),
        (stage, map) -> {
          double[] point = run.start();
          double grid = run.setting(GRID);
          do {
            HomotopyPath path = new HomotopyPath(map, point, grid, run.random());
            if (path.follow(stage)) {
              point = path.end(run.setting(END).equals("interpolated"));
              if (map.conclude(point)) {
                return;
              }
            }
            grid *= run.setting(SHRINK);
          } while (grid >= FINEST && stage.mayContinue());
        });
  }
}
