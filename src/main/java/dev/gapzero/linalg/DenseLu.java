package dev.gapzero.linalg;

import java.util.Arrays;

/**
 * Gaussian elimination with partial pivoting, for small matrices. Each row is an array of its own,
 * since the JIT vectorises a loop over two arrays only where both have the same index.
 */
final class DenseLu extends Lu {
  private final double[][] rows;

  /** The matrix's row and column that each row and column here came from. */
  private final int[] rowAt;

  private final int[] columnAt;
  private final int[] place;
  private final double[] work;
  private int size;

  DenseLu(Pattern pattern, Work spent) {
    super(pattern, spent);
    int n = pattern.size();
    rows = new double[n][];
    Arrays.setAll(rows, i -> new double[n]);
    rowAt = new int[n];
    columnAt = new int[n];
    place = new int[n];
    work = new double[n];
  }

  @Override
  boolean eliminate() {
    if (!matrix.balance()) {
      return false;
    }
    gather();
    boolean doubtful = false;
    int m = size;
    spent.add(Work.DENSE * m * m * (m / 3.0 + 10));
    for (int k = 0; k < m; k++) {
      int best = k;
      for (int i = k + 1; i < m; i++) {
        if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) {
          best = i;
        }
      }
      double[] pivotRow = rows[best];
      if (!(Math.abs(pivotRow[k]) >= Double.MIN_NORMAL)) {
        return false;
      }
      doubtful |= Math.abs(pivotRow[k]) < SUSPECT_PIVOT;
      rows[best] = rows[k];
      rows[k] = pivotRow;
      int origin = rowAt[best];
      rowAt[best] = rowAt[k];
      rowAt[k] = origin;
      for (int i = k + 1; i < m; i++) {
        double[] row = rows[i];
        if (row[k] != 0) {
          double factor = row[k] / pivotRow[k];
          row[k] = factor;
          for (int j = k + 1; j < m; j++) {
            row[j] -= factor * pivotRow[j];
          }
        }
      }
    }
    return accept(doubtful);
  }

  private void gather() {
    size = 0;
    for (int i = 0; i < place.length; i++) {
      place[i] = matrix.isKept(i) ? size : -1;
      if (place[i] >= 0) {
        rowAt[size] = i;
        columnAt[size++] = i;
      }
    }
    for (int r = 0; r < size; r++) {
      int i = rowAt[r];
      double[] row = rows[r];
      Arrays.fill(row, 0, size, 0);
      for (int k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
        int c = place[pattern.columns[k]];
        if (c >= 0) {
          row[c] = matrix.offDiagonal[k];
        }
      }
      row[r] = matrix.diagonal[i];
    }
  }

  @Override
  void substitute(double[] b, double[] x) {
    spent.add((double) size * size);

    for (int i = 0; i < size; i++) {
      work[i] = b[rowAt[i]];
    }
    solveTriangles();
    Arrays.fill(x, 0);
    for (int i = 0; i < size; i++) {
      x[columnAt[i]] = work[i];
    }
  }

  private void solveTriangles() {
    for (int i = 0; i < size; i++) {
      double[] row = rows[i];
      double sum = work[i];
      for (int j = 0; j < i; j++) {
        sum -= row[j] * work[j];
      }
      work[i] = sum;
    }
    for (int i = size - 1; i >= 0; i--) {
      double[] row = rows[i];
      double sum = work[i];
      for (int j = i + 1; j < size; j++) {
        sum -= row[j] * work[j];
      }
      work[i] = sum / row[i];
    }
  }
}
