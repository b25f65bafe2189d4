package dev.gapzero.linalg;

import java.util.Arrays;

/**
 * Minimises ‖Ax - b‖² + λ²‖x‖², for a square A of any rank. It factors the augmented matrix [λI A;
 * Aᵀ -λI], which is as sparse as A and, unlike AᵀA, does not square its condition number (Björck,
 * 1996, §2.5). The answer does not depend on the order or the signs of the rows.
 */
public final class LeastSquares {
  private final int n;
  private final Lu lu;

  /** For each entry of the augmented matrix, the entry of A that it holds. */
  private final int[] source;

  private final double[] values;
  private final double[] shift;
  private final double[] work;

  public LeastSquares(Pattern pattern, Work spent) {
    n = pattern.size();
    int entries = pattern.entries();
    Groups byColumn = pattern.byColumn();
    int[] start = new int[2 * n + 1];
    int[] columns = new int[2 * entries];
    source = new int[2 * entries];
    for (int i = 0; i <= n; i++) {
      start[i] = pattern.start(i);
      start[n + i] = entries + byColumn.start()[i];
    }
    for (int k = 0; k < entries; k++) {
      source[k] = k;
      columns[k] = n + pattern.column(k);
      source[entries + k] = byColumn.items()[k];
      columns[entries + k] = pattern.rowOf[byColumn.items()[k]];
    }
    lu = Lu.of(new Pattern(start, columns), spent);
    values = new double[2 * entries];
    shift = new double[2 * n];
    work = new double[2 * n];
  }

  /**
   * Factors for one A and one λ; false if they are not finite, or the time is up.
   *
   * @param rowsOut rows that do not count
   * @param columnsOut entries of x that stay zero
   */
  public boolean factor(double[] a, double lambda, boolean[] rowsOut, boolean[] columnsOut) {
    Arrays.setAll(values, k -> a[source[k]]);
    for (int i = 0; i < n; i++) {
      shift[i] = rowsOut[i] ? Lu.LEFT_OUT : lambda;
      shift[n + i] = columnsOut[i] ? Lu.LEFT_OUT : -lambda;
    }
    return lu.factor(values, shift);
  }

  /** Overwrites b with x, after a factorisation that succeeded. */
  public void solve(double[] b) {
    System.arraycopy(b, 0, work, 0, n);
    Arrays.fill(work, n, 2 * n, 0);
    lu.solve(work);
    System.arraycopy(work, n, b, 0, n);
  }
}
