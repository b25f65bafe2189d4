package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import java.util.Arrays;
import java.util.List;

/**
 * Formulas laid out in flat arrays for interval arithmetic, with the links upward that propagation
 * needs. Immutable, so threads share it.
 *
 * <p>Variable j is node j. The nodes that depend on no variable follow, and then all the others,
 * each after its operands. The coefficients and constant terms of sums lie in {@link
 * Interval#constant} of their doubles.
 */
public final class IntervalTape {
  final int variables;
  final int firstVarying;
  final Expr[] nodes;
  final Op[] ops;

  /** Node i's operands are {@code operands[first[i]]} up to {@code first[i + 1]}, exclusive. */
  final int[] first;

  final int[] operands;
  final double[] coefficients;
  final double[] constants;
  final int[] firstParent;
  final int[] parents;
  final int[] outputs;

  /** Sums that are short or constant, and so worth rounding term by term to keep exact results. */
  final boolean[] termByTerm;

  /** The formulas, at least one, may use the variables 0 to {@code variables - 1}. */
  public IntervalTape(List<Expr> formulas, int variables) {
    this.variables = variables;
    List<Expr> roots = LooseCoefficients.separate(formulas);
    TopologicalOrder order = TopologicalOrder.of(roots);
    int[] slots = new int[order.size()];
    firstVarying = number(order, slots, false, variables);
    int size = number(order, slots, true, firstVarying);
    nodes = Arrays.copyOf(roots.get(0).graph().variables(0, variables).toArray(Expr[]::new), size);
    int edges = 0;
    for (int k = 0; k < slots.length; k++) {
      nodes[slots[k]] = order.node(k);
      edges += order.node(k).arity();
    }
    ops = new Op[size];
    first = new int[size + 1];
    operands = new int[edges];
    coefficients = new double[edges];
    constants = new double[size];
    termByTerm = new boolean[size];
    firstParent = new int[size + 1];
    for (int slot = 0; slot < size; slot++) {
      Expr node = nodes[slot];
      ops[slot] = node.op();
      constants[slot] = node.value();
      first[slot + 1] = first[slot] + node.arity();
      boolean plain = node.arity() <= 2 && Rounding.isExact(node.value());
      for (int k = 0, edge = first[slot]; k < node.arity(); k++, edge++) {
        operands[edge] = slots[order.position(node.operand(k))];
        coefficients[edge] = node.op() == Op.SUM ? node.coefficient(k) : 0;
        plain &= Rounding.isExact(coefficients[edge]);
        firstParent[operands[edge]]++;
      }
      termByTerm[slot] = slot < firstVarying || (plain && node.value() != 0);
    }
    parents = linkParents();
    outputs = roots.stream().mapToInt(root -> slots[order.position(root)]).toArray();
  }

  private static int number(TopologicalOrder order, int[] slots, boolean varying, int from) {
    int next = from;
    for (int k = 0; k < slots.length; k++) {
      Expr node = order.node(k);
      if (node.hasVariable() == varying) {
        slots[k] = node.op() == Op.VARIABLE ? node.index() : next++;
      }
    }
    return next;
  }

  /** Turns the counts in {@link #firstParent} into starts while it fills the lists from the end. */
  private int[] linkParents() {
    for (int slot = 0; slot < nodes.length; slot++) {
      firstParent[slot + 1] += firstParent[slot];
    }
    int[] links = new int[operands.length];
    for (int slot = nodes.length - 1; slot >= 0; slot--) {
      for (int edge = first[slot]; edge < first[slot + 1]; edge++) {
        links[--firstParent[operands[edge]]] = slot;
      }
    }
    return links;
  }

  public int outputs() {
    return outputs.length;
  }

  /** Whether a node depends on no variable. */
  boolean isConstant(int node) {
    return node >= variables && node < firstVarying;
  }

  /** A measure of the work of one evaluation: nodes plus operands. */
  public int cost() {
    return nodes.length + operands.length;
  }
}
