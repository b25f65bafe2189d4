package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The Jacobian of some rows by all their variables, for problems of any size. Its values come from
 * the chain rule in numbers, and a row's entries become formulas only when they are asked for. An
 * entry whose terms cancel stays in the pattern, as zero.
 *
 * @param tape gives the entries' values, in the order of the pattern, to an {@link Interpreter}
 */
@Internal
public record Derivative(Jacobian jacobian, Tape tape) {
  /**
   * Finds the pattern.
   *
   * @param rows in the variables 0 to {@code size} - 1
   * @param rowTape gives the rows
   */
  public static Derivative of(List<Expr> rows, Tape rowTape, int size) {
    if (rows.stream().anyMatch(Expr::hasCall)) {
      Jacobian formulas = Jacobian.of(rows, rows.get(0).graph.variables(0, size));
      return new Derivative(formulas, new Tape(formulas.entries()));
    }
    ChainRule plan = new ChainRule(rowTape);
    return new Derivative(
        new Jacobian(plan.rowStart, plan.columns, new Entries(rows, plan)), new Tape(plan));
  }

  private static final class Entries extends AbstractList<Expr> implements RandomAccess {
    private final List<Expr> rows;
    private final ChainRule plan;
    private @Nullable ReverseSweep sweep;
    private @Nullable Expr[] known = {};

    Entries(List<Expr> rows, ChainRule plan) {
      this.rows = rows;
      this.plan = plan;
    }

    @Override
    public int size() {
      return plan.columns.length;
    }

    @Override
    public synchronized Expr get(int entry) {
      if (known.length == 0) {
        known = new Expr[size()];
      }
      Expr formula = known[entry];
      if (formula != null) {
        return formula;
      }
      differentiate(rowOf(entry));
      return get(entry);
    }

    private int rowOf(int entry) {
      int low = 0;
      for (int high = rows.size(); high - low > 1; ) {
        int middle = (low + high) >>> 1;
        low = plan.rowStart[middle] <= entry ? middle : low;
        high = plan.rowStart[middle] <= entry ? high : middle;
      }
      return low;
    }

    private void differentiate(int row) {
      Graph graph = rows.get(row).graph;
      ReverseSweep own =
          sweep != null
              ? sweep
              : new ReverseSweep(rows, graph.variables(0, plan.slotOfColumn.length));
      sweep = null; // A sweep that a deadline ends half way cannot be used again.
      List<ReverseSweep.Partial> entries = own.differentiate(row);
      sweep = own;
      int from = plan.rowStart[row];
      int to = plan.rowStart[row + 1];
      Arrays.fill(known, from, to, graph.constant(0));
      for (ReverseSweep.Partial entry : entries) {
        int at = Arrays.binarySearch(plan.columns, from, to, entry.column());
        if (at >= 0) { // Else its coefficient is too small for a double.
          known[at] = entry.slope();
        }
      }
    }
  }
}
