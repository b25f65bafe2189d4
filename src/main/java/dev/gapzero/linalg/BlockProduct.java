package dev.gapzero.linalg;

/**
 * The update that takes most of a large factorisation's time: a[i][j] += Σ a[i][k] · a[k][j],
 * within one matrix that is stored by rows. Each implementation adds the terms one at a time in the
 * order of k, so all give the same numbers.
 */
interface BlockProduct {
  /** A range of columns whose length is a multiple of this needs no scalar code. */
  int LANES = 8;

  /**
   * Updates the rows from i0 up to i1 and the columns from j0 up to j1, with k from k0 up to k1.
   *
   * @param upper whether entries below the diagonal may be skipped
   */
  void add(double[] a, int stride, int i0, int i1, int j0, int j1, int k0, int k1, boolean upper);
}
