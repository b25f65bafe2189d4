package dev.gapzero.method.enumeration;

import dev.gapzero.base.Workers;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.method.enumeration.affine.AffineSolutions;
import dev.gapzero.method.enumeration.assumptions.Monotonicity;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.existence.Proof;
import dev.gapzero.method.enumeration.existence.Prover;
import dev.gapzero.method.enumeration.local.Approximation;
import dev.gapzero.method.enumeration.local.Approximations;
import dev.gapzero.method.enumeration.local.LocalSearches;
import dev.gapzero.method.enumeration.results.SolutionList;
import dev.gapzero.method.enumeration.tree.BranchAndPrune;
import dev.gapzero.method.enumeration.tree.OpenSubtrees;
import dev.gapzero.method.enumeration.tree.SharedSearch;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.model.Structure;
import dev.gapzero.solve.Findings.Found;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds all solutions, proves each, and excludes the rest of the set.
 *
 * <p>A short branch and prune comes first, since it finishes most small models. If it does not, the
 * branching goes on, and Newton's method from many starts runs beside it, so that an unfinished
 * proof still returns solutions. An affine model is enumerated exactly instead. Its own budgets
 * count work and not time, so results repeat.
 */
public final class AllSolutions implements AutoCloseable {
  /** Some hundredths of a second. */
  private static final long FIRST_WORK = 5_000_000;

  /** Once a solution is known, random starts wait until they cost little beside the proof. */
  private static final long RANDOM_STARTS_WORK = 6 * FIRST_WORK;

  private static final long SECOND_WORK = 20 * FIRST_WORK;

  /** Unknowns times the formulas' size, from which one cell may take longer than that. */
  private static final double SLOW_CELL = 50_000;

  /** About a minute of one core. It applies only if the user has set no limit. */
  private static final long FULL_WORK = 6_000_000_000L;

  /**
   * A search may use this share of the work at once, and the rest in proportion to what it has
   * settled.
   */
  private static final double INITIAL_SHARE = 0.25;

  /** Beyond so many unknowns exact pivots are slow, and intervals are tried first. */
  private static final int QUICKLY_EXACT = 64;

  private final Run run;
  private final Problem problem;
  private final Workers workers;
  private final SearchUnits units;
  private final Approximations approximations;
  private final Conditions conditions;
  private final LocalSearches local;
  private final BranchAndPrune tree;
  private final SolutionList listing;

  private AllSolutions(Run run, @Nullable OpenSubtrees begun) {
    this.run = run;
    workers = new Workers(run.options().threads());
    problem = run.problem();
    conditions =
        begun != null
            ? begun.conditions
            : new Conditions(problem, SearchUnits.of(problem, problem.kktForm()));
    units = conditions.units;
    approximations = new Approximations(run, units);
    local = new LocalSearches(run, units, approximations);
    tree =
        new BranchAndPrune(
            run,
            begun != null ? begun : new OpenSubtrees(conditions, conditions.whole()),
            workers,
            approximations::add);
    listing = new SolutionList(run, units, approximations, new Prover(conditions));
  }

  /** What a problem lacks for anything to be proved of it. */
  static Optional<String> obstacle(Problem problem) {
    Problem box = problem.kktForm();
    if (box.structure().map().stream().anyMatch(Expr::hasCall)) {
      return Optional.of("formulas in place of Java code");
    }
    return box.size() > Conditions.LARGEST
        ? Optional.of("at most " + Conditions.LARGEST + " unknowns and constraints")
        : Optional.empty();
  }

  /**
   * The start of a problem's search, for a {@link SharedSearch}; null if it is better searched
   * alone.
   */
  public static @Nullable OpenSubtrees rootOf(Problem problem) {
    if (problem.size() == 0
        || obstacle(problem).isPresent()
        || Jacobian.isAffine(problem.kktForm().structure().map())) {
      return null;
    }
    Conditions conditions = new Conditions(problem, SearchUnits.coarse(problem));
    return SharedSearch.suits(conditions) && !isSlow(conditions)
        ? new OpenSubtrees(conditions, conditions.whole())
        : null;
  }

  private static boolean isSlow(Conditions conditions) {
    return (double) conditions.size * conditions.tape.cost() > SLOW_CELL;
  }

  /**
   * Settles the run's findings. Unless all solutions were asked for, it stops at the first.
   *
   * @param run on the user's own problem
   * @param begun what a {@link SharedSearch} has left of its {@link #rootOf root}, or null
   * @param fromStart the best search for one solution, which is tried if the proof is not quick
   * @param lastResort a long search for one solution, which is tried if nothing else meets any
   */
  public static void search(
      Run run, @Nullable OpenSubtrees begun, Runnable fromStart, Runnable lastResort) {
    if (run.options().all() && sharesConstraints(run.problem().structure())) {
      run.note(
          "the players share constraints, so this list and its proof are about the variational"
              + " equilibria, where all face the same price for each; there may be other equilibria");
    }
    Optional<String> obstacle = obstacle(run.problem());
    if (obstacle.isPresent()) {
      searchWithoutProof(run, fromStart, lastResort);
      run.note("a proof needs " + obstacle.get() + ", so the list may be incomplete");
      return;
    }
    AffineSolutions affine = run.options().all() && begun == null ? AffineSolutions.of(run) : null;
    if (affine != null && isSmall(run.problem())) {
      affine.grow(work -> work < 4 * FIRST_WORK);
      if (affine.isFinished()) {
        affine.settle(List.of());
        return;
      }
    }
    try (AllSolutions search = new AllSolutions(run, begun)) {
      if (affine == null || !search.enumerateExactly(affine, fromStart)) {
        search.searchAndProve(fromStart, lastResort);
      }
    }
  }

  private static boolean isSmall(Problem problem) {
    return problem.kktForm().size() <= QUICKLY_EXACT;
  }

  /** Goes on with an exact enumeration, beside local searches; false if intervals must decide. */
  private boolean enumerateExactly(AffineSolutions affine, Runnable fromStart) {
    if (affine.isInconclusive()) {
      return false;
    }
    boolean monotone = Monotonicity.of(problem) != Monotonicity.UNKNOWN;
    if (monotone || !isSmall(problem)) {
      local.search(fromStart);
      if (provesUnique()) {
        settle(run, units, listing, approximations);
        return true;
      }
    }
    if (monotone && approximations.count() > 0) {
      affine.assumeMonotone(units, approximations.first());
    } else if (!isSmall(problem)) {
      grow(SECOND_WORK, 1);
      if (tree.isFinished() && tree.leaves().stream().allMatch(Regions::isSmall)) {
        return false;
      }
    }
    affine.grow(work -> work < 2 * SECOND_WORK);
    if (!affine.isFinished()) {
      local.search(fromStart);
      local.searchAtRandom(LocalSearches.ALL_ROUNDS, affine.settled());
    }
    affine.grow(
        work -> {
          local.searchIfDue(work, () -> List.of(conditions.domain()), affine.settled());
          return work < allowedWork() * (INITIAL_SHARE + (1 - INITIAL_SHARE) * affine.settled());
        });
    if (affine.isInconclusive()) {
      return false;
    }
    if (!affine.isFinished() && approximations.wantsMore()) {
      run.note(
          "the enumeration was given up as too long (a time limit lets it run on, up to 100,000"
              + " points), so the list may be incomplete");
    }
    if (!affine.isFinished()) {
      listing.addUndecided(conditions.domain());
      listing.addApproximations();
    }
    affine.settle(listing.solutions());
    return true;
  }

  /** Whether one fixed constraint holds the unknowns of two players. */
  public static boolean sharesConstraints(Structure structure) {
    if (structure.players().size() < 2 || structure.kind() == ProblemClass.QUASI) {
      return false;
    }
    int[] playerOf = new int[structure.size()];
    Arrays.fill(playerOf, -1);
    for (int k = 0; k < structure.players().size(); k++) {
      for (int unknown : structure.players().get(k).unknowns()) {
        playerOf[unknown] = k;
      }
    }
    Jacobian rows = ConstraintRows.of(structure).gradients();
    return IntStream.range(0, structure.constraints().size())
        .anyMatch(
            c ->
                Arrays.stream(rows.columns(), rows.rowStart()[c], rows.rowStart()[c + 1])
                        .map(unknown -> playerOf[unknown])
                        .filter(player -> player >= 0)
                        .distinct()
                        .count()
                    > 1);
  }

  /**
   * Tries briefly to prove that there is no solution, and offers one if it finds it instead.
   *
   * @param run on the user's own problem
   * @return whether the question is now answered
   */
  public static boolean refute(Run run) {
    if (obstacle(run.problem()).isPresent()) {
      return false;
    }
    try (AllSolutions search = new AllSolutions(run, null)) {
      return search.refute();
    }
  }

  private boolean refute() {
    tree.grow(
        work -> {
          listing.follow(tree.leaves());
          return work < 4 * FIRST_WORK && approximations.count() == 0;
        });
    listing.follow(tree.leaves());
    if (tree.isFinished()
        && tree.leaves().isEmpty()
        && approximations.count() == 0
        && new KktExceptions(run, units, workers).areExcluded(conditions.domain(), FIRST_WORK)) {
      run.findings().settle(List.of(), List.of(), true);
      return true;
    }
    return approximations.count() > 0 && run.offer(approximations.first().point());
  }

  private static void searchWithoutProof(Run run, Runnable fromStart, Runnable lastResort) {
    SearchUnits units = SearchUnits.of(run.problem(), run.problem().kktForm());
    Approximations approximations = new Approximations(run, units);
    LocalSearches local = new LocalSearches(run, units, approximations);
    local.search(fromStart);
    local.searchAtRandom(LocalSearches.ALL_ROUNDS, 0);
    if (approximations.count() == 0) {
      local.search(lastResort);
    }
    SolutionList listing = new SolutionList(run, units, approximations, null);
    listing.addUndecided(new Region(units.box.lower(), units.box.upper()));
    settle(run, units, listing, approximations);
  }

  private void searchAndProve(Runnable fromStart, Runnable lastResort) {
    // If one cell may use up a short time limit, Newton's method goes first.
    if (!isSlow(conditions)) {
      grow(FIRST_WORK, 1);
    }
    boolean unique = false;
    if (!tree.isFinished()
        || tree.leaves().isEmpty()
        || !tree.leaves().stream().allMatch(Regions::isSmall)) {
      local.search(fromStart);
      unique = provesUnique();
    }
    if (!unique) {
      if (approximations.count() > 0) {
        grow(RANDOM_STARTS_WORK, 1);
      }
      if (!tree.isFinished()) {
        local.searchAtRandom(LocalSearches.QUICK_ROUNDS, tree.settled());
        grow(SECOND_WORK, 1);
      }
      if (!tree.isFinished()) {
        if (approximations.count() == 0) {
          local.searchAtRandom(LocalSearches.ALL_ROUNDS, tree.settled());
        }
        if (approximations.count() == 0) {
          local.search(lastResort);
        }
        grow(allowedWork(), INITIAL_SHARE);
      }
      listing.finish(tree.leaves());
      listing.addUnexplored(tree.unexplored());
    }
    if (unique || tree.isFinished()) {
      addNearMisses();
      addWhatKktMisses();
    } else if (approximations.wantsMore()) {
      run.note(tree.whyUnfinished() + ", so the list may be incomplete");
    }
    settle(run, units, listing, approximations);
    run.options()
        .progress()
        .searched(run.findings().solutions().size(), unique ? 1 : tree.settled());
  }

  private long allowedWork() {
    Options options = run.options();
    boolean limited = options.timeLimit() != null || options.maxEvaluations() < Long.MAX_VALUE;
    return limited ? Long.MAX_VALUE : FULL_WORK;
  }

  private void grow(long budget, double initialShare) {
    tree.grow(
        work -> {
          listing.follow(tree.leaves());
          local.searchIfDue(work, tree::unexplored, tree.settled());
          run.options().progress().searched(approximations.count(), tree.settled());
          return approximations.wantsMore()
              && work < budget * (initialShare + (1 - initialShare) * tree.settled());
        });
    listing.follow(tree.leaves());
  }

  /** A monotone problem's solutions form a convex set, so an isolated one is the only one. */
  private boolean provesUnique() {
    if (approximations.count() != 1 || run.isOutOfTime()) {
      return false;
    }
    Monotonicity monotonicity = Monotonicity.of(problem);
    Proof proof =
        monotonicity == Monotonicity.UNKNOWN
            ? null
            : new Prover(conditions)
                .prove(Regions.at(units.toSearch(approximations.first().point())));
    return proof != null
        && (monotonicity == Monotonicity.STRICT || !proof.basicOnly())
        && listing.add(proof);
  }

  /**
   * Data that another program computed with rounding can leave no exact solution where one was
   * meant, as when supplies should just meet demands. Such a point is a solution to the user, so it
   * is not refuted.
   */
  private void addNearMisses() {
    if (tree.isFinished() && tree.leaves().isEmpty() && approximations.count() > 0) {
      double[] near = units.toSearch(approximations.first().point());
      if (conditions.holdWithinRounding(near)) {
        listing.addUndecided(Regions.at(near));
      }
    }
  }

  private void addWhatKktMisses() {
    List<Region> missed =
        new KktExceptions(run, units, workers)
            .enclose(conditions.domain(), listing.someEnclosure(), FIRST_WORK, FULL_WORK / 20);
    missed.forEach(listing::addUndecided);
    if (!missed.isEmpty() && approximations.wantsMore()) {
      run.note(
          "first-order conditions can miss solutions where a function has a kink or the constraints"
              + " are degenerate, so those places stay undecided");
    }
  }

  @Override
  public void close() {
    tree.close();
    workers.close();
  }

  private static void settle(
      Run run, SearchUnits units, SolutionList listing, Approximations approximations) {
    if (approximations.count() == 0 || !listing.undecided().isEmpty()) {
      approximations.add(new Approximation(units.view(run).start(), false));
    }
    listing.addApproximations();
    List<Found> solutions = listing.solutions();
    boolean complete = listing.undecided().isEmpty();
    if (solutions.isEmpty() && complete && approximations.count() > 0) {
      run.note("some points come within the tolerance, but none is an exact solution");
    }
    run.offer(solutions.isEmpty() ? run.start() : solutions.get(0).candidate().point());
    if (run.options().all()) {
      run.findings().settle(solutions, listing.undecided(), complete);
    } else {
      run.findings()
          .settle(
              solutions.stream().limit(1).toList(), List.of(), complete && solutions.size() <= 1);
    }
  }
}
