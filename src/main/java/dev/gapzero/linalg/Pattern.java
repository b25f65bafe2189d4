package dev.gapzero.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a square matrix has entries, in compressed rows. The values are an array in the same order.
 *
 * <p>It keeps all that depends on the positions alone, so share one among matrices and threads.
 * Threads that race to fill a cache make equal values, so the caches need no lock.
 */
public final class Pattern {
  final int[] rowStart;
  final int[] columns;
  final int[] rowOf;
  private volatile @Nullable Groups byColumn;
  private volatile int @Nullable [] mirror;
  private volatile @Nullable FrontTree frontTree;
  private volatile @Nullable Pattern bordered;
  private volatile @Nullable Pattern withDiagonal;

  /** Row i's entries are {@code rowStart[i]} to {@code rowStart[i + 1] - 1}. */
  public Pattern(int[] rowStart, int[] columns) {
    this.rowStart = rowStart;
    this.columns = columns;
    rowOf = new int[columns.length];
    for (int i = 0; i + 1 < rowStart.length; i++) {
      Arrays.fill(rowOf, rowStart[i], rowStart[i + 1], i);
    }
  }

  /** The pattern of a full matrix that is stored row by row. */
  public static Pattern dense(int size) {
    int[] rowStart = new int[size + 1];
    int[] columns = new int[Math.multiplyExact(size, size)];
    Arrays.setAll(rowStart, i -> i * size);
    Arrays.setAll(columns, k -> k % size);
    return new Pattern(rowStart, columns);
  }

  public int size() {
    return rowStart.length - 1;
  }

  public int entries() {
    return columns.length;
  }

  /** The number of a row's first entry; for {@code row == size()}, the number of entries. */
  public int start(int row) {
    return rowStart[row];
  }

  public int column(int entry) {
    return columns[entry];
  }

  /** The value at a place, or zero if there is no entry. The row's columns must ascend. */
  public double value(int row, int column, double[] values) {
    int entry = find(row, column);
    return entry < 0 ? 0 : values[entry];
  }

  /** The number of the entry at a place; negative if there is none. The columns must ascend. */
  int find(int row, int column) {
    return Arrays.binarySearch(columns, rowStart[row], rowStart[row + 1], column);
  }

  /** A row's value on the diagonal, in whatever order its columns are. */
  public double diagonal(int row, double[] values) {
    for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (columns[k] == row) {
        return values[k];
      }
    }
    return 0;
  }

  /** One entry of Ax. */
  public double rowTimes(int row, double[] values, double[] x) {
    double sum = 0;
    for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
      sum += values[k] * x[columns[k]];
    }
    return sum;
  }

  /** Adds Aᵀx to the sum. */
  public void addTransposeTimes(double[] values, double[] x, double[] sum) {
    for (int i = 0; i < size(); i++) {
      for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
        sum[columns[k]] += values[k] * x[i];
      }
    }
  }

  /** This pattern with every diagonal entry present; itself, if they are. */
  public Pattern withDiagonal() {
    Pattern known = withDiagonal;
    if (known == null) {
      int[] start = new int[size() + 1];
      int[] wider = new int[entries() + size()];
      int at = 0;
      for (int i = 0; i < size(); i++) {
        boolean present = false;
        for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
          wider[at++] = columns[k];
          present |= columns[k] == i;
        }
        if (!present) {
          wider[at++] = i;
        }
        start[i + 1] = at;
      }
      known = at == entries() ? this : new Pattern(start, Arrays.copyOf(wider, at));
      withDiagonal = known;
    }
    return known;
  }

  /** Lays out A + diag(shift) as the values of {@link #withDiagonal()}. */
  public void addDiagonal(double[] values, double[] shift, double[] into) {
    Pattern full = withDiagonal();
    for (int i = 0; i < size(); i++) {
      for (int at = full.rowStart[i], k = rowStart[i]; at < full.rowStart[i + 1]; at++, k++) {
        into[at] = (k < rowStart[i + 1] ? values[k] : 0) + (full.columns[at] == i ? shift[i] : 0);
      }
    }
  }

  /** This pattern with a full last column and row added, as path following needs. */
  public Pattern bordered() {
    Pattern known = bordered;
    if (known == null) {
      int n = size();
      int[] start = new int[n + 2];
      int[] wider = new int[entries() + 2 * n + 1];
      for (int i = 0; i < n; i++) {
        System.arraycopy(columns, rowStart[i], wider, start[i], rowStart[i + 1] - rowStart[i]);
        start[i + 1] = rowStart[i + 1] + i + 1;
        wider[start[i + 1] - 1] = n;
      }
      for (int j = 0; j <= n; j++) {
        wider[start[n] + j] = j;
      }
      start[n + 1] = wider.length;
      known = new Pattern(start, wider);
      bordered = known;
    }
    return known;
  }

  /** Lays out the values of {@link #bordered()}. The last row is one longer than the column. */
  public void border(double[] values, double[] lastColumn, double[] lastRow, double[] into) {
    int n = size();
    for (int i = 0; i < n; i++) {
      System.arraycopy(values, rowStart[i], into, rowStart[i] + i, rowStart[i + 1] - rowStart[i]);
      into[rowStart[i + 1] + i] = lastColumn[i];
    }
    System.arraycopy(lastRow, 0, into, entries() + n, n + 1);
  }

  /** Whether no ordering could keep the factors from filling in. */
  boolean isMostlyFull() {
    return 4L * entries() >= (long) size() * size();
  }

  /** The entries of each column. */
  Groups byColumn() {
    Groups known = byColumn;
    if (known == null) {
      known = Groups.of(entries(), size(), k -> columns[k]);
      byColumn = known;
    }
    return known;
  }

  /** For each entry the one across the diagonal, or -1 where there is none. */
  int[] mirror() {
    int[] known = mirror;
    if (known == null) {
      known = new int[entries()];
      Groups transpose = byColumn();
      int[] inColumn = new int[size()];
      Arrays.fill(inColumn, -1);
      for (int i = 0; i < size(); i++) {
        for (int k = transpose.start()[i]; k < transpose.start()[i + 1]; k++) {
          inColumn[rowOf[transpose.items()[k]]] = transpose.items()[k];
        }
        for (int k = rowStart[i]; k < rowStart[i + 1]; k++) {
          int across = inColumn[columns[k]];
          known[k] = across >= 0 && columns[across] == i ? across : -1;
          inColumn[columns[k]] = -1;
        }
      }
      mirror = known;
    }
    return known;
  }

  /** The symbolic factorisation, or null if the time ran out first. */
  @Nullable FrontTree frontTree(Work work) {
    FrontTree known = frontTree;
    if (known == null) {
      known = FrontTree.analyse(this, work);
      if (known != null) {
        frontTree = known;
      }
    }
    return known;
  }
}
