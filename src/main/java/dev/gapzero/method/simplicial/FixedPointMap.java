package dev.gapzero.method.simplicial;

import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.method.search.Polish;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.method.search.SearchMerit;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Run;
import java.util.function.BiConsumer;

/**
 * The map y_α, the maximiser in the regularised gap, as a continuous map of all space into a
 * window. Its fixed points are the solutions, but for those that only the window's own sides hold
 * in place.
 */
final class FixedPointMap {
  private static final long EVALUATIONS_PER_UNKNOWN = 40_000;

  private final Run run;
  private final MeritEvaluator merit;
  private final SamplingBox window;
  private final Polish polish;
  private final double[] inside;

  private FixedPointMap(Run run, MeritEvaluator merit, SamplingBox window) {
    this.run = run;
    this.merit = merit;
    this.window = window;
    polish = new Polish(run, merit);
    inside = new double[window.size()];
  }

  /** Runs a search on the map of each window in turn. */
  static void search(Run run, String name, BiConsumer<Run, FixedPointMap> search) {
    boolean constrained = !run.problem().structure().constraints().isEmpty();
    MeritChoice choice =
        MeritChoice.of(constrained ? Merit.LINEARIZED_GAP : Merit.REGULARIZED_GAP)
            .withAlpha(run.setting(SearchMerit.ALPHA))
            .withImage();
    MeritEvaluator merit = new MeritEvaluator(run, choice, 0);
    SamplingBox.search(
        run,
        name,
        merit.domain(),
        EVALUATIONS_PER_UNKNOWN * run.problem().size(),
        (stage, window) -> search.accept(stage, new FixedPointMap(stage, merit, window)));
  }

  SamplingBox window() {
    return window;
  }

  /** Where F is undefined, which is mostly on the boundary, the image is the window's centre. */
  void apply(double[] x, double[] image) {
    boolean defined = Double.isFinite(merit.value(clamped(x), image));
    for (int i = 0; i < inside.length; i++) {
      image[i] = defined ? window.clamp(i, image[i]) : window.at(i, 0.5);
    }
  }

  /** Ends an iteration at an approximate fixed point, and tells whether it yields a solution. */
  boolean conclude(double[] x) {
    double[] point = clamped(x).clone();
    run.iterated(point, merit.value(point));
    return polish.from(point);
  }

  private double[] clamped(double[] x) {
    for (int i = 0; i < inside.length; i++) {
      inside[i] = window.clamp(i, x[i]);
    }
    return inside;
  }
}
