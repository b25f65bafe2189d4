package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Order;
import dev.gapzero.expr.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A box problem in which each long sum that many rows share, such as a market's total output, is an
 * unknown with an equation of its own. The Jacobian then has one full row and column for the sum,
 * and not a full block. The new unknowns come last.
 */
@Internal
public final class Lifting {
  /** A sum is lifted if that divides the entries that it causes by at least this. */
  private static final double LEAST_GAIN = 50;

  private final Structure structure;
  private final Tape sums;

  private Lifting(Structure box) {
    if (box.size() < 2 * LEAST_GAIN) {
      structure = box;
      sums = new Tape(List.of());
      return;
    }
    Order order = Order.of(box.map());
    BitSet chosen = choose(box, order);
    structure = chosen.isEmpty() ? box : lift(box, order, chosen);
    sums = new Tape(chosen.stream().mapToObj(order::node).toList());
  }

  /** The lifted problem, or the same one if it has no such sums. */
  public static Problem of(Problem box) {
    Structure lifted = of(box.structure());
    return lifted == box.structure() ? box : new Problem(lifted, box.parameters());
  }

  public static Structure of(Structure box) {
    return box.passStartsTo(box.derived(Lifting.class, Lifting::new).structure);
  }

  /** The point of the lifted problem that stands for one of this. An undefined sum becomes zero. */
  public static double[] extend(Problem box, double[] x) {
    return extend(box.structure(), box.parameters(), x);
  }

  public static double[] extend(Structure box, double[] parameters, double[] x) {
    Tape sums = box.derived(Lifting.class, Lifting::new).sums;
    if (sums.outputs() == 0) {
      return x;
    }
    double[] values = new Interpreter(sums, parameters).evaluate(x);
    double[] extended = Arrays.copyOf(x, x.length + values.length);
    for (int k = 0; k < values.length; k++) {
      extended[x.length + k] = Double.isFinite(values[k]) ? values[k] : 0;
    }
    return extended;
  }

  /** Counts for each node, from above, the unknowns under it and the rows that use it. */
  private static BitSet choose(Structure box, Order order) {
    double n = box.size();
    double[] width = new double[order.size()];
    for (int position = 0; position < width.length; position++) {
      Expr node = order.node(position);
      width[position] = node.op() == Op.VARIABLE ? 1 : 0;
      for (int k = 0; k < node.arity(); k++) {
        double below = width[order.position(node.operand(k))];
        width[position] = Math.min(n, width[position] + below);
      }
    }
    double[] uses = new double[order.size()];
    box.map().forEach(row -> uses[order.position(row)]++);
    BitSet chosen = new BitSet();
    for (int position = uses.length - 1; position >= 0; position--) {
      Expr node = order.node(position);
      double rows = Math.min(n, uses[position]);
      if (node.op() == Op.SUM
          && node.arity() >= LEAST_GAIN
          && rows * width[position] >= LEAST_GAIN * (rows + width[position])) {
        chosen.set(position);
        rows = 1;
      }
      for (int k = 0; k < node.arity(); k++) {
        uses[order.position(node.operand(k))] += rows;
      }
    }
    // With nearly as many sums as rows, the model is dense however it is written.
    return chosen.cardinality() <= n / 4 ? chosen : new BitSet();
  }

  private static Structure lift(Structure box, Order order, BitSet chosen) {
    Graph graph = box.graph();
    Expr[] images = new Expr[order.size()];
    List<Unknown> added = new ArrayList<>();
    for (int position = 0; position < images.length; position++) {
      Expr node = order.node(position);
      Expr[] operands = new Expr[node.arity()];
      Arrays.setAll(operands, k -> images[order.position(node.operand(k))]);
      images[position] = operands.length == 0 ? node : graph.rebuild(node, operands);
      if (chosen.get(position)) {
        Expr total = graph.variable(box.size() + added.size());
        // Rounding grows with the number of terms, and the mean's stays within the tolerance.
        added.add(free(total.minus(images[position]).dividedBy(node.arity())));
        images[position] = total;
      }
    }
    List<Unknown> unknowns = new ArrayList<>();
    box.unknowns().forEach(old -> unknowns.add(old.withRow(images[order.position(old.row())])));
    unknowns.addAll(added);
    return Structure.box(graph, unknowns);
  }

  private static Unknown free(Expr equation) {
    Graph graph = equation.graph();
    return Unknown.paired(
        "a shared sum",
        "the definition of a shared sum",
        equation,
        graph.constant(Double.NEGATIVE_INFINITY),
        graph.constant(Double.POSITIVE_INFINITY),
        graph.constant(0));
  }
}
