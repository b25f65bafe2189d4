package dev.gapzero.method.evolution;

import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.method.search.RoundWidth;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.method.search.SearchMerit;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Majig's hybrid evolutionary algorithm (2009, Algorithm 3.5.1), with the constants of its Table
 * 3.1. It is a heuristic that looks for many solutions, and assumes nothing of F. With constraints,
 * moving ones included, it minimises the linearised D-gap, as in Remark 3.5.2.
 *
 * <p>The crossover's first case needs a point that differs from both parents, where the text says
 * either. {@link HybridSearch} has the other departures.
 */
final class Evolution implements Method {
  private static final Setting<Integer> POPULATION =
      EvolutionSettings.population(0, "members; 0 for the lesser of 2n + 4 and 20");
  private static final Setting<Integer> LOCAL_SEARCHES = EvolutionSettings.localSearches(2);
  private static final Setting<String> UPDATE =
      Setting.choice("update", "the rule by which a child joins the population", "1", "2");
  private static final Setting<Double> DISTANCE =
      Setting.nonNegative("distance", 0.2, "rule 2 keeps members n times this far apart");

  @Override
  public String name() {
    return "evolution";
  }

  @Override
  public String summary() {
    return "a population that tunnels away from what it has found; a heuristic for many solutions";
  }

  @Override
  public List<Setting<?>> settings() {
    return Stream.concat(
            Stream.of(
                POPULATION,
                LOCAL_SEARCHES,
                UPDATE,
                DISTANCE,
                RoundWidth.BATCH,
                SearchMerit.ALPHA,
                SearchMerit.PENALTY),
            EvolutionSettings.SHARED.stream())
        .toList();
  }

  /** The normal map is left out: its zeros are not the points that local searches reach. */
  @Override
  public List<String> merits() {
    return SearchMerit.ANY.stream().filter(name -> Merit.named(name) != Merit.NORMAL_MAP).toList();
  }

  @Override
  public Optional<String> needs(Problem problem) {
    return SamplingBox.needs(problem);
  }

  @Override
  public void solve(Run run) {
    int n = run.problem().size();
    int size = run.setting(POPULATION) > 0 ? run.setting(POPULATION) : Math.min(2 * n + 4, 20);
    double radius = run.setting(DISTANCE) * n;
    BiConsumer<Population, Member> survival =
        run.setting(UPDATE).equals("1")
            ? Population::updateByNeighbours
            : (population, child) -> population.updateByDistance(child, radius);
    MeritChoice choice = SearchMerit.choose(run, Merit.REGULARIZED_GAP);
    MeritEvaluator merit = new MeritEvaluator(run, choice.withImage(), 0);
    Supplier<MeritEvaluator> valuesOnly =
        () -> new MeritEvaluator(run, choice, RoundWidth.expectedPoints(run));
    SamplingBox.search(
        run,
        name(),
        merit.domain(),
        HybridSearch.budget(n, size),
        (stage, window) -> {
          BoxBreeding breeding = new BoxBreeding(merit.domain(), window, run.random());
          HybridSearch.Wide wide =
              new HybridSearch.Wide(
                  new RoundWidth(stage, RoundWidth.BATCH),
                  new WideGeneration(valuesOnly, breeding, window.size(), run.random()),
                  run.setting(POPULATION) == 0);
          HybridSearch.search(
              stage,
              merit,
              new HybridSearch.Variant(
                  breeding, size, run.setting(LOCAL_SEARCHES), survival, wide));
        });
  }
}
