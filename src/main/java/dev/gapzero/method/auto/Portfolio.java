package dev.gapzero.method.auto;

import dev.gapzero.method.enumeration.AllSolutions;
import dev.gapzero.method.newton.ConstantSlopes;
import dev.gapzero.method.newton.Homotopy;
import dev.gapzero.method.newton.InteriorPath;
import dev.gapzero.method.newton.LevenbergMarquardt;
import dev.gapzero.method.newton.Multistart;
import dev.gapzero.method.newton.NewtonSearch;
import dev.gapzero.method.newton.Presolve;
import dev.gapzero.method.newton.ProximalPoint;
import dev.gapzero.method.newton.PseudoTransient;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Multipliers;
import dev.gapzero.model.Names;
import dev.gapzero.model.Problem;
import dev.gapzero.model.soundness.Soundness;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the {@link Stage}s do, and the forms of the problem that they share. */
final class Portfolio {
  private static final int PATIENCE = 10;

  /** The first round's starts, and the steps of its paths. All double with each round. */
  private static final int STARTS = 8;

  private static final long STARTS_IN_A_BATCH = 64;

  private static final int RELAXATION_STEPS = 60;
  private static final long HOMOTOPY_STEPS = 400;

  /** Each refuted point has cost a search of its own, so random starts end after so many. */
  private static final int MOST_REFUTED = 200;

  /** Keeps the doubling counts within an int. */
  private static final int MOST_ROUNDS = 24;

  /** Up to this size, trying to prove that there is no solution is cheaper than looking for one. */
  private static final int QUICK_TO_REFUTE = 30;

  private static final int QUICK_TO_REFUTE_IF_AFFINE = 150;

  /** From this size on, an interior path costs less than the pivots that it replaces. */
  private static final int LARGE = 100;

  private final Run original;
  private final int moreRounds;

  /** The problem on a box, and that with its shared sums lifted. */
  private final Run plain;

  private final Run box;
  private final Presolve form;
  private double[] start;
  private Stage current = Stage.NEWTON;
  private boolean hasTriedToRefute;

  Portfolio(Run run, int moreRounds) {
    original = run;
    this.moreRounds = moreRounds;
    plain = run.onKktForm();
    Run given = lifted(plain);
    ConstantSlopes slopes = new ConstantSlopes(given.problem(), given.start());
    // A start that is a player's better choice gets multipliers, since with multipliers of zero
    // Newton's method may return to the stationary point that was set aside.
    double[] first =
        run.findings().hasSetAside()
            ? plain.problem().clamp(Multipliers.append(run.problem(), run.start()))
            : ImpliedStarts.completed(plain.problem(), plain.start(), slopes);
    boolean isAsGiven = Arrays.equals(first, plain.start());
    box = isAsGiven ? given : given.from(Lifting.extend(plain.problem(), first));
    start = box.start();
    form = isAsGiven ? Presolve.of(slopes) : Presolve.of(box);
  }

  private static Run lifted(Run run) {
    Problem lifted = Lifting.of(run.problem());
    int size = run.problem().size();
    return lifted.size() == size
        ? run
        : run.on(lifted, Lifting.extend(run.problem(), run.start()), x -> Arrays.copyOf(x, size));
  }

  /** Tells whether the stage answered the question. */
  boolean run(Stage stage) {
    current = stage;
    return switch (stage) {
      case NEWTON -> newton();
      case DOMAIN -> domain();
      case INTERIOR -> interior();
      case LEAST_SQUARES -> leastSquares();
      case PROXIMAL -> proximal();
      case INTERIOR_AGAIN -> interiorAgain();
      case PIVOTING -> pivoting();
      case LOGARITHMS -> logarithms();
      case TYPICAL -> typical();

      case INTERVAL -> refuteIfQuick();
      case MULTISTART -> multistart();
    };
  }

  private boolean newton() {
    Run view = box.stage(current.label(), Long.MAX_VALUE);
    return newtonSearch(view, form).solveFrom(start, PATIENCE);
  }

  private static NewtonSearch newtonSearch(Run run, Presolve form) {
    return form.size() < LARGE
        ? NewtonSearch.pivoting(run, form)
        : NewtonSearch.activeSet(run, form);
  }

  private boolean domain() {
    Optional<double[]> inside = Domain.enter(view(plain, 0), original.problem());
    inside.ifPresent(x -> start = Lifting.extend(plain.problem(), x));
    return inside.isPresent() && newton();
  }

  private boolean interior() {
    return new InteriorPath(view(box, 0), form).solveFrom(start, 0);
  }

  private boolean interiorAgain() {
    InteriorPath path = new InteriorPath(view(box, 0), form);
    return path.solveFrom(start, 1) || path.solveFrom(start, 2);
  }

  private boolean leastSquares() {
    return new LevenbergMarquardt(view(box, 0), form).solveFrom(start, 2 * PATIENCE);
  }

  private boolean pivoting() {
    return form.size() >= LARGE
        && NewtonSearch.pivoting(view(box, 2), form).solveFrom(start, PATIENCE);
  }

  private boolean logarithms() {
    Problem problem = plain.problem();
    double[] positive = ImpliedStarts.awayFromZero(problem, Arrays.copyOf(start, problem.size()));
    return Stream.of(positive, ImpliedStarts.typical(problem))
        .flatMap(from -> Logarithms.view(view(plain, 0), from).stream())
        .anyMatch(logged -> solveLocally(lifted(logged)));
  }

  private boolean typical() {
    return solveLocally(lifted(view(plain, 0).from(ImpliedStarts.typical(plain.problem()))));
  }

  /** The first stages again, on another problem or from another start. */
  private static boolean solveLocally(Run run) {
    Presolve form = Presolve.of(run);
    return newtonSearch(run, form).solveFrom(run.start(), PATIENCE)
        || new LevenbergMarquardt(run, form).solveFrom(run.start(), PATIENCE)
        || new InteriorPath(run, form).solveFrom(run.start(), 0);
  }

  private boolean proximal() {
    return new ProximalPoint(view(box, 1), form).solveFrom(start);
  }

  private boolean refuteIfQuick() {
    Problem problem = plain.problem();
    int most = problem.structure().isAffine() ? QUICK_TO_REFUTE_IF_AFFINE : QUICK_TO_REFUTE;
    return problem.size() <= most && !StoppingRule.hasSolution(problem) && refuteIfNotTried();
  }

  boolean refuteIfNotTried() {
    boolean mayTry = !hasTriedToRefute && original.mayContinue();
    hasTriedToRefute = true;
    return mayTry && AllSolutions.refute(original.stage(Stage.INTERVAL.label(), Long.MAX_VALUE));
  }

  private boolean multistart() {
    return searchAtRandom(rounds());
  }

  /**
   * Rounds of Newton's method from random points, each twice as long as the last. Each round also
   * follows two paths that no merit function guides, the first ones from the start.
   */
  boolean searchAtRandom(int rounds) {
    current = Stage.MULTISTART;
    Multistart multistart = new Multistart(box, form);
    for (int round = 0; round < Math.min(rounds, MOST_ROUNDS) && box.mayContinue(); round++) {
      if (box.findings().refuted() > (long) MOST_REFUTED << Math.min(moreRounds, MOST_ROUNDS)) {
        return false;
      }
      if (multistart.round(view(box, round), STARTS << round)
          || multistart.batch(view(box, round), STARTS_IN_A_BATCH << round)
          || new PseudoTransient(view(box, round), form)
              .solveFrom(round == 0 ? start : multistart.randomPoint(), RELAXATION_STEPS << round)
          || new Homotopy(view(box, round), form)
              .solveFrom(
                  round == 0 ? start : multistart.randomPoint(),
                  HOMOTOPY_STEPS << Math.max(1, round))) {
        return true;
      }
    }
    return false;
  }

  private int rounds() {
    int rounds =
        isLimitedByRounding()
            ? 1
            : StoppingRule.rounds(box.problem(), StoppingRule.hasSolution(plain.problem()));
    return (int) Math.min((long) rounds + moreRounds, MOST_ROUNDS);
  }

  /** Says why the search failed, where the model or a least-squares compromise shows it. */
  void explainFailure() {
    Soundness.explainFailure(original.problem().structure()).ifPresent(box::note);
    if (isLimitedByRounding() || box.isOutOfTime()) {
      return;
    }
    Run view = box.diagnosis("conflict", StoppingRule.stage(box.problem()));
    List<String> names =
        new LevenbergMarquardt(view, form)
            .conflictFrom(start).stream()
                .filter(row -> row < plain.problem().size())
                .map(row -> plain.problem().structure().unknowns().get(row).rowName())
                .distinct()
                .toList();
    if (!names.isEmpty()) {
      box.note(
          (names.size() == 1
                  ? "the search could not satisfy " + names.get(0) + " within the bounds"
                  : "these rows conflict where the search came closest: " + Names.few(names))
              + "; check "
              + (names.size() == 1 ? "that row" : "them")
              + " and the bounds of the variables");
    }
  }

  private boolean isLimitedByRounding() {
    Candidate best = box.findings().best();
    return best != null && best.isLimitedByRounding();
  }

  /**
   * A view with the work of one stage in that round, or less if only rounding fails the best point.
   */
  private Run view(Run run, int round) {
    double work = Math.scalb(StoppingRule.stage(box.problem()), round);
    return run.stage(current.label(), Long.MAX_VALUE)
        .within(isLimitedByRounding() ? Math.min(work, StoppingRule.IF_LIMITED_BY_ROUNDING) : work);
  }
}
