package dev.gapzero.expr;

import dev.gapzero.base.Deadline;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The plan for a sparse Jacobian in numbers: for each row of a tape, the nodes that a reverse sweep
 * visits and the variables at which it ends. It takes a few bytes for each entry, where a formula
 * for the entry takes some hundreds. Immutable; {@link ChainRuleSweep} carries it out.
 */
final class ChainRule {
  final Tape tape;

  /** The pattern, in compressed rows with ascending columns. */
  final int[] rowStart;

  final int[] columns;

  /** For each column, the slot of its variable. */
  final int[] slotOfColumn;

  /** Row i visits {@code visits[visitStart[i]]} and so on, each node after its operands. */
  final int[] visitStart;

  final int[] visits;

  /** The rows with an entry that depends on a variable. */
  final BitSet curvedRows = new BitSet();

  /** Whether a node lies under a branch, where a zero adjoint times an undefined slope is zero. */
  final boolean[] underBranch;

  private final int cost;

  /** A growing list of ints. */
  private static final class Ints {
    int[] values = new int[64];
    int size;

    void add(int value) {
      if (size == values.length) {
        values = Arrays.copyOf(values, size + size / 2);
      }
      values[size++] = value;
    }
  }

  /** The tape must call no Java code. Its variable k is column k. */
  ChainRule(Tape tape) {
    this.tape = tape;
    int size = tape.ops.length;
    int rows = tape.outputs.length;
    int[] columnAt = new int[size];
    int width = 0;
    for (int slot = tape.firstVarying; slot < size; slot++) {
      columnAt[slot] = tape.ops[slot] == Op.VARIABLE ? tape.nodes[slot].index : -1;
      width = Math.max(width, columnAt[slot] + 1);
    }
    slotOfColumn = new int[width];
    underBranch = new boolean[size];
    for (int slot = size - 1; slot >= tape.firstVarying; slot--) {
      if (columnAt[slot] >= 0) {
        slotOfColumn[columnAt[slot]] = slot;
      } else if (underBranch[slot] || tape.ops[slot].branches()) {
        for (int edge = tape.first[slot]; edge < tape.first[slot + 1]; edge++) {
          underBranch[tape.operands[edge]] = true;
        }
      }
    }
    rowStart = new int[rows + 1];
    visitStart = new int[rows + 1];
    Ints found = new Ints();
    Ints visited = new Ints();
    int[] lastRow = new int[size];
    Ints path = new Ints();
    long work = 0;
    for (int row = 0; row < rows; row++) {
      long edges = walk(row, columnAt, lastRow, path, found, visited);
      work += curvedRows.get(row) ? edges : 0;
      Arrays.sort(found.values, rowStart[row], found.size);
      rowStart[row + 1] = found.size;
      visitStart[row + 1] = visited.size;
    }
    columns = Arrays.copyOf(found.values, found.size);
    visits = Arrays.copyOf(visited.values, visited.size);
    cost = (int) Math.min(Integer.MAX_VALUE, curvedRows.isEmpty() ? 0 : tape.cost() + work);
  }

  /** The work of one evaluation, in the units of {@link Tape#cost}. Constant rows are free. */
  int cost() {
    return cost;
  }

  /** Depth first, with each node and its next edge on the path. Returns the edges passed. */
  private long walk(int row, int[] columnAt, int[] lastRow, Ints path, Ints found, Ints visited) {
    int root = tape.outputs[row];
    if (root < tape.firstVarying) {
      return 0;
    }
    if (columnAt[root] >= 0) {
      found.add(columnAt[root]);
      return 0;
    }
    long edges = 0;
    path.add(root);
    path.add(tape.first[root]);
    while (path.size > 0) {
      int slot = path.values[path.size - 2];
      int edge = path.values[path.size - 1]++;
      if (edge == tape.first[slot + 1]) {
        path.size -= 2;
        Deadline.check(visited.size);
        visited.add(slot);
        edges += edge - tape.first[slot];
        if (!hasFixedSlopes(slot)) {
          curvedRows.set(row);
        }
        continue;
      }
      int operand = tape.operands[edge];
      if (operand >= tape.firstVarying && lastRow[operand] != row + 1 && carries(slot, edge)) {
        lastRow[operand] = row + 1;
        if (columnAt[operand] >= 0) {
          found.add(columnAt[operand]);
        } else {
          path.add(operand);
          path.add(tape.first[operand]);
        }
      }
    }
    return edges;
  }

  /** Whether the slope along an edge can be other than zero. */
  private boolean carries(int slot, int edge) {
    return switch (tape.ops[slot]) {
      case SUM -> tape.coefficients[edge] != 0;
      case SELECT -> edge > tape.first[slot];
      case LESS, LESS_EQUAL, EQUAL, FLOOR -> false;
      default -> true;
    };
  }

  /** Whether a node's slopes by its varying operands depend on no variable. */
  boolean hasFixedSlopes(int slot) {
    int at = tape.first[slot];
    return switch (tape.ops[slot]) {
      case VARIABLE, SUM, LESS, LESS_EQUAL, EQUAL, FLOOR -> true;
      case MUL -> Math.min(tape.operands[at], tape.operands[at + 1]) < tape.firstVarying;
      case DIV -> tape.operands[at + 1] < tape.firstVarying;
      case SELECT -> tape.operands[at] < tape.firstVarying;
      default -> false;
    };
  }
}
