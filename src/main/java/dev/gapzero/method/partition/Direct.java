package dev.gapzero.method.partition;

import dev.gapzero.merit.Merit;
import dev.gapzero.merit.SlopeBounds;
import dev.gapzero.method.search.Polish;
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
import org.jspecify.annotations.Nullable;

/**
 * DIRECT (Jones, Perttunen and Stuckman, 1993) and L̄-DIRECT on a gap function, with local
 * searches, after Lucidi, Passacantando and Rinaldi (2022). Both need F to be continuous only.
 *
 * <p>The paper makes one local search after 500 evaluations. Here that is the first of many rounds,
 * which go on until the tolerance is met. See {@link PotentiallyOptimalCells} for the use of the
 * bounds, and for wide rounds, which divide many cells of each potentially optimal size.
 */
final class Direct implements Method {
  private static final Setting<Double> EPSILON =
      Setting.nonNegative("epsilon", 1e-4, "the relative gain that a cell must promise");
  private static final Setting<Integer> GLOBAL =
      Setting.count("global", 100, 1, "evaluations per unknown before a round of local searches");
  private static final Setting<Integer> LOCAL =
      Setting.count("local", 20, 0, "evaluations per unknown for sdbox, renewed while it gains");

  private static final long EVALUATIONS_PER_UNKNOWN = 40_000;

  private final boolean usesBounds;

  Direct(boolean usesBounds) {
    this.usesBounds = usesBounds;
  }

  @Override
  public String name() {
    return usesBounds ? "lipschitz-direct" : "direct";
  }

  @Override
  public String summary() {
    return usesBounds
        ? "direct, steered by bounds on the gap's slope; global, for small non-monotone models"
        : "divides the box where a merit function promises most; global, needs only values of F";
  }

  @Override
  public List<Setting<?>> settings() {
    List<Setting<?>> all =
        List.of(
            EPSILON,
            GLOBAL,
            LOCAL,
            RoundWidth.BATCH,
            Polish.ENABLED,
            SearchMerit.ALPHA,
            SearchMerit.PENALTY);
    return usesBounds ? all.subList(0, all.indexOf(SearchMerit.PENALTY)) : all;
  }

  @Override
  public List<String> merits() {
    return usesBounds
        ? Merit.names(Merit.REGULARIZED_GAP, Merit.GAP, Merit.NATURAL)
        : SearchMerit.ANY;
  }

  @Override
  public Optional<String> needs(Problem problem) {
    return SamplingBox.needs(problem);
  }

  @Override
  public void solve(Run run) {
    if (usesBounds) {
      BoundedSlopes bounded = BoundedSlopes.of(run, Merit.REGULARIZED_GAP);
      solve(bounded.run(), bounded.merit(), bounded.slopes());
    } else {
      solve(
          run,
          new MeritEvaluator(
              run, SearchMerit.choose(run, Merit.REGULARIZED_GAP), RoundWidth.expectedPoints(run)),
          null);
    }
  }

  private void solve(Run run, MeritEvaluator merit, @Nullable SlopeBounds slopes) {
    long budget = EVALUATIONS_PER_UNKNOWN * run.problem().size();
    SamplingBox.search(
        run,
        name(),
        merit.domain(),
        budget,
        (stage, window) -> search(stage, window, merit, slopes));
  }

  private void search(
      Run run, SamplingBox window, MeritEvaluator merit, @Nullable SlopeBounds slopes) {
    long n = window.size();
    Partition partition = new Partition(window, merit);
    PotentiallyOptimalCells selection =
        new PotentiallyOptimalCells(partition, window, slopes, run.setting(EPSILON));
    LocalPhase local = new LocalPhase(run, merit, partition, window, run.setting(LOCAL) * n);
    RoundWidth rounds = new RoundWidth(run, RoundWidth.BATCH);
    long before = run.evaluations();
    for (int phase = 0; run.mayContinue() && canDivide(partition); phase++) {
      int effort = 1 + phase / 2;
      long evaluations = run.setting(GLOBAL) * n * effort;
      boolean wide = rounds.width() > RoundWidth.NARROW;
      if (wide) {
        // Longer phases give the local searches more starts, and so wider batches.
        evaluations = Math.max(evaluations, (run.evaluations() - before) / 2);
      }
      explore(run.stage(name(), evaluations), merit, window, partition, selection, rounds);
      if (wide) {
        local.searchInLockstep(Math.max(evaluations, rounds.width()), rounds.width());
      } else {
        local.search(effort);
      }
    }
    if (partition.isFull()) {
      run.note(name() + " stopped because its cells fill the memory allowed for them");
    }
  }

  private static boolean canDivide(Partition partition) {
    return partition.hasWaitingCells() && !partition.isFull();
  }

  private static void explore(
      Run run,
      MeritEvaluator merit,
      SamplingBox window,
      Partition partition,
      PotentiallyOptimalCells selection,
      RoundWidth rounds) {
    double offered = Double.NaN;
    while (run.mayContinue() && canDivide(partition)) {
      if (rounds.width() > RoundWidth.NARROW) {
        selection.takeWide(rounds.width(), run::mayContinue);
      } else {
        selection.takeNarrow();
      }
      if (partition.pointsOfTaken() > 0) {
        partition.divideTaken(rounds.slice(window.size()), run::isOutOfTime);
        run.iterated(partition.best().point(window, 0), partition.bestValue());
      }
      if (partition.bestValue() != offered) {
        offered = partition.bestValue();
        merit.offer(partition.best().point(window, 0));
      }
    }
  }
}
