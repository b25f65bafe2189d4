package dev.gapzero.batch;

import dev.gapzero.expr.Jacobian;
import java.util.BitSet;
import java.util.Optional;

/**
 * The order in which all lanes eliminate, by Markowitz's (1957) rule of least fill on the diagonal.
 * A diagonal entry that the Jacobian lacks is a pivot of last resort, until fill makes it.
 *
 * @param operations the multiply-adds of the elimination, without row exchanges
 */
record PivotOrder(int[] columns, long operations) {
  /** Nothing if the elimination would take more operations than the given ones. */
  static Optional<PivotOrder> of(Jacobian jacobian, long mostOperations) {
    int size = jacobian.rowStart().length - 1;
    BitSet[] rows = new BitSet[size];
    BitSet[] columns = new BitSet[size];
    for (int k = 0; k < size; k++) {
      rows[k] = new BitSet();
      columns[k] = new BitSet();
    }
    for (int row = 0; row < size; row++) {
      for (int k = jacobian.rowStart()[row]; k < jacobian.rowStart()[row + 1]; k++) {
        rows[row].set(jacobian.columns()[k]);
        columns[jacobian.columns()[k]].set(row);
      }
    }
    long[] costs = new long[size];
    for (int k = 0; k < size; k++) {
      costs[k] = cost(rows[k], columns[k], k);
    }
    int[] order = new int[size];
    long operations = 0;
    for (int step = 0; step < size; step++) {
      int pivot = cheapest(costs);
      order[step] = pivot;
      costs[pivot] = Long.MAX_VALUE;
      BitSet row = rows[pivot];
      BitSet column = columns[pivot];
      row.clear(pivot);
      column.clear(pivot);
      operations += (row.cardinality() + 1L) * (column.cardinality() + 1);
      if (operations > mostOperations) {
        return Optional.empty();
      }
      column.stream().forEach(i -> fill(rows[i], row, pivot));
      row.stream().forEach(j -> fill(columns[j], column, pivot));
      row.or(column);
      row.stream().forEach(k -> costs[k] = cost(rows[k], columns[k], k));
    }
    return Optional.of(new PivotOrder(order, operations));
  }

  private static void fill(BitSet line, BitSet pivotLine, int pivot) {
    line.or(pivotLine);
    line.clear(pivot);
  }

  private static long cost(BitSet row, BitSet column, int k) {
    long fill = (long) row.cardinality() * column.cardinality();
    return row.get(k) ? fill : fill + Integer.MAX_VALUE;
  }

  private static int cheapest(long[] costs) {
    int best = 0;
    for (int k = 1; k < costs.length; k++) {
      best = costs[k] < costs[best] ? k : best;
    }
    return best;
  }
}
