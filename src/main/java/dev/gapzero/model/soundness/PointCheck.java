package dev.gapzero.model.soundness;

import dev.gapzero.base.Numbers;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.NamedFormulas;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Asks of a KKT point whether it is what the model asked for. Threads may share it. */
public final class PointCheck {
  /** For all the searches at one point, in arithmetic operations. */
  private static final long WORK = 20_000_000;

  /** The least that is worth spending on one player. */
  private static final long LEAST_WORK = 100_000;

  private record TrialChoice(Choice choice) {}

  private record DiagonalTape(IntervalTape tape) {}

  private final Problem problem;
  private final Structure structure;
  private final double tolerance;

  public PointCheck(Problem problem, double tolerance) {
    this.problem = problem;
    this.structure = problem.structure();
    this.tolerance = tolerance;
  }

  /** Whether some KKT point might be no solution, for some parameters. The answer is kept. */
  public static boolean mayRefute(Structure structure) {
    if (isPlain(structure) || !structure.players().isEmpty()) {
      return false;
    }
    Doubts doubts = Doubts.of(structure);
    return !doubts.constraints().isEmpty()
        || doubts.bifunction() != null
        || doubts.diagonal() != null;
  }

  /** Whether some KKT point might be only stationary, for some parameters. The answer is kept. */
  public static boolean mayFlag(Structure structure) {
    return !structure.players().isEmpty()
        && !(Doubts.of(structure).players().isEmpty()
            && Doubts.of(structure).examined() == structure.players().size()
            && Doubts.of(structure).constraints().isEmpty());
  }

  /** Judges the unknowns and multipliers, which meet the KKT conditions to the tolerance. */
  public Verdict judge(double[] point) {
    NamedFormulas required = structure.mustBeDefined();
    double[] values = required.values(point, problem.parameters());
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        return new Verdict(
            Verdict.Kind.REFUTED,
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

  private Verdict judgeInequality(double[] point) {
    Doubts doubts = Doubts.of(structure);
    double shortfall = shortfallOnDiagonal(doubts.diagonal(), point);
    if (shortfall > 0) {
      return new Verdict(
          Verdict.Kind.REFUTED,
          shortfall,
          "a point was passed over because f(x, x) is below zero there; it must be 0 for all x");
    }
    Convexity bifunction = doubts.bifunction();
    boolean convex = bifunction == null || bifunction.holdsAt(problem, point);
    if (convex && !leansOnDoubtfulConstraint(point)) {
      return Verdict.SOUND;
    }
    String suspect = convex ? "the feasible set" : "the equilibrium function in its trial point";
    Choice choice =
        structure.derived(
                TrialChoice.class, s -> new TrialChoice(Choice.ofTrialPoint(s, s.inequality())))
            .choice;
    DeviationSearch search = search(choice, point, WORK);
    Explorer.Probe witness = search.search();
    if (witness == null) {
      return new Verdict(
          Verdict.Kind.UNCHALLENGED,
          0,
          suspect
              + " is not known to be convex, so the solution rests on its first-order conditions"
              + " and on a search that found no trial point against it");
    }
    return new Verdict(
        Verdict.Kind.REFUTED,
        search.origin().objective() - witness.objective(),
        "points that meet the first-order conditions but are no solutions were passed over, because"
            + " "
            + suspect
            + " is not convex",
        choice.fragment().scatter(witness.point(), point));
  }

  private double shortfallOnDiagonal(@Nullable Expr diagonal, double[] point) {
    if (diagonal == null) {
      return 0;
    }
    IntervalTape tape =
        structure.derived(
                DiagonalTape.class,
                s -> new DiagonalTape(new IntervalTape(List.of(diagonal), s.size())))
            .tape;
    IntervalEvaluator range = new IntervalEvaluator(tape, problem.parameters());
    range.evaluate( // The point may be this far from the feasible set.
        DoubleStream.of(point).map(x -> x - tolerance).toArray(),
        DoubleStream.of(point).map(x -> x + tolerance).toArray());
    return range.upper(0) < -tolerance ? -range.upper(0) : 0;
  }

  private Verdict judgePlayers(double[] point) {
    List<Structure.Player> suspects = suspects(point);
    if (suspects.isEmpty()) {
      return Verdict.SOUND;
    }
    List<Expr> bodies = ConstraintRows.atTrialPoint(structure);
    // Setting up a player's search takes a pass over the constraints.
    long most = 1 + WORK / (LEAST_WORK + 20L * ConstraintRows.of(structure).tape().cost());
    for (Structure.Player player : suspects.stream().limit(most).toList()) {
      Choice choice = Choice.ofPlayer(structure, player, bodies);
      DeviationSearch search = search(choice, point, WORK / Math.min(most, suspects.size()));
      Explorer.Probe better = search.search();
      if (better != null) {
        double gain = search.origin().objective() - better.objective();
        IntPredicate moved = k -> better.point()[k] != search.origin().point()[k];
        return new Verdict(
            Verdict.Kind.STATIONARY,
            gain,
            "a point is only stationary, and no equilibrium or optimum: the problem of "
                + player.name()
                + " is not convex there, and "
                + choice.fragment().show(better.point(), moved, structure)
                + " is better by "
                + Numbers.show(gain, 4)
                + "; try that as a start, or --all",
            choice.fragment().scatter(better.point(), point));
      }
    }
    int examined = Doubts.of(structure).examined();
    return new Verdict(
        Verdict.Kind.UNCHALLENGED,
        0,
        examined == structure.players().size()
            ? ""
            : "the game is so large that only the first "
                + examined
                + " players' problems were tested for convexity; for the others the solution rests"
                + " on its first-order conditions");
  }

  /** The players whose problems may not be convex; first those whose costs curve down here. */
  private List<Structure.Player> suspects(double[] point) {
    Map<Integer, Convexity> costs = Doubts.of(structure).players();
    boolean everyone = leansOnDoubtfulConstraint(point);
    List<Structure.Player> likely = new ArrayList<>();
    List<Structure.Player> others = new ArrayList<>();
    for (int p = 0; p < structure.players().size(); p++) {
      Convexity cost = costs.get(p);
      if (cost != null && !cost.holdsAt(problem, point)) {
        (cost.holdsJustAt(problem, point) ? others : likely).add(structure.players().get(p));
      } else if (everyone || p >= Doubts.of(structure).examined()) {
        others.add(structure.players().get(p));
      }
    }
    likely.addAll(others);
    return likely;
  }

  /** A constraint with no multiplier could be dropped, so its shape does not matter. */
  private boolean leansOnDoubtfulConstraint(double[] point) {
    return Doubts.of(structure).constraints().entrySet().stream()
        .anyMatch(
            c -> point[problem.size() + c.getKey()] != 0 && !c.getValue().holdsAt(problem, point));
  }

  private DeviationSearch search(Choice choice, double[] point, long work) {
    double multipliers =
        IntStream.of(choice.constraints())
            .mapToDouble(c -> Math.abs(point[problem.size() + c]))
            .sum();
    return new DeviationSearch(new Explorer(problem, choice, point, work), tolerance, multipliers);
  }
}
