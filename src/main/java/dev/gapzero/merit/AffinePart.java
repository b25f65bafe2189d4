package dev.gapzero.merit;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A problem's operator in the form Px + Qy + r + T(x, y), with its parameters' values written in.
 * The bifunction is ⟨operator, y - x⟩; for a variational inequality nothing depends on y.
 *
 * @param rest T: whatever is not affine, in a graph of its own
 */
record AffinePart(DMatrixRMaj p, DMatrixRMaj q, DMatrixRMaj r, List<Expr> rest) {
  static AffinePart of(Problem problem) {
    int n = problem.size();
    List<Expr> rows =
        Substitution.withParameters(
            operator(problem.structure()), new Graph(), problem.parameters());
    AffinePart part =
        new AffinePart(
            new DMatrixRMaj(n, n), new DMatrixRMaj(n, n), new DMatrixRMaj(n, 1), new ArrayList<>());
    for (int i = 0; i < n; i++) {
      part.rest.add(part.split(i, rows.get(i)));
    }
    return part;
  }

  /** F(x) + ½ H(x) (y - x). */
  private static List<Expr> operator(Structure structure) {
    Jacobian hessian = Curvature.of(structure);
    if (hessian == null) {
      return structure.map();
    }
    Graph graph = structure.graph();
    List<Expr> rows = new ArrayList<>();
    for (int i = 0; i < structure.size(); i++) {
      Sum row = graph.sum().add(structure.map().get(i));
      for (int k = hessian.rowStart()[i]; k < hessian.rowStart()[i + 1]; k++) {
        int j = hessian.columns()[k];
        Expr away = graph.variable(structure.size() + j).minus(graph.variable(j));
        row.add(0.5, hessian.entries().get(k).times(away));
      }
      rows.add(row.build());
    }
    return rows;
  }

  /** Hands each node's weight down through the sums, and returns what is left at other nodes. */
  private Expr split(int i, Expr row) {
    TopologicalOrder order = TopologicalOrder.of(List.of(row));
    double[] weights = new double[order.size()];
    weights[order.position(row)] = 1;
    Sum left = row.graph().sum();
    for (int position = order.size() - 1; position >= 0; position--) {
      Expr node = order.node(position);
      double weight = weights[position];
      if (weight == 0) {
        continue;
      }
      if (node.op() == Op.VARIABLE) {
        (node.index() < p.numCols ? p : q).add(i, node.index() % p.numCols, weight);
      } else if (node.op() == Op.SUM || node.isConstant()) {
        r.add(i, 0, weight * node.value());
        for (int k = 0; k < node.arity(); k++) {
          weights[order.position(node.operand(k))] += weight * node.coefficient(k);
        }
      } else if (node.op() == Op.DIV && node.operand(1).isConstant()) {
        weights[order.position(node.operand(0))] += weight / node.operand(1).value();
      } else {
        left.add(weight, node);
      }
    }
    return left.build();
  }
}
