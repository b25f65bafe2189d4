package dev.gapzero.method.gap;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.merit.Metric;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Descent on Taji's penalty function θ_r = f_T + r Σ max(0, c), where f_T is the regularised gap
 * with the constraints linearised. Steps follow the rule (5.33), as the thesis's experiments do.
 *
 * <p>The thesis asks for an r above the multipliers, and leaves it to the user. Here r follows them
 * upwards unless it is set. An equality counts with its absolute value.
 */
public final class PenaltyDescent {
  /** A method's direction. */
  public interface DirectionRule {
    /** Null if there is none. */
    double @Nullable [] at(GapPoint point);
  }

  private static final Setting<Double> PENALTY =
      Setting.nonNegative("penalty", 0, "the weight r of violations; 0 raises it as needed");
  private static final Setting<Double> SUFFICIENCY = LocalSettings.sufficiency(1e-4);

  /** Above 1 the direction descends, and below 2 full steps pass near the solution. */
  private static final double MARGIN = 1.5;

  private final Setting<Metric> metric;
  private final Setting<Integer> iterations;

  /** With the defaults of G, as a multiple of the identity, and of the limit on iterations. */
  public PenaltyDescent(double metric, int iterations) {
    this.metric = LocalSettings.metric(metric);
    this.iterations = LocalSettings.iterations(iterations);
  }

  public List<Setting<?>> settings() {
    return List.of(metric, PENALTY, LocalSettings.SHRINK, SUFFICIENCY, iterations);
  }

  public void solve(Run run, DirectionRule direction) {
    GapFunction function = GapFunction.regularized(run, run.setting(metric));
    GapSearch search = new GapSearch(run, function);
    double fixed = run.setting(PENALTY);
    double shrink = run.setting(LocalSettings.SHRINK);
    double sufficiency = run.setting(SUFFICIENCY);
    search.iterate(
        function.at(run.start()),
        run.setting(iterations),
        current -> {
          double needed = MARGIN * Vectors.largest(current.multipliers());
          search.setPenalty(fixed > 0 ? fixed : Math.max(search.penalty(), needed));
          double[] d = direction.at(current);
          return d == null
              ? null
              : search.backtrack(current, d, shrink, sufficiency * Vectors.dot(d, d));
        });
  }
}
