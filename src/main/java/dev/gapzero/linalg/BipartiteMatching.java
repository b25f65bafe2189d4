package dev.gapzero.linalg;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Rows of a sparse matrix, each matched with at most one column. Neither is matched twice. */
public record BipartiteMatching(int[] columnOf, int[] rowOf) {
  public static final int NONE = -1;

  public static BipartiteMatching empty(int rows, int columns) {
    BipartiteMatching matching = new BipartiteMatching(new int[rows], new int[columns]);
    Arrays.fill(matching.columnOf, NONE);
    Arrays.fill(matching.rowOf, NONE);
    return matching;
  }

  public void match(int row, int column) {
    columnOf[row] = column;
    rowOf[column] = row;
  }

  /**
   * Matches as many rows as possible with columns in which they have entries, along augmenting
   * paths. The rows and columns that are left are then matched in their order.
   *
   * @param mayChange the columns that may get another row. It must hold for all unmatched ones.
   */
  public void complete(int[] rowStart, int[] columns, IntPredicate mayChange) {
    int[] reachedFrom = new int[rowOf.length];
    int[] seenBy = new int[rowOf.length];
    int[] queue = new int[columnOf.length];
    for (int root = 0; root < columnOf.length; root++) {
      // Search breadth first for a path that ends at an unmatched column.
      int end = NONE;
      queue[0] = root;
      for (int head = 0, tail = columnOf[root] == NONE ? 1 : 0;
          head < tail && end == NONE;
          head++) {
        for (int k = rowStart[queue[head]]; k < rowStart[queue[head] + 1] && end == NONE; k++) {
          int j = columns[k];
          if (seenBy[j] != root + 1 && mayChange.test(j)) {
            seenBy[j] = root + 1;
            reachedFrom[j] = queue[head];
            if (rowOf[j] == NONE) {
              end = j;
            } else {
              queue[tail++] = rowOf[j];
            }
          }
        }
      }
      while (end != NONE) {
        int released = columnOf[reachedFrom[end]];
        match(reachedFrom[end], end);
        end = released;
      }
    }
    for (int row = 0, j = 0; row < columnOf.length; row++) {
      for (; columnOf[row] == NONE && j < rowOf.length; j++) {
        if (rowOf[j] == NONE) {
          match(row, j);
        }
      }
    }
  }
}
