package dev.gapzero.model;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.Tape;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns constraints g ≤ 0 into multipliers: x pairs with F + ∇gᵀλ, and λ with -g. The weights of
 * {@link Subgradients} come after the multipliers.
 *
 * @param estimates gives those weights at a point x
 */
record KktForm(Structure box, Tape estimates) {
  private record OneSided(Structure box) {}

  static KktForm of(Structure structure) {
    return structure.derived(KktForm.class, KktForm::build);
  }

  private static KktForm build(Structure structure) {
    // The fingerprints in the first release's checkpoints are of a form without subgradients.
    NonsmoothRows rows =
        structure.graph().folding() == Folding.ROUNDED ? null : NonsmoothRows.of(structure);
    if (rows == null) {
      return new KktForm(oneSided(structure), new Tape(List.of()));
    }
    Graph graph = structure.graph();
    List<Unknown> unknowns =
        withMultipliers(structure, rows.map(), rows.bodies(), rows.gradients());
    List<Expr> estimates = rows.weights().stream().map(Subgradients.Weight::estimate).toList();
    List<Expr> starts =
        Substitution.apply(
            estimates,
            graph,
            leaf -> leaf.op() == Op.VARIABLE ? start(unknowns.get(leaf.index())) : leaf);
    for (int k = 0; k < starts.size(); k++) {
      Subgradients.Weight weight = rows.weights().get(k);
      Expr start = starts.get(k);
      Expr zero = graph.constant(0);
      // The difference is undefined unless the estimate is finite.
      Expr isFinite = graph.binary(Op.OR_ELSE, start.minus(start).atMost(0), zero);
      unknowns.add(
          Unknown.paired(
              "subgradient at " + weight.name(),
              weight.name(),
              weight.row(),
              graph.constant(weight.lower()),
              graph.constant(weight.upper()),
              start.hasCall() ? zero : isFinite.choose(start, zero)));
    }
    return new KktForm(Structure.box(graph, unknowns), new Tape(estimates));
  }

  /** The form without weights, in which each kink has the slope of one of its sides. */
  static Structure oneSided(Structure structure) {
    return structure.kind() == ProblemClass.BOX
        ? structure
        : structure.derived(OneSided.class, KktForm::buildOneSided).box;
  }

  private static OneSided buildOneSided(Structure structure) {
    ConstraintRows rows = ConstraintRows.of(structure);
    return new OneSided(
        Structure.box(
            structure.graph(),
            withMultipliers(structure, structure.map(), rows.bodies(), rows.gradients())));
  }

  private static Expr start(Unknown unknown) {
    return unknown.start().min(unknown.upper()).max(unknown.lower());
  }

  private static List<Unknown> withMultipliers(
      Structure structure, List<Expr> map, List<Expr> bodies, Jacobian gradients) {
    Graph graph = structure.graph();
    int n = structure.size();
    List<Constraint> constraints = structure.constraints();
    List<Expr> slopes = gradients.entries();

    List<Sum> lagrangian = map.stream().map(row -> graph.sum().add(row)).toList();
    for (int c = 0; c < constraints.size(); c++) {
      for (int k = gradients.rowStart()[c]; k < gradients.rowStart()[c + 1]; k++) {
        lagrangian.get(gradients.columns()[k]).add(slopes.get(k).times(graph.variable(n + c)));
      }
    }
    List<Unknown> unknowns = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      unknowns.add(structure.unknowns().get(i).withRow(lagrangian.get(i).build()));
    }
    for (int c = 0; c < constraints.size(); c++) {
      Constraint constraint = constraints.get(c);
      unknowns.add(
          Unknown.paired(
              "multiplier of " + constraint.name(),
              constraint.name(),
              bodies.get(c).negate(),
              graph.constant(constraint.isEquality() ? Double.NEGATIVE_INFINITY : 0),
              graph.constant(Double.POSITIVE_INFINITY),
              graph.constant(0)));
    }
    return unknowns;
  }

  /** Sets y = x. */
  static List<Expr> onDiagonal(List<Expr> formulas, int n) {
    return Substitution.renumber(formulas, index -> index >= n ? index - n : index);
  }
}
