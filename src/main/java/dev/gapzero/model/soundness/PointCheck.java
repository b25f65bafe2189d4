package dev.gapzero.model.soundness;

import dev.gapzero.base.Numbers;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.NamedFormulas;
import dev.gapzero.model.Names;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a KKT point solves the model, where convexity does not ensure that. Threads may share
 * it.
 */
public final class PointCheck {
  /** For all the searches at one point, in arithmetic operations. */
  private static final long WORK = 20_000_000;

  /** The least that is worth spending on one player. */
  private static final long LEAST_WORK = 100_000;

  /** Setting up a player's search costs about so many evaluations of the constraints. */
  private static final long SETUP_EVALUATIONS = 20;

  /** No point is taken to be more accurate than this, whatever the tolerance. */
  private static final double LEAST_TOLERANCE = 1e-11;

  private final Problem problem;
  private final Structure structure;
  private final double tolerance;
  private final BooleanSupplier outOfTime;

  public PointCheck(Problem problem, double tolerance) {
    this(problem, tolerance, new Work());
  }

  /**
   * @param tolerance the relative accuracy of the points that it will judge
   * @param clock tells when searches must end; nothing is charged to it
   */
  public PointCheck(Problem problem, double tolerance, Work clock) {
    outOfTime = clock::isOutOfTime;
    this.problem = problem;
    this.structure = problem.structure();
    this.tolerance = Math.max(tolerance, LEAST_TOLERANCE);
  }

  /** Whether some KKT point might be no solution, for some parameters. The answer is kept. */
  public static boolean mayRefute(Structure structure) {
    if (isPlain(structure) || !structure.players().isEmpty()) {
      return false;
    }
    UnprovedConvexity unproved = UnprovedConvexity.of(structure);
    return !unproved.constraints().isEmpty()
        || unproved.bifunction() != null
        || unproved.diagonal() != null;
  }

  /** Whether some KKT point might be only stationary, for some parameters. The answer is kept. */
  public static boolean mayFlag(Structure structure) {
    return !structure.players().isEmpty()
        && !(UnprovedConvexity.of(structure).players().isEmpty()
            && UnprovedConvexity.of(structure).examined() == structure.players().size()
            && UnprovedConvexity.of(structure).constraints().isEmpty());
  }

  /** Judges the unknowns and multipliers, which meet the KKT conditions to the tolerance. */
  public Verdict judge(double[] point) {
    NamedFormulas required = structure.mustBeDefined();
    double[] values = required.values(point, problem.parameters());
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        return new Verdict(
            Verdict.Optimality.REFUTED,
            Double.POSITIVE_INFINITY,
            "a point that meets the first-order conditions was passed over, because "
                + required.names().get(k)
                + " is undefined there; bound the variables to where it is defined");
      }
    }
    return mayRefute(structure)
        ? judgeInequality(point)
        : mayFlag(structure) ? judgePlayers(point) : Verdict.SOUND;
  }

  private static boolean isPlain(Structure structure) {
    return structure.kind() == ProblemClass.BOX || structure.kind() == ProblemClass.POLYHEDRAL;
  }

  /** Encloses f(x, y) where x and y are both within a share of the point, but independent. */
  static Interval onDiagonal(Problem problem, double[] point, double share) {
    FeasibleSampler sampler =
        new FeasibleSampler(
            problem, PlayerProblem.ofInequality(problem.structure()), point, new Work().within(0));
    return sampler.objectiveAround(sampler.centre, share);
  }

  private Verdict judgeInequality(double[] point) {
    UnprovedConvexity unproved = UnprovedConvexity.of(structure);
    double most = unproved.diagonal() == null ? 0 : onDiagonal(problem, point, tolerance).upper();
    if (most < 0) {
      return new Verdict(
          Verdict.Optimality.REFUTED,
          -most,
          "a point was passed over because f(x, x) is below zero there; it must be 0 for all x");
    }
    Convexity bifunction = unproved.bifunction();
    boolean convex = bifunction == null || bifunction.holdsAt(problem, point);
    if (convex && !restsOnUnprovedConstraint(point)) {
      return Verdict.SOUND;
    }
    String unprovedPart =
        convex ? "the feasible set" : "the equilibrium function in its trial point";
    PlayerProblem subproblem = PlayerProblem.ofInequality(structure);
    FeasibleSampler sampler =
        new FeasibleSampler(problem, subproblem, point, new Work(outOfTime).within(WORK));
    DeviationSearch search = new DeviationSearch(sampler, tolerance);
    FeasibleSampler.Probe witness = search.search(true);
    if (witness == null) {
      return new Verdict(
          Verdict.Optimality.UNCHALLENGED,
          0,
          unprovedPart
              + " is not known to be convex, so the solution rests on its first-order conditions"
              + " and on a search that found no trial point against it"
              + cutShort());
    }
    return new Verdict(
        Verdict.Optimality.REFUTED,
        search.origin().objective() - witness.objective(),
        "points that meet the first-order conditions but are no solutions were passed over, because"
            + " "
            + unprovedPart
            + " is not convex",
        subproblem.local().scatter(sampler.withFixed(witness.point()), point));
  }

  private Verdict judgePlayers(double[] point) {
    List<Integer> unprovedPlayers = unprovedPlayers(point);
    if (unprovedPlayers.isEmpty()) {
      return Verdict.SOUND;
    }

    long most =
        1 + WORK / (LEAST_WORK + SETUP_EVALUATIONS * ConstraintRows.of(structure).tape().cost());
    int count = (int) Math.min(most, unprovedPlayers.size());
    int searched = 0;
    for (; searched < count && !outOfTime.getAsBoolean(); searched++) {
      Verdict found = deviation(unprovedPlayers.get(searched), point, WORK / count);
      if (found != null) {
        return found;
      }
    }
    return new Verdict(
        Verdict.Optimality.UNCHALLENGED, 0, notKnownToBeGlobal(unprovedPlayers, searched));
  }

  private @Nullable Verdict deviation(int player, double[] point, long work) {
    PlayerProblem subproblem = PlayerProblem.ofPlayer(structure, player);
    FeasibleSampler sampler =
        new FeasibleSampler(problem, subproblem, point, new Work(outOfTime).within((double) work));
    DeviationSearch search = new DeviationSearch(sampler, tolerance);
    FeasibleSampler.Probe better = search.search(false);
    if (better == null) {
      return null;
    }
    double gain = search.origin().objective() - better.objective();
    double[] values = sampler.withFixed(better.point());
    IntPredicate moved = k -> better.point()[k] != sampler.centre[k];
    return new Verdict(
        Verdict.Optimality.STATIONARY,
        gain,
        "a point is only stationary, and no equilibrium or optimum: the problem of "
            + structure.players().get(player).name()
            + " is not convex there, and "
            + subproblem.local().show(values, moved, structure)
            + " is better by "
            + Numbers.show(gain, 4),
        subproblem.local().scatter(values, point));
  }

  private String notKnownToBeGlobal(List<Integer> unprovedPlayers, int searched) {
    String names =
        Names.few(
            unprovedPlayers.stream().sorted().map(p -> structure.players().get(p).name()).toList());
    return (structure.players().size() == 1
            ? "the optimum is not known to be global, and may be only local: "
            : "the players' choices are not known to be global optima, and may be only local: ")
        + (unprovedPlayers.size() == 1
            ? "the problem of " + names + " is"
            : "the problems of " + names + " are")
        + " not known to be convex, and a search"
        + (searched < unprovedPlayers.size() ? " for " + searched + " of them" : "")
        + " found no better choice"
        + cutShort();
  }

  private String cutShort() {
    return outOfTime.getAsBoolean() ? " before it was stopped" : "";
  }

  /** The players whose choices may not be their best; first those whose costs curve down here. */
  private List<Integer> unprovedPlayers(double[] point) {
    UnprovedConvexity unproved = UnprovedConvexity.of(structure);
    boolean everyone = restsOnUnprovedConstraint(point);
    List<Integer> likely = new ArrayList<>();
    List<Integer> others = new ArrayList<>();
    for (int p = 0; p < structure.players().size(); p++) {
      Convexity cost = unproved.players().get(p);
      if (cost != null && outOfTime.getAsBoolean()) {
        others.add(p);
      } else if (cost != null
          && !cost.holdsAt(problem, point)
          && !cost.isPseudoconvexAt(problem, point)) {
        (cost.holdsJustAt(problem, point) ? others : likely).add(p);
      } else if (everyone || p >= unproved.examined()) {
        others.add(p);
      }
    }
    likely.addAll(others);
    return likely;
  }

  /** A constraint with no multiplier could be dropped, so its shape does not matter. */
  private boolean restsOnUnprovedConstraint(double[] point) {
    return UnprovedConvexity.of(structure).constraints().entrySet().stream()
        .anyMatch(
            c -> point[problem.size() + c.getKey()] != 0 && !c.getValue().holdsAt(problem, point));
  }
}
