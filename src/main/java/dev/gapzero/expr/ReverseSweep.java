package dev.gapzero.expr;

import dev.gapzero.base.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reverse-mode differentiation into formulas, a row at a time, touching only the nodes under that
 * row. {@link ChainRuleSweep} does the same in numbers.
 */
final class ReverseSweep {
  private final List<Expr> rows;
  private final TopologicalOrder order;
  private final int[] columnAt;
  private final boolean[] dependent;
  private final int[] lastRowSeen;
  private final int[] reached;
  private final @Nullable Sum[] adjoints;
  private int steps;

  /** Whether a node lies under a branch, where a zero adjoint times an undefined slope is zero. */
  private final boolean[] underBranch;

  ReverseSweep(List<Expr> rows, List<Expr> leaves) {
    this.rows = rows;
    order = TopologicalOrder.of(rows);
    int size = order.size();
    columnAt = new int[size];

    lastRowSeen = new int[size];
    reached = new int[size];
    adjoints = new Sum[size];
    underBranch = new boolean[size];
    Arrays.fill(lastRowSeen, -1);
    Arrays.fill(columnAt, -1);
    for (int column = 0; column < leaves.size(); column++) {
      int position = order.position(leaves.get(column));
      if (position >= 0) {
        columnAt[position] = column;
      }
    }
    dependent =
        order.dependOn(node -> node.operands.length == 0 && columnAt[order.position(node)] >= 0);
  }

  Jacobian jacobian() {
    int[] rowStart = new int[rows.size() + 1];
    List<Partial> all = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      all.addAll(differentiate(row));
      rowStart[row + 1] = all.size();
    }
    int[] columns = new int[all.size()];
    Expr[] entries = new Expr[all.size()];
    for (int k = 0; k < columns.length; k++) {
      columns[k] = all.get(k).column;
      entries[k] = all.get(k).slope;
    }
    return new Jacobian(rowStart, columns, List.of(entries));
  }

  record Partial(int column, Expr slope) {}

  /** The entries of one row, which may be asked for once. */
  List<Partial> differentiate(int row) {
    List<Partial> entries = new ArrayList<>();
    Expr root = rows.get(row);
    int count = reach(root, row);
    if (count > 0) {
      adjointOf(root, false).add(1);
    }
    for (int k = count - 1; k >= 0; k--) {
      Deadline.check(steps++);
      int position = reached[k];
      Sum collected = adjoints[position];
      adjoints[position] = null;
      Expr adjoint = collected == null ? null : collected.build();
      if (adjoint == null || adjoint.isConstant(0)) {
        continue;
      }
      Expr node = order.node(position);
      if (node.operands.length == 0) {
        entries.add(new Partial(columnAt[position], adjoint));
      } else {
        pushDown(node, adjoint, underBranch[position]);
      }
    }
    entries.sort((a, b) -> Integer.compare(a.column, b.column));
    return entries;
  }

  /** Lists the dependent nodes under the root in {@code reached}, in order, and counts them. */
  private int reach(Expr root, int row) {
    int count = visit(root, row, 0);
    for (int k = 0; k < count; k++) {
      for (Expr operand : order.node(reached[k]).operands) {
        count = visit(operand, row, count);
      }
    }
    Arrays.sort(reached, 0, count);
    return count;
  }

  private int visit(Expr node, int row, int count) {
    int position = order.position(node);
    if (!dependent[position] || lastRowSeen[position] == row) {
      return count;
    }
    lastRowSeen[position] = row;
    underBranch[position] = false;
    reached[count] = position;
    return count + 1;
  }

  private void pushDown(Expr node, Expr adjoint, boolean guarded) {
    Graph graph = node.graph;
    Expr[] operands = node.op == Op.RESULT ? node.operands[0].operands : node.operands;
    Expr zero = graph.constant(0);
    for (int k = 0; k < operands.length; k++) {
      Expr operand = operands[k];
      if (!dependent[order.position(operand)]) {
        continue;
      }
      switch (node.op) {
        case SUM -> adjointOf(operand, guarded).add(node.exactCoefficient(k), adjoint);
        case SELECT, MIN, MAX, OR_ELSE -> {
          if (node.op != Op.SELECT || k > 0) {
            adjointOf(operand, true).add(Slopes.whereTaken(node, k, adjoint));
          }
        }
        default -> {
          Expr slope = node.op == Op.RESULT ? differenceQuotient(node, k) : Slopes.of(node, k);
          Expr product = adjoint.times(slope);
          adjointOf(operand, guarded)
              .add(guarded && !slope.isConstant() ? adjoint.choose(product, zero) : product);
        }
      }
    }
  }

  private static Expr differenceQuotient(Expr result, int argument) {
    Expr call = result.operands[0];
    int inputs = call.operands.length;
    Expr jacobian =
        call.graph.call(Objects.requireNonNull(call.external).jacobian(inputs), call.operands);
    return call.graph.result(jacobian, result.index * inputs + argument);
  }

  private Sum adjointOf(Expr node, boolean guarded) {
    int position = order.position(node);
    underBranch[position] |= guarded;
    Sum adjoint = adjoints[position];
    if (adjoint == null) {
      adjoint = node.graph.sum();
      adjoints[position] = adjoint;
    }
    return adjoint;
  }
}
