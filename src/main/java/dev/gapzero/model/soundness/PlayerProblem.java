package dev.gapzero.model.soundness;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Tape;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An objective to be lowered, over some variables and under the constraints that hold them, with
 * the other variables fixed. Threads may share it.
 *
 * @param fragment its formulas are the objective and then the constraints
 * @param constraints their numbers in the problem
 * @param gradients of the formulas by the free variables
 * @param tape gives the formulas, and then the gradients' entries
 * @param intervals encloses the formulas
 * @param lastUnits saves finding the units anew for each point
 */
record PlayerProblem(
    LocalGraph fragment,
    int[] constraints,
    Jacobian gradients,
    Tape tape,
    IntervalTape intervals,
    AtomicReference<@Nullable TypicalUnits> lastUnits) {

  private record OfInequality(PlayerProblem choice) {}

  private record OfPlayers(List<Expr> trialBodies, Map<Integer, PlayerProblem> choices) {}

  TypicalUnits units(Problem problem) {
    TypicalUnits units = TypicalUnits.of(fragment, problem, lastUnits.get());
    lastUnits.set(units);
    return units;
  }

  /** The choice of the y that does most against the inequality that defines a solution. */
  static PlayerProblem ofInequality(Structure structure) {
    return structure.derived(
            OfInequality.class, s -> new OfInequality(ofTrialPoint(s, s.inequality())))
        .choice;
  }

  /** The choice of x subject to x being feasible, which for a moving set means x in K(x). */
  static PlayerProblem ofPoint(Structure structure, Expr objective) {
    List<Expr> bodies = ConstraintRows.of(structure).bodies();
    return of(structure, objective, bodies, all(structure), index -> true);
  }

  /** The choice of the trial point y, with x fixed. */
  static PlayerProblem ofTrialPoint(Structure structure, Expr objective) {
    List<Expr> bodies = ConstraintRows.atTrialPoint(structure);
    return of(structure, objective, bodies, all(structure), index -> index >= structure.size());
  }

  /** A player's choice of its own components of y. */
  static PlayerProblem ofPlayer(Structure structure, int player) {
    OfPlayers kept =
        structure.derived(
            OfPlayers.class,
            s -> new OfPlayers(ConstraintRows.atTrialPoint(s), new ConcurrentHashMap<>()));
    return kept.choices.computeIfAbsent(
        player, p -> ofPlayer(structure, structure.players().get(p), kept.trialBodies));
  }

  private static PlayerProblem ofPlayer(
      Structure structure, Structure.Player player, List<Expr> trialBodies) {
    int n = structure.size();
    Graph graph = structure.graph();
    IntPredicate owns = UnprovedConvexity.owns(player);
    UnaryOperator<Expr> deviate =
        leaf ->
            leaf.op() == Op.VARIABLE && owns.test(leaf.index())
                ? graph.variable(n + leaf.index())
                : leaf;
    Expr cost = Substitution.apply(List.of(player.cost()), graph, deviate).get(0);
    Jacobian rows = ConstraintRows.of(structure).gradients();
    int[] binding =
        IntStream.of(all(structure))
            .filter(
                c ->
                    Arrays.stream(rows.columns(), rows.rowStart()[c], rows.rowStart()[c + 1])
                        .anyMatch(owns))
            .toArray();
    return of(structure, cost, trialBodies, binding, index -> owns.test(index - n));
  }

  private static PlayerProblem of(
      Structure structure, Expr objective, List<Expr> bodies, int[] chosen, IntPredicate isFree) {
    List<Expr> formulas = new ArrayList<>(List.of(objective));
    IntStream.of(chosen).mapToObj(bodies::get).forEach(formulas::add);
    LocalGraph fragment = LocalGraph.of(structure, formulas, isFree);
    Jacobian gradients =
        Jacobian.of(fragment.formulas(), fragment.graph().variables(0, fragment.free()));
    List<Expr> outputs = new ArrayList<>(fragment.formulas());
    outputs.addAll(gradients.entries());
    return new PlayerProblem(
        fragment,
        chosen,
        gradients,
        new Tape(outputs),
        new IntervalTape(fragment.formulas(), fragment.leaves().size()),
        new AtomicReference<>());
  }

  private static int[] all(Structure structure) {
    return IntStream.range(0, structure.constraints().size()).toArray();
  }
}
