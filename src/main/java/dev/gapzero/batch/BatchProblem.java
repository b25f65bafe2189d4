package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Structure;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The procedures that solve a parametric problem, each made at its first use. Threads share it. */
public final class BatchProblem {
  /** With more, one block of lanes no longer fits the last cache. */
  private static final int MOST_UNKNOWNS = 20_000;

  /** With more, even finding the order of a lane's own elimination takes too long. */
  private static final int MOST_FOR_OWN_FACTORS = 4000;

  /** So few unknowns are always solved sooner with their own factors. */
  private static final int FEW_UNKNOWNS = 12;

  /** With so many operations in each row, the Jacobian is dense, and costly even as formulas. */
  private static final int DENSE_ROW = 60;

  /** Above this cost of F, its Jacobian's formulas take too long to make. */
  private static final int MOST_COST_FOR_OWN_FACTORS = 60_000;

  /** About how many shared solves a lane takes with chord steps, its check included. */
  private static final int SHARED_SOLVES = 9;

  /** About how many chord steps do the work of one Newton step. */
  private static final double CHORD_STEPS = 2.5;

  /** The operations for each unknown that go into accelerating a chord step. */
  private static final double ACCELERATION = 35;

  final LaneProblem lanes;
  private final @Nullable ScenarioGenerator generator;
  private final List<Expr> restated;
  private final Map<Algorithm, Optional<LaneProcedure>> procedures = new EnumMap<>(Algorithm.class);
  private final Map<List<Expr>, Optional<NewtonSystem>> systems = new HashMap<>();
  private final List<Algorithm> algorithms;

  /** The generator makes the scenarios that the host does not send. */
  public BatchProblem(ParametricProblem parametric, @Nullable ScenarioGenerator generator) {
    this.generator = generator;
    lanes = new LaneProblem(parametric);
    restated = StrengthReduction.of(lanes);
    algorithms =
        prefersSharedFactors()
            ? List.of(Algorithm.values())
            : List.of(Algorithm.NEWTON, Algorithm.INTERIOR, Algorithm.FISCHER_BURMEISTER);
  }

  /** With one algorithm alone. */
  BatchProblem(Algorithm only, ParametricProblem parametric) {
    algorithms = List.of(only);
    generator = null;
    lanes = new LaneProblem(parametric);
    restated = StrengthReduction.of(lanes);
  }

  /** Whether lanes can solve a problem: it is not too large, and it calls no Java code. */
  public static boolean suits(Structure box) {
    return box.size() > 0
        && box.size() <= MOST_UNKNOWNS
        && box.map().stream().noneMatch(Expr::hasCall);
  }

  public ParametricProblem parametric() {
    return lanes.parametric;
  }

  /** The algorithms to try, the quickest first. Ask {@link #offers} before using a later one. */
  public List<Algorithm> algorithms() {
    return algorithms;
  }

  public boolean offers(Algorithm algorithm) {
    return procedure(algorithm).isPresent();
  }

  /** About the operations for one lane that the first algorithm solves. */
  public double cost() {
    double solves = algorithms.get(0) == Algorithm.CHORD ? SHARED_SOLVES * sharedSolveCost() : 0;
    return solves + procedure(algorithms.get(0)).map(p -> p.procedure().cost()).orElse(0.0);
  }

  /** The steps of its longest program. */
  int longestProgram() {
    return procedure(algorithms.get(0)).stream()
        .flatMap(lane -> lane.procedure().stages().stream())
        .mapToInt(stage -> stage.program().steps().size())
        .max()
        .orElse(0);
  }

  private double sharedSolveCost() {
    double n = lanes.n;
    return Math.min(n * n, n * Math.sqrt(n) * 8) / 2;
  }

  private boolean prefersSharedFactors() {
    int n = lanes.n;
    if (n > FEW_UNKNOWNS && parametric().box().mapTape().cost() > (long) DENSE_ROW * n) {
      return true;
    }
    Optional<NewtonSystem> own = system(restated);
    // Without a diagonal, pivots that are chosen by the pattern alone may cancel.
    if (own.isEmpty() || (n > FEW_UNKNOWNS && !lanes.affine && own.get().lacksDiagonal())) {
      return true;
    }
    double newton =
        StrengthReduction.cost(own.get().jacobian().entries(), lanes)
            + 2.0 * own.get().order().operations();
    double chord = StrengthReduction.cost(restated, lanes) + ACCELERATION * n + sharedSolveCost();
    return n > FEW_UNKNOWNS && newton > CHORD_STEPS * chord;
  }

  private Optional<NewtonSystem> system(List<Expr> rows) {
    boolean tooLarge =
        lanes.n > MOST_FOR_OWN_FACTORS
            || parametric().box().mapTape().cost() > MOST_COST_FOR_OWN_FACTORS;
    return tooLarge
        ? Optional.empty()
        : systems.computeIfAbsent(rows, unused -> NewtonSystem.of(lanes, rows));
  }

  synchronized Optional<LaneProcedure> procedure(Algorithm algorithm) {
    return procedures.computeIfAbsent(
        algorithm,
        unused ->
            LaneProcedure.of(
                lanes,
                generator,
                (code, flags, hoisting) -> iteration(algorithm, code, flags, hoisting)));
  }

  private Optional<Iteration> iteration(
      Algorithm algorithm, Procedure.Builder code, Iteration.Flags flags, LoopInvariants hoisting) {
    if (algorithm == Algorithm.CHORD) {
      int workRows = Lifting.of(parametric().box()).size() - lanes.n;
      return Optional.of(new ChordIteration(lanes, code, flags, hoisting, restated, workRows));
    }
    if (algorithm == Algorithm.INTERIOR) {
      return lanes.affine
          ? system(restated).flatMap(system -> InteriorIteration.of(code, flags, hoisting, system))
          : Optional.empty();
    }
    Optional<NewtonSystem> steps = system(restated);
    Optional<NewtonSystem> asWritten = steps.flatMap(unused -> system(lanes.map));
    boolean usesFischerBurmeister = algorithm == Algorithm.FISCHER_BURMEISTER;
    return asWritten.flatMap(
        check ->
            NewtonIteration.of(
                code,
                flags,
                hoisting,
                restated,
                steps.orElseThrow(),
                check,
                usesFischerBurmeister));
  }
}
