package dev.gapzero.linalg;

/**
 * A front of an LDLᵀ factorisation, of which only the upper triangle counts. Pivots are diagonal
 * entries or 2 × 2 blocks, under Duff and Reid's (1983) threshold tests, so the matrix may be
 * indefinite and have zeros on its diagonal.
 */
final class SymmetricFront extends Front {
  /** A block whose determinant is a smaller share of its corner's square is lost in rounding. */
  private static final double LEAST_DETERMINANT = 0.25;

  /** The entry of D⁻¹ right of the diagonal, which is not zero where a 2 × 2 pivot begins. */
  private final double[] coupling;

  SymmetricFront(int[] lineAt, int complete, double[] a, Work work) {
    super(lineAt, lineAt, complete, a, work);
    coupling = new double[complete];
  }

  @Override
  void swap(int one, int other) {
    int i = Math.min(one, other);
    int j = Math.max(one, other);
    if (i == j) {
      return;
    }
    swapLabels(rowAt, i, j);
    swapEntries(i * stride + i, j * stride + j);
    for (int k = 0; k < i; k++) {
      swapEntries(k * stride + i, k * stride + j);
    }
    for (int k = i + 1; k < j; k++) {
      swapEntries(i * stride + k, k * stride + j);
    }
    for (int k = j + 1; k < rowAt.length; k++) {
      swapEntries(i * stride + k, j * stride + k);
    }
  }

  @Override
  boolean takePivot(int r, double threshold) {
    double size = Math.abs(entry(r, r));
    double most = Math.max(size, largestOffDiagonal(r, r));
    if (!isUsable(most) || size < Math.max(threshold * most, Double.MIN_NORMAL)) {
      return false;
    }
    swap(pivots, r);
    smallestPivot = Math.min(smallestPivot, size);
    inverse[pivots] = 1 / entry(pivots, pivots);
    pivots++;
    return true;
  }

  /** Pairs a row with the complete one to which it is most strongly linked. */
  @Override
  boolean takePair(int r, double threshold) {
    int s = r;
    double corner = 0;
    for (int j = pivots; j < complete; j++) {
      if (j != r && Math.abs(entry(r, j)) > Math.abs(corner)) {
        corner = entry(r, j);
        s = j;
      }
    }
    // The block is corner · [p 1; 1 q], which keeps its determinant from underflowing.
    double p = entry(r, r) / corner;
    double q = entry(s, s) / corner;
    double determinant = p * q - 1;
    if (!(Math.abs(determinant) >= LEAST_DETERMINANT) || Math.abs(corner) < Double.MIN_NORMAL) {
      return false;
    }
    double scale = 1 / (corner * determinant);
    double besideR = largestOffDiagonal(r, s);
    double besideS = largestOffDiagonal(s, r);
    double growth = Math.max(Math.abs(q) * besideR + besideS, besideR + Math.abs(p) * besideS);
    if (!(growth * Math.abs(scale) * threshold <= 1)) {
      return false;
    }
    swap(pivots, r);
    swap(pivots + 1, s == pivots ? r : s);
    double largest = Math.max(1, Math.max(Math.abs(p), Math.abs(q)));
    smallestPivot = Math.min(smallestPivot, 1 / Math.abs(scale * largest));
    inverse[pivots] = q * scale;
    inverse[pivots + 1] = p * scale;
    coupling[pivots] = -scale;
    pivots += 2;
    return true;
  }

  private double entry(int i, int j) {
    return a[Math.min(i, j) * stride + Math.max(i, j)];
  }

  /** The largest entry that is left in a row, but for its diagonal and one more column. */
  private double largestOffDiagonal(int r, int skipped) {
    int row = r * stride;
    double most = largest(row + Math.max(r, skipped) + 1, row + rowAt.length);
    for (int j = pivots; j < Math.max(r, skipped); j++) {
      if (j != r && j != skipped) {
        most = Math.max(most, Math.abs(entry(r, j)));
      }
    }
    return most;
  }

  @Override
  void reduce(int i0, int i1, int k0, int k1) {
    for (int k = k0; k < k1; k++) {
      writeMultipliers(k, i0, i1, a, i0 * stride + k, stride);
    }
    addProduct(i0, i1, i0, k0, k1, true);
  }

  /** Writes a range of row k of -D⁻¹U to places that lie a step apart. */
  private void writeMultipliers(int k, int from, int to, double[] into, int start, int step) {
    int row = k * stride;
    double own = -inverse[k];
    int mate = coupling[k] != 0 ? k + 1 : k > 0 && coupling[k - 1] != 0 ? k - 1 : k;
    if (mate == k) {
      for (int j = from, at = start; j < to; j++, at += step) {
        into[at] = own * a[row + j];
      }
    } else {
      double across = -coupling[Math.min(k, mate)];
      for (int j = from, at = start; j < to; j++, at += step) {
        into[at] = own * a[row + j] + across * a[mate * stride + j];
      }
    }
  }

  @Override
  void store(FrontFactor factor) {
    factor.reset(this, coupling);
    int size = rowAt.length;
    for (int k = 0, at = 0; k < pivots; at += size - k - 1, k++) {
      writeMultipliers(k, k + 1, size, factor.upper, at, 1);
      if (coupling[k] != 0) {
        factor.upper[at] = 0;
      }
    }
  }
}
