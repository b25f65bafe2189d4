package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Tape;
import java.util.List;
import java.util.stream.Stream;

/**
 * The constraints' bodies and gradients as formulas in x. Those of a moving set are differentiated
 * by the trial point y, which is then set to x.
 *
 * @param areLinear whether they state one fixed polyhedron, or a box
 * @param tape gives the bodies, and then the gradients' entries
 */
@Internal
public record ConstraintRows(List<Expr> bodies, Jacobian gradients, boolean areLinear, Tape tape) {
  public static ConstraintRows of(Structure structure) {
    return structure.derived(ConstraintRows.class, ConstraintRows::build);
  }

  /** The bodies as conditions on the trial point y. */
  public static List<Expr> atTrialPoint(Structure structure) {
    return structure.kind() == ProblemClass.QUASI
        ? stated(structure)
        : Substitution.renumber(stated(structure), index -> structure.size() + index);
  }

  private static List<Expr> stated(Structure structure) {
    return structure.constraints().stream().map(Constraint::body).toList();
  }

  private static ConstraintRows build(Structure structure) {
    Graph graph = structure.graph();
    int n = structure.size();
    List<Expr> stated = stated(structure);
    boolean moving = structure.kind() == ProblemClass.QUASI;
    int trial = moving ? n : 0;
    Jacobian gradients = Jacobian.of(stated, graph.variables(trial, trial + n));
    List<Expr> bodies = KktForm.onDiagonal(stated, n);
    List<Expr> slopes = KktForm.onDiagonal(gradients.entries(), n);
    return new ConstraintRows(
        bodies,
        new Jacobian(gradients.rowStart(), gradients.columns(), slopes),
        !moving && Jacobian.isAffine(stated),
        new Tape(Stream.concat(bodies.stream(), slopes.stream()).toList()));
  }
}
