package dev.gapzero.model.soundness;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Numbers;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Constraint;
import dev.gapzero.model.Names;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.model.Statement;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Looks at a problem before it is solved. A plain complementarity problem costs nothing. */
public final class Soundness {
  /** For each search, in arithmetic operations. */
  private static final long WORK = 20_000_000;

  /** The same for a proof that the set is empty. */
  private static final long PROOF_WORK = 100_000_000;

  private static final int DIAGONAL_SAMPLES = 12;

  /** f(x, x) is enclosed over at least this share of x, which holds an exactly feasible point. */
  private static final double LEAST_MARGIN = 1e-9;

  /** A midpoint is infeasible if it misses by this share of the terms and so many tolerances. */
  private static final double CLEAR_VIOLATION = 1e-5;

  private static final double CLEAR_TOLERANCES = 100;

  private static final int CHORD_ENDS = 60;
  private static final int CHORDS_PER_END = 8;

  private record PointProblem(PlayerProblem subproblem) {}

  private record SetProblem(PlayerProblem subproblem) {}

  private final Problem problem;
  private final Structure structure;
  private final double tolerance;

  private Soundness(Problem problem, double tolerance) {
    this.problem = problem;
    this.structure = problem.structure();
    this.tolerance = tolerance;
  }

  /**
   * Returns notes for the user.
   *
   * @throws InputException if the feasible set is empty, if it is not convex and there are no
   *     players, or if f(x, x) is not zero on it
   */
  public static List<String> check(Problem problem, double tolerance) {

    if (problem.structure().kind() == ProblemClass.BOX) {
      return List.of();
    }
    Soundness soundness = new Soundness(problem, tolerance);
    soundness.requireFeasiblePoint();
    soundness.requireZeroDiagonal();
    return soundness.checkConvexSet().stream().toList();
  }

  /** What in the way a model is stated may explain a failed solve, or a proof that none exists. */
  public static Optional<String> explainFailure(Structure structure) {
    return boundOutsideCondition(structure).or(() -> branch(structure));
  }

  /** Users often expect a declared bound to be part of the variable's condition. */
  private static Optional<String> boundOutsideCondition(Structure structure) {
    for (Unknown u : structure.unknowns()) {
      boolean noLower = u.pairLower().isConstant(Double.NEGATIVE_INFINITY);
      boolean noUpper = u.pairUpper().isConstant(Double.POSITIVE_INFINITY);
      if (noLower != noUpper
          && (noLower ? u.lower() != u.pairLower() : u.upper() != u.pairUpper())) {
        return Optional.of(
            u.name()
                + " has "
                + (noLower ? "a lower" : "an upper")
                + " bound that its condition "
                + u.rowName()
                + " lacks, so the bound must hold but excuses nothing; for a box condition write"
                + " lower <= x <= upper complements F, or from Pyomo use the form under"
                + " \"box condition\" in docs/from-path.md");
      }
    }
    return Optional.empty();
  }

  /** First-order conditions need not hold where a formula changes its branch. */
  private static Optional<String> branch(Structure structure) {
    Map<String, Expr> differentiated = new LinkedHashMap<>();
    structure.constraints().forEach(row -> differentiated.put(row.name(), row.body()));
    structure.players().forEach(player -> differentiated.put(player.name(), player.cost()));
    Statement.Equilibrium equilibrium = structure.equilibrium();
    if (equilibrium != null) {
      differentiated.put(equilibrium.name(), equilibrium.bifunction());
    }
    TopologicalOrder order = TopologicalOrder.of(List.copyOf(differentiated.values()));
    boolean[] branches =
        order.dependOn(node -> node.op() == Op.SELECT && node.operand(0).hasVariable());
    return differentiated.entrySet().stream()
        .filter(entry -> branches[order.position(entry.getValue())])
        .findFirst()
        .map(
            entry ->
                entry.getKey()
                    + " uses if-then-else, and a solution where the branches meet cannot be found;"
                    + " write a kink with abs, min or max");
  }

  /** A sampler of feasible points, with f(x, x) as its objective. */
  private FeasibleSampler pointSampler() {
    Expr diagonal = Objects.requireNonNullElse(UnprovedConvexity.of(structure).diagonal(), zero());
    PlayerProblem subproblem =
        structure.derived(
                PointProblem.class, s -> new PointProblem(PlayerProblem.ofPoint(s, diagonal)))
            .subproblem;
    return new FeasibleSampler(problem, subproblem, problem.start(), new Work().within(WORK));
  }

  private void requireFeasiblePoint() {
    if (structure.constraints().isEmpty()) {
      return;
    }
    FeasibleSampler sampler = pointSampler();
    if (sampler.restore(sampler.centre) != null) {
      return;
    }
    List<Constraint> conflict =
        new Emptiness(problem, sampler, tolerance).conflict(new Work().within(PROOF_WORK));
    if (!conflict.isEmpty()) {
      List<String> names = conflict.stream().map(Constraint::name).distinct().toList();
      throw new InputException(
          conflict.get(0).place(),
          "the feasible set is empty: no point within the variables' bounds satisfies "
              + Names.few(names)
              + (names.size() > 1 ? " together; loosen one of them" : "; loosen it")
              + ", or a bound");
    }
  }

  private void requireZeroDiagonal() {
    if (UnprovedConvexity.of(structure).diagonal() == null) {
      return;
    }
    FeasibleSampler sampler = pointSampler();
    LocalGraph local = sampler.subproblem.local();
    for (int k = 0; k < DIAGONAL_SAMPLES && sampler.mayContinue(); k++) {
      FeasibleSampler.Probe probe = sampler.restore(k == 0 ? sampler.centre : sampler.sample());
      if (probe == null) {
        continue;
      }
      double[] values = sampler.withFixed(probe.point());
      double[] x = local.scatter(values, problem.start());

      Interval range = PointCheck.onDiagonal(problem, x, Math.max(tolerance, LEAST_MARGIN));
      if (range.lower() > 0 || range.upper() < 0) {
        Statement.Equilibrium statement = Objects.requireNonNull(structure.equilibrium());
        throw new InputException(
            statement.place(),
            "an equilibrium function must be zero where the trial point is the point itself, f(x, x) = 0, but "
                + statement.name()
                + " is "
                + Numbers.show(probe.objective(), 6)
                + (local.free() > 0 ? " at " + local.show(values, i -> true, structure) : "")
                + "; subtract the same formula with each trial(x) replaced by x");
      }
    }
  }

  /** Looks for two feasible points with an infeasible one halfway between. */
  private Optional<String> checkConvexSet() {
    double[] x = problem.start();
    if (UnprovedConvexity.of(structure).constraints().values().stream()
        .allMatch(c -> c.holdsAt(problem, x))) {
      return Optional.empty();
    }
    PlayerProblem subproblem =
        structure.derived(
                SetProblem.class, s -> new SetProblem(PlayerProblem.ofTrialPoint(s, zero())))
            .subproblem;
    FeasibleSampler sampler = new FeasibleSampler(problem, subproblem, x, new Work().within(WORK));
    List<double[]> ends = new ArrayList<>();
    for (int k = 0; k < CHORD_ENDS && sampler.mayContinue(); k++) {
      FeasibleSampler.Probe end = sampler.restore(sampler.sample());
      if (end == null) {
        continue;
      }
      for (double[] other : ends.subList(Math.max(0, ends.size() - CHORDS_PER_END), ends.size())) {
        FeasibleSampler.Probe middle =
            sampler.probe(Vectors.along(other, 0.5, Vectors.difference(end.point(), other)));
        int broken = sampler.brokenConstraint(middle, CLEAR_VIOLATION);
        if (broken >= 0 && Math.abs(middle.values()[1 + broken]) > CLEAR_TOLERANCES * tolerance) {
          return Optional.of(
              reportChord(
                  subproblem.local(),
                  broken,
                  sampler.withFixed(other),
                  sampler.withFixed(end.point())));
        }
      }
      ends.add(end.point());
    }
    return Optional.empty();
  }

  /** Players need only their own parts of the set to be convex, so for them it is a note. */
  private String reportChord(LocalGraph local, int broken, double[] a, double[] b) {
    Constraint constraint = structure.constraints().get(broken);
    String finding =
        "the constraint "
            + constraint.name()
            + " is not convex: "
            + local.show(a, k -> a[k] != b[k], structure)
            + " and "
            + local.show(b, k -> a[k] != b[k], structure)
            + " are feasible, but the point halfway between breaks it; ";
    if (structure.players().isEmpty()) {
      throw new InputException(
          constraint.place(),
          finding
              + "the feasible set must be convex, so restate the constraint, or write the"
              + " first-order conditions with complements");
    }
    return finding + "a point that meets the first-order conditions need not be the best";
  }

  private Expr zero() {
    return structure.graph().constant(0);
  }
}
