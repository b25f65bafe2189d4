package dev.gapzero.method.partition;

import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritFunction.MeritDomain;
import dev.gapzero.method.search.CoordinateSearch;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.method.search.SearchMerit;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;

/** DIRECT's local search, a {@link CoordinateSearch}, run by itself from the start. */
final class Sdbox implements Method {
  private static final Setting<Double> STEP =
      Setting.positive("step", 0.5, "the first step, relative to the start's size or the range");

  /** A search that gains less than this share in so many evaluations is ended. */
  private static final double PROGRESS = 0.01;

  private static final long EVALUATIONS_PER_UNKNOWN = 2000;

  @Override
  public String name() {
    return "sdbox";
  }

  @Override
  public String summary() {
    return "derivative-free coordinate search on a merit function; local, for small rough models";
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(STEP, SearchMerit.ALPHA, SearchMerit.PENALTY);
  }

  @Override
  public List<String> merits() {
    return SearchMerit.ANY;
  }

  @Override
  public void solve(Run run) {
    MeritEvaluator merit =
        new MeritEvaluator(run, SearchMerit.choose(run, Merit.REGULARIZED_GAP), 0);
    MeritDomain domain = merit.domain();
    double[] start = domain.clamp(run.start());
    if (merit.offer(start)) {
      return;
    }
    double[] steps = new double[start.length];
    for (int i = 0; i < steps.length; i++) {
      double range = domain.upper()[i] - domain.lower()[i];
      steps[i] = run.setting(STEP) * Math.min(range, SamplingBox.sizeAt(domain, i, start[i]));
    }
    CoordinateSearch search = new CoordinateSearch(run, merit, start, merit.value(start), steps);
    boolean solved;
    do {
      solved = search.advance(EVALUATIONS_PER_UNKNOWN * steps.length);
    } while (!solved && search.hasGained(PROGRESS));
  }
}
