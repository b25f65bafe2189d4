package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Formulas laid out in flat arrays for the {@link Interpreter}. Immutable, so threads share it. */
@Internal
public final class Tape {
  final Expr[] nodes;
  final Op[] ops;

  /** Node i's operands are {@code operands[first[i]]} up to {@code first[i + 1]}, exclusive. */
  final int[] first;

  final int[] operands;
  final double[] coefficients;
  final double[] constants;
  final int[] outputs;

  /** The nodes before this position depend on no variable, and are computed once. */
  final int firstVarying;

  /** If not null, the tape's results are not its outputs' values but their derivatives. */
  final @Nullable ChainRule derivatives;

  Tape(ChainRule plan) {
    Tape rows = plan.tape;
    nodes = rows.nodes;
    ops = rows.ops;
    first = rows.first;
    operands = rows.operands;
    coefficients = rows.coefficients;
    constants = rows.constants;
    outputs = rows.outputs;
    firstVarying = rows.firstVarying;
    derivatives = plan;
  }

  public Tape(List<Expr> roots) {
    derivatives = null;
    TopologicalOrder order = TopologicalOrder.of(roots);
    int size = order.size();
    int fixed = 0;
    int operandCount = 0;
    for (int k = 0; k < size; k++) {
      fixed += order.node(k).hasVariable() ? 0 : 1;
      operandCount += order.node(k).operands.length;
    }
    firstVarying = fixed;
    nodes = new Expr[size];
    int[] slots = new int[size];
    for (int k = 0, nextFixed = 0, nextVarying = fixed; k < size; k++) {
      slots[k] = order.node(k).hasVariable() ? nextVarying++ : nextFixed++;
      nodes[slots[k]] = order.node(k);
    }
    ops = new Op[size];
    first = new int[size + 1];
    operands = new int[operandCount];
    coefficients = new double[operandCount];
    constants = new double[size];
    for (int slot = 0; slot < size; slot++) {
      Expr node = nodes[slot];
      ops[slot] = node.op;
      constants[slot] = node.value;
      first[slot + 1] = first[slot] + node.operands.length;
      System.arraycopy(node.coefficients, 0, coefficients, first[slot], node.coefficients.length);
      for (int k = 0; k < node.operands.length; k++) {
        operands[first[slot] + k] = slots[order.position(node.operands[k])];
      }
    }
    outputs = new int[roots.size()];
    for (int k = 0; k < outputs.length; k++) {
      outputs[k] = slots[order.position(roots.get(k))];
    }
  }

  public int outputs() {
    return derivatives == null ? outputs.length : derivatives.columns.length;
  }

  /** A measure of the work of one evaluation: nodes plus operands. */
  public int cost() {
    return derivatives == null ? nodes.length + operands.length : derivatives.cost();
  }
}
