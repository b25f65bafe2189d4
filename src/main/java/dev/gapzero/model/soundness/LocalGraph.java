package dev.gapzero.model.soundness;

import dev.gapzero.base.Numbers;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Some of a problem's formulas in a graph of their own, so that work on them does not grow with the
 * rest of the problem. Its variables are the free ones, and then the other unknowns and the
 * parameters that occur.
 *
 * @param leaves what each variable stands for in the problem's graph
 * @param size the problem's number of unknowns
 */
record LocalGraph(Graph graph, List<Expr> formulas, int free, List<Expr> leaves, int size) {
  private static final int MOST_SHOWN = 6;

  /** {@code isFree} is given the numbers of the variables in the problem's graph. */
  static LocalGraph of(Structure structure, List<Expr> formulas, IntPredicate isFree) {
    TopologicalOrder order = TopologicalOrder.of(formulas);
    List<Expr> leaves = new ArrayList<>();
    List<Expr> fixed = new ArrayList<>();
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      if (node.op() == Op.VARIABLE && isFree.test(node.index())) {
        leaves.add(node);
      } else if (node.op() == Op.VARIABLE || node.op() == Op.PARAMETER) {
        fixed.add(node);
      }
    }
    leaves.sort(Comparator.comparingInt(Expr::index));
    int free = leaves.size();
    leaves.addAll(fixed);
    Graph graph = new Graph();
    Expr[] images = new Expr[order.size()];
    for (int k = 0; k < leaves.size(); k++) {
      images[order.position(leaves.get(k))] = graph.variable(k);
    }
    List<Expr> moved = Substitution.apply(formulas, graph, leaf -> images[order.position(leaf)]);
    return new LocalGraph(graph, moved, free, leaves, structure.size());
  }

  /** The unknown that a variable stands for, as a component of x or of y. */
  int unknown(int variable) {
    return leaves.get(variable).index() % size;
  }

  /** Its variables' values where the unknowns have the given ones, in x and in y alike. */
  double[] gather(double[] x, double[] parameters) {
    double[] values = new double[leaves.size()];
    for (int k = 0; k < values.length; k++) {
      Expr leaf = leaves.get(k);
      values[k] = leaf.op() == Op.PARAMETER ? parameters[leaf.index()] : x[unknown(k)];
    }
    return values;
  }

  /** The same, but with the free variables at some bounds of the unknowns. */
  double[] gather(double[] bounds, double[] x, double[] parameters) {
    double[] values = gather(x, parameters);
    for (int k = 0; k < free; k++) {
      values[k] = bounds[unknown(k)];
    }
    return values;
  }

  /** The problem's unknowns x, with the free variables moved to the given values. */
  double[] scatter(double[] values, double[] x) {
    double[] moved = Arrays.copyOf(x, size);
    for (int k = 0; k < free; k++) {
      moved[unknown(k)] = values[k];
    }
    return moved;
  }

  /** Where a variable may lie whatever the parameters are. */
  Interval range(int variable, Structure structure) {
    if (leaves.get(variable).op() == Op.PARAMETER) {
      return Interval.ALL;
    }
    Unknown unknown = structure.unknowns().get(unknown(variable));
    return new Interval(
        unknown.lower().isConstant() ? unknown.lower().value() : Double.NEGATIVE_INFINITY,
        unknown.upper().isConstant() ? unknown.upper().value() : Double.POSITIVE_INFINITY);
  }

  /** Names the free variables' values, as in {@code (x = 1, y = 2)}; the first few if many. */
  String show(double[] values, IntPredicate worthShowing, Structure structure) {
    List<String> parts = new ArrayList<>();
    for (int k = 0; k < free && parts.size() <= MOST_SHOWN; k++) {
      if (worthShowing.test(k)) {
        String name = structure.unknowns().get(unknown(k)).name();
        parts.add(parts.size() == MOST_SHOWN ? "..." : name + " = " + Numbers.show(values[k], 6));
      }
    }
    return "(" + String.join(", ", parts) + ")";
  }
}
