package dev.gapzero.method.evolution;

import dev.gapzero.linalg.LinearProgram;
import dev.gapzero.linalg.Optimum;
import dev.gapzero.linalg.Polyhedron;
import dev.gapzero.linalg.QuadraticProgram;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.merit.MeritFunction.MeritDomain;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.model.Linearization;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Majig's evolutionary algorithm on a polyhedron (2009, Algorithm 4.3.1), with the constants of its
 * Table 4.1. Its population never leaves the set, so it suits an F that is undefined outside.
 *
 * <p>The tunnels have the smoothed form (3.3.2), since the printed one is infinite at a member. On
 * an unbounded set, where the gap is infinite, it takes the regularised gap. See {@link
 * PolyhedralBreeding} and {@link HybridSearch} for the other departures.
 */
final class PolyhedralEvolution implements Method {
  private static final Setting<Integer> POPULATION = EvolutionSettings.population(10, "members");
  private static final Setting<Integer> LOCAL_SEARCHES = EvolutionSettings.localSearches(1);

  @Override
  public String name() {
    return "polyhedral-evolution";
  }

  @Override
  public String summary() {
    return "a population that stays within linear constraints; a heuristic for non-monotone models";
  }

  @Override
  public List<Setting<?>> settings() {
    return Stream.concat(Stream.of(POPULATION, LOCAL_SEARCHES), EvolutionSettings.SHARED.stream())
        .toList();
  }

  @Override
  public List<String> merits() {
    return Merit.names(Merit.GAP, Merit.REGULARIZED_GAP, Merit.NATURAL);
  }

  @Override
  public Optional<String> needs(Problem problem) {
    ProblemClass kind = problem.structure().kind();
    return kind == ProblemClass.BOX || kind == ProblemClass.POLYHEDRAL
        ? SamplingBox.needs(problem)
        : Optional.of("a variational inequality on a box or a polyhedron");
  }

  @Override
  public void solve(Run run) {
    Problem problem = run.problem();
    Polyhedron set = Linearization.polyhedron(problem);
    double[] start = new double[set.size()];

    if (new QuadraticProgram(set).minimize(Vectors.times(-1, run.start()), start)
        != Optimum.FOUND) {
      run.note(name() + " found no point that meets the constraints");
      return;
    }
    MeritDomain extent = extent(set);
    MeritEvaluator merit = new MeritEvaluator(run, MeritChoice.of(merit(run, extent)), 0);
    int size = run.setting(POPULATION);
    SamplingBox.search(
        run.from(start),
        name(),
        extent,
        HybridSearch.budget(set.size(), size),
        (stage, window) -> {
          Interior interior =
              Interior.of(set.within(window.lower(), window.upper()), start, run::isOutOfTime);
          HybridSearch.search(
              stage,
              merit,
              new HybridSearch.Variant(
                  new PolyhedralBreeding(interior, window, run.random()),
                  size,
                  run.setting(LOCAL_SEARCHES),
                  (population, child) -> population.updateByDistance(child, 0),
                  null));
        });
  }

  private static Merit merit(Run run, MeritDomain extent) {
    String name = run.options().merit();
    if (name != null) {
      return Merit.named(name);
    }
    Problem problem = run.problem();
    boolean bounded =
        Vectors.isFinite(extent.lower())
            && Vectors.isFinite(extent.upper())
            && Arrays.equals(problem.lower(), problem.pairLower())
            && Arrays.equals(problem.upper(), problem.pairUpper());
    return bounded ? Merit.GAP : Merit.REGULARIZED_GAP;
  }

  /** The least box around the set, by two linear programmes for each unknown. */
  private static MeritDomain extent(Polyhedron set) {
    LinearProgram program = new LinearProgram(set);
    double[] lower = set.lower().clone();
    double[] upper = set.upper().clone();
    double[] x = new double[set.size()];
    for (int i = 0; i < x.length; i++) {
      double[] cost = new double[x.length];
      cost[i] = 1;
      lower[i] = program.minimize(cost, x) == Optimum.FOUND ? x[i] : lower[i];
      cost[i] = -1;
      upper[i] = program.minimize(cost, x) == Optimum.FOUND ? Math.max(lower[i], x[i]) : upper[i];
    }
    return new MeritDomain(lower, upper);
  }
}
