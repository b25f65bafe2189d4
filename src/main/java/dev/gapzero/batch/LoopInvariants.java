package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.kernel.Procedure;
import java.util.HashMap;
import java.util.Map;

/** Takes out of a loop what depends on the scenario alone, so that a lane computes it once. */
final class LoopInvariants {
  private final LaneProblem problem;
  private final Procedure.Builder code;
  private final Assignments invariants = new Assignments();
  private final Map<Expr, Expr> rows = new HashMap<>();

  LoopInvariants(LaneProblem problem, Procedure.Builder code) {
    this.problem = problem;
    this.code = code;
  }

  /** What must run before the loop. */
  Assignments invariants() {
    return invariants;
  }

  /** The same assignments, reading their largest invariant parts from rows. */
  Assignments apply(Assignments body) {
    TopologicalOrder order = TopologicalOrder.of(body.formulas());
    boolean[] varies = varying(order, problem);
    for (int position = 0; position < varies.length; position++) {
      Expr node = order.node(position);
      for (int k = 0; varies[position] && k < node.arity(); k++) {
        Expr operand = node.operand(k);
        boolean invariant = !varies[order.position(operand)] && operand.hasVariable();
        if (invariant && operand.arity() > 0 && !rows.containsKey(operand)) {
          Expr row = code.row();
          rows.put(operand, row);
          invariants.set(row, operand);
        }
      }
    }
    return new Assignments(body.targets(), Substitution.replace(body.formulas(), rows));
  }

  /** Whether each node depends on a row that an iteration changes. */
  static boolean[] varying(TopologicalOrder order, LaneProblem problem) {
    return order.dependOn(
        node ->
            node.op() == Op.VARIABLE
                && (node.index() < problem.n || node.index() >= problem.rows()));
  }
}
