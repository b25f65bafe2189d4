package dev.gapzero.linalg;

import dev.gapzero.base.Processor;

/**
 * A front of an LU factorisation. It has only the rows and the columns that hold something, so it
 * need not be square (Amestoy and Puglisi, 2002). A row's pivot is its largest entry in a complete
 * column.
 */
final class UnsymmetricFront extends Front {
  UnsymmetricFront(int[] rowAt, int[] columnAt, int complete, double[] a, Work work) {
    super(rowAt, columnAt, complete, a, work);
  }

  @Override
  void swap(int one, int other) {
    if (one != other) {
      swapLabels(rowAt, one, other);
      for (int j = 0; j < columnAt.length; j++) {
        swapEntries(one * stride + j, other * stride + j);
      }
    }
  }

  @Override
  boolean takePivot(int r, double threshold) {
    int row = r * stride;
    double size = largest(row + pivots, row + complete);
    double most = Math.max(size, largest(row + complete, row + columnAt.length));
    if (!isUsable(most) || size < Math.max(threshold * most, Double.MIN_NORMAL)) {
      return false;
    }
    int column = pivots;
    while (Math.abs(a[row + column]) != size) {
      column++;
    }
    swap(pivots, r);
    if (column != pivots) {
      swapLabels(columnAt, column, pivots);
      for (int i = 0; i < rowAt.length; i++) {
        swapEntries(i * stride + column, i * stride + pivots);
      }
    }
    smallestPivot = Math.min(smallestPivot, size);
    inverse[pivots] = 1 / a[pivots * stride + pivots];
    pivots++;
    return true;
  }

  /** Pivots off the diagonal do what a block pivot would. */
  @Override
  boolean takePair(int row, double threshold) {
    return false;
  }

  @Override
  void reduce(int i0, int i1, int k0, int k1) {
    for (int from = k0; from < k1; from += BlockProduct.LANES) {
      int to = Math.min(k1, from + BlockProduct.LANES);
      if (from > k0) {
        ProductChoice.fastest().add(a, stride, i0, i1, from, to, k0, from, false);
      }
      findMultipliers(i0, i1, from, to);
    }
    addProduct(i0, i1, k1, k0, k1, false);
  }

  private void findMultipliers(int i0, int i1, int k0, int k1) {
    for (int k = k0; k < k1; k++) {
      int pivotRow = k * stride;
      double scale = -inverse[k];
      for (int i = i0, row = i0 * stride; i < i1; i++, row += stride) {
        if (a[row + k] != 0) {
          double factor = a[row + k] * scale;
          a[row + k] = factor;
          for (int j = k + 1; j < k1; j++) {
            a[row + j] = Processor.fma(factor, a[pivotRow + j], a[row + j]);
          }
        }
      }
    }
  }

  @Override
  void store(FrontFactor factor) {
    factor.reset(this, null);
    double[] upper = factor.upper;
    double[] lower = factor.lower;
    for (int k = 0, inUpper = 0, inLower = 0; k < pivots; k++) {
      double scale = -inverse[k];
      for (int j = k + 1; j < columnAt.length; j++) {
        upper[inUpper++] = scale * a[k * stride + j];
      }
      for (int i = k + 1; i < rowAt.length; i++) {
        lower[inLower++] = a[i * stride + k];
      }
    }
  }
}
