package dev.gapzero.model.soundness;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An objective to be lowered, over some variables and under the constraints that hold them, with
 * the other variables fixed. Threads may share it.
 *
 * @param local its formulas are the objective and then the constraints
 * @param constraints their numbers in the problem
 * @param gradients of the formulas by the free variables
 * @param tape gives the formulas, and then the gradients' entries
 * @param intervals encloses the formulas
 * @param lastUnits saves finding the units anew for each point
 */
record PlayerProblem(
    LocalGraph local,
    int[] constraints,
    Jacobian gradients,
    Tape tape,
    IntervalTape intervals,
    AtomicReference<@Nullable TypicalUnits> lastUnits) {

  private record OfInequality(PlayerProblem subproblem) {}

  private record OfPlayers(List<Expr> trialBodies, Map<Integer, PlayerProblem> subproblems) {}

  TypicalUnits units(Problem problem) {
    TypicalUnits units = TypicalUnits.of(local, problem, lastUnits.get());
    lastUnits.set(units);
    return units;
  }

  /** Minimises over y the inequality that defines a solution. */
  static PlayerProblem ofInequality(Structure structure) {
    return structure.derived(
            OfInequality.class, s -> new OfInequality(ofTrialPoint(s, s.inequality())))
        .subproblem;
  }

  /** Minimises over feasible x, which for a moving set means x in K(x). */
  static PlayerProblem ofPoint(Structure structure, Expr objective) {
    List<Expr> bodies = ConstraintRows.of(structure).bodies();
    return of(structure, objective, bodies, all(structure), index -> true);
  }

  /** Minimises over the trial point y, with x fixed. */
  static PlayerProblem ofTrialPoint(Structure structure, Expr objective) {
    List<Expr> bodies = ConstraintRows.atTrialPoint(structure);
    return of(structure, objective, bodies, all(structure), index -> index >= structure.size());
  }

  /** Minimises a player's cost over that player's components of y. */
  static PlayerProblem ofPlayer(Structure structure, int player) {
    OfPlayers kept =
        structure.derived(
            OfPlayers.class,
            s -> new OfPlayers(ConstraintRows.atTrialPoint(s), new ConcurrentHashMap<>()));
    return kept.subproblems.computeIfAbsent(
        player, p -> ofPlayer(structure, structure.players().get(p), kept.trialBodies));
  }

  private static PlayerProblem ofPlayer(
      Structure structure, Structure.Player player, List<Expr> trialBodies) {
    int n = structure.size();
    IntPredicate owns = UnprovedConvexity.owns(player);
    Expr cost =
        Substitution.renumber(List.of(player.cost()), index -> owns.test(index) ? n + index : index)
            .get(0);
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
    LocalGraph local = LocalGraph.of(structure, formulas, isFree);
    Jacobian gradients = Jacobian.of(local.formulas(), local.graph().variables(0, local.free()));
    List<Expr> outputs = new ArrayList<>(local.formulas());
    outputs.addAll(gradients.entries());
    return new PlayerProblem(
        local,
        chosen,
        gradients,
        new Tape(outputs),
        new IntervalTape(local.formulas(), local.leaves().size()),
        new AtomicReference<>());
  }

  private static int[] all(Structure structure) {
    return IntStream.range(0, structure.constraints().size()).toArray();
  }
}
