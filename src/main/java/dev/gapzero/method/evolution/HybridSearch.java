package dev.gapzero.method.evolution;

import static dev.gapzero.method.evolution.EvolutionSettings.ETA;
import static dev.gapzero.method.evolution.EvolutionSettings.HUMP_HEIGHT;
import static dev.gapzero.method.evolution.EvolutionSettings.HUMP_RANGE;
import static dev.gapzero.method.evolution.EvolutionSettings.INEFFECTIVE;
import static dev.gapzero.method.evolution.EvolutionSettings.MOST_MEMBERS;
import static dev.gapzero.method.evolution.EvolutionSettings.NEWTON_SHARE;
import static dev.gapzero.method.evolution.EvolutionSettings.SOLUTIONS;
import static dev.gapzero.method.evolution.EvolutionSettings.STALL;
import static dev.gapzero.method.evolution.EvolutionSettings.TUNNEL;
import static dev.gapzero.method.evolution.EvolutionSettings.TUNNEL_DEPTH;
import static dev.gapzero.method.evolution.EvolutionSettings.TUNNEL_RANGE;

import dev.gapzero.method.search.BatchPolish;
import dev.gapzero.method.search.Polish;
import dev.gapzero.method.search.RoundWidth;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Run;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The loop that Majig's Algorithms 3.5.1 and 4.3.1 share.
 *
 * <p>The local search is Newton's method, and the verifier takes the place of the test f < ε, so a
 * new solution gets its hump at once. A generation's children are all made before any joins the
 * population, so that they are one batch. A population above 20 mates a sample of its pairs.
 *
 * <p>In a wide generation the best child of each of the {@link WideGeneration} competes with its
 * own parent only, which keeps the members apart without the distances that the paper's rules
 * measure. A stall is judged by the relative gain, since the paper's 1 + f has units.
 *
 * <p>Newton's method also starts from a sample of each generation, and not only after a stall. That
 * costs little beside a generation, and finds solutions whose basins the population passes through
 * without settling.
 */
final class HybridSearch implements AutoCloseable {
  /** All pairs of the paper's largest population. */
  private static final int MOST_PAIRS = 190;

  /**
   * What the two algorithms do differently.
   *
   * @param size the members of the population
   * @param localSearches from how many of the fittest a local search starts
   * @param survival lets a child into the population, or not
   * @param wide how to make wide generations; null if there are none
   */
  record Variant(
      Breeding breeding,
      int size,
      int localSearches,
      BiConsumer<Population, Member> survival,
      @Nullable Wide wide) {}

  /**
   * The means of making wide generations.
   *
   * @param mayGrow whether the population may grow with the generations
   */
  record Wide(RoundWidth rounds, WideGeneration broods, boolean mayGrow) {}

  private final Run run;
  private final MeritEvaluator merit;
  private final Variant variant;
  private final Fitness fitness;
  private final Population population;
  private final Polish polish;
  private final BatchPolish batchPolish;

  /** The least fitness of each recent generation since the last modification, the newest first. */
  private final Deque<Double> history = new ArrayDeque<>();

  private int ineffective;
  private boolean stale;
  private double[] offered = {};

  private HybridSearch(Run run, MeritEvaluator merit, Variant variant) {
    this.run = run;
    this.merit = merit;
    this.variant = variant;
    fitness = new Fitness(merit, run.backend(), run.setting(HUMP_RANGE));
    population = new Population(merit.domain().size(), variant.size);
    polish = new Polish(run, merit);
    batchPolish = new BatchPolish(run, merit);
  }

  /** The paper's 50,000 n evaluations, and more where generations are larger than its own. */
  static long budget(int unknowns, int members) {
    return 50_000L * unknowns * Math.max(1, members / MOST_PAIRS);
  }

  static void search(Run run, MeritEvaluator merit, Variant variant) {
    try (HybridSearch search = new HybridSearch(run, merit, variant)) {
      search.evolve();
    }
  }

  private void evolve() {
    fillVacancies();
    while (mayContinue()) {
      rerank();
      Wide wide = variant.wide;
      boolean isWide = wide != null && breedWide(wide);
      if (!isWide) {
        breed();
      }
      fillVacancies();
      run.iterated(best().x(), best().merit());
      if (isWide && !polish.isEnabled()) {
        offerIfNew(best());
      } else if (!isWide || !tryNewtonOnAll()) {
        tryNewtonOnASample();
      }
      recordBestFitness();
      if (hasStalled()) {
        intensify();
      }
      if (hasStalled()) {
        // Majig's semi-local solution: a point that a local search does not improve.
        modify(best(), false);
      }
    }
    if (solutions() == 0) {
      merit.offer(best().x());
    }
  }

  /**
   * The three stopping rules: the budget, enough solutions, and too many tunnels without a new
   * solution. A population that has grown holds more basins, and may have as many times more
   * tunnels.
   */
  private boolean mayContinue() {
    return run.mayContinue()
        && solutions() < run.setting(SOLUTIONS)
        && ineffective < (long) run.setting(INEFFECTIVE) * (population.capacity() / variant.size);
  }

  private void fillVacancies() {
    List<double[]> points = new ArrayList<>();
    while (points.size() < population.vacancies()) {
      points.add(variant.breeding.diversify());
    }
    fitness.assess(points).forEach(population::add);
  }

  /** Makes a wide generation, unless the paper's own is as wide. */
  private boolean breedWide(Wide wide) {
    int width = wide.rounds.width();
    if (width <= 2 * MOST_PAIRS || !(wide.mayGrow || wide.rounds.isChosenByUser())) {
      return false;
    }
    if (wide.mayGrow) {
      population.widen(Math.min(MOST_MEMBERS, width / WideGeneration.LARGEST));
      fillVacancies();
    }
    List<Member> parents = population.members();
    int brood = Math.max(1, Math.min(WideGeneration.LARGEST, width / parents.size()));
    int slice = wide.rounds.slice(merit.domain().size());
    population.replaceParents(
        fitness.assess(wide.broods.bestChildren(parents, brood, slice, run::isOutOfTime)));
    return true;
  }

  private void breed() {
    List<Member> parents = population.members();
    int size = parents.size();
    List<double[]> children = new ArrayList<>();
    boolean allPairs = (long) size * (size - 1) / 2 <= MOST_PAIRS;
    for (int k = 0; k < (allPairs ? size : Math.max(size, MOST_PAIRS)); k++) {
      for (int j = 0; j < (allPairs ? k : 1); j++) {
        int other = allPairs ? j : (k + run.random().nextInt(1, size)) % size;
        children.addAll(variant.breeding.mate(parents.get(k % size), parents.get(other)));
      }
    }
    for (Member child : fitness.assess(children)) {
      if (run.isOutOfTime()) {
        return;
      }
      variant.survival.accept(population, child);
    }
  }

  private void tryNewtonOnASample() {
    List<Member> members = population.members();
    for (int k = 0; k < run.setting(NEWTON_SHARE) * members.size() && mayContinue(); k++) {
      findsNewSolution(members.get(run.random().nextInt(members.size())).x());
    }
  }

  /** Starts from every member in one batch, if there is a solver for that. */
  private boolean tryNewtonOnAll() {
    List<Member> members = population.members();
    int sample = (int) Math.ceil(run.setting(NEWTON_SHARE) * members.size());
    if (!batchPolish.isReady(sample, best().x())) {
      return false;
    }
    for (double[] end : batchPolish.newEnds(members.stream().map(Member::x).toList())) {
      if (mayContinue()) {
        findsNewSolution(end);
      }
    }
    return true;
  }

  private void offerIfNew(Member member) {
    if (!Arrays.equals(member.x(), offered)) {
      offered = member.x();
      findsNewSolution(member.x());
    }
  }

  private boolean findsNewSolution(double[] start) {
    int known = solutions();
    polish.from(start);
    if (solutions() > known) {
      modify(endOfLocalSearch(), true);
    }
    return solutions() > known;
  }

  private Member endOfLocalSearch() {
    return fitness.assess(List.of(variant.breeding.admit(polish.reached()))).get(0);
  }

  private void recordBestFitness() {
    history.addFirst(best().fitness());
    if (history.size() > run.setting(STALL)) {
      history.removeLast();
    }
  }

  /** A population whose fitness is infinite throughout has stalled too. */
  private boolean hasStalled() {
    double now = best().fitness();
    return history.size() == run.setting(STALL)
        && !(Math.abs(history.getLast() - now) > run.setting(ETA) * Math.abs(now));
  }

  private void intensify() {
    for (Member member : population.fittest(variant.localSearches)) {
      if (!mayContinue()) {
        return;
      }
      if (findsNewSolution(member.x())) {
        continue;
      }
      Member reached = endOfLocalSearch();
      if (reached.fitness() > fitness.reassess(List.of(member)).get(0).fitness()) {
        // Majig's unpromising point: the local search from it ends at a less fit one.
        modify(member, false);
      } else {
        population.replace(member.x(), reached);
      }
    }
  }

  private void modify(Member centre, boolean isSolution) {
    Fitness.Tunnel tunnel =
        run.setting(TUNNEL).equals("adaptive")
            ? Basin.tunnelAt(centre, merit, variant.breeding)
            : new Fitness.Tunnel(run.setting(TUNNEL_DEPTH), run.setting(TUNNEL_RANGE));
    fitness.modify(centre.x(), tunnel, isSolution ? run.setting(HUMP_HEIGHT) : 0);
    stale = true;
    history.clear();
    ineffective = isSolution ? 0 : ineffective + 1;
  }

  /** Ranks the members again after a modification; a batch of solutions makes many in a row. */
  private void rerank() {
    if (stale) {
      population.replaceAll(fitness.reassess(population.members()));
      stale = false;
    }
  }

  private Member best() {
    rerank();
    return population.best();
  }

  private int solutions() {
    return run.findings().solutions().size();
  }

  @Override
  public void close() {
    fitness.close();
    batchPolish.close();
  }
}
