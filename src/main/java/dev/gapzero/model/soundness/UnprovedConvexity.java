package dev.gapzero.model.soundness;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.model.Constraint;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.model.Structure;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The formulas of a structure that are not known to be convex for all parameters. Most models have
 * none, and then every KKT point is a solution.
 *
 * @param constraints those not known to be convex, by number. An equality counts unless it is
 *     linear.
 * @param players those whose costs are not known to be convex in their own variables
 * @param examined how many of the players were looked at; of the later ones nothing is known
 * @param bifunction null if there is none, or if it is known to be convex in y
 * @param diagonal f(x, x); null if there is no bifunction, or if its terms cancel
 */
record UnprovedConvexity(
    Map<Integer, Convexity> constraints,
    Map<Integer, Convexity> players,
    int examined,
    @Nullable Convexity bifunction,
    @Nullable Expr diagonal) {

  /** Where every cost depends on all players, the work grows with the square of their number. */
  private static final long MOST_NODES = 1_000_000;

  static UnprovedConvexity of(Structure structure) {
    return structure.derived(UnprovedConvexity.class, UnprovedConvexity::find);
  }

  private static UnprovedConvexity find(Structure structure) {
    int n = structure.size();
    Map<Integer, Convexity> constraints = new TreeMap<>();
    int firstFree = structure.kind() == ProblemClass.QUASI ? n : 0;
    boolean linear = ConstraintRows.of(structure).areLinear();
    for (int c = 0; !linear && c < structure.constraints().size(); c++) {
      Constraint constraint = structure.constraints().get(c);
      if (!Jacobian.isAffine(List.of(constraint.body()))) {
        Expr body = constraint.isEquality() ? constraint.body().abs() : constraint.body();
        constraints.put(c, new Convexity(structure, body, index -> index >= firstFree));
      }
    }
    constraints.values().removeIf(Convexity::holdsAlways);
    Map<Integer, Convexity> players = new TreeMap<>();
    int examined = 0;
    for (long nodes = 0; examined < structure.players().size() && nodes < MOST_NODES; examined++) {
      Structure.Player player = structure.players().get(examined);
      Convexity cost = new Convexity(structure, player.cost(), owns(player));
      nodes += cost.nodes();
      if (!cost.holdsAlways()) {
        players.put(examined, cost);
      }
    }
    Expr f = structure.bifunction();
    Convexity inTrialPoint = f == null ? null : new Convexity(structure, f, index -> index >= n);
    Expr diagonal = f == null ? null : onDiagonal(f, n);
    return new UnprovedConvexity(
        constraints,
        players,
        examined,
        inTrialPoint == null || inTrialPoint.holdsAlways() ? null : inTrialPoint,
        diagonal == null || diagonal.isConstant(0) ? null : diagonal);
  }

  static IntPredicate owns(Structure.Player player) {
    return IntStream.of(player.unknowns()).boxed().collect(Collectors.toSet())::contains;
  }

  /** Sets y = x, and lets equal terms cancel. */
  private static Expr onDiagonal(Expr f, int n) {
    Substitution.NodeRule rule =
        (node, walk) ->
            node.op() == Op.VARIABLE
                ? f.graph().variable(node.index() % n)
                : cancel(walk.rebuilt(node));
    return Substitution.rewrite(List.of(f), rule).get(0);
  }

  /** The graph keeps terms that cancel, for the sake of their domains. */
  private static Expr cancel(Expr node) {
    if (node.op() != Op.SUM) {
      return node;
    }
    Sum sum = node.graph().sum().add(node.exactValue());
    for (int k = 0; k < node.arity(); k++) {
      sum.add(node.exactCoefficient(k), node.operand(k));
    }
    return sum.build();
  }
}
