package dev.gapzero.linalg;

import static dev.gapzero.base.Processor.fma;

import org.jspecify.annotations.Nullable;

/**
 * What one front adds to A = LDU, where L and U have unit diagonals. For each pivot it holds the
 * rest of its row of U and of its column of L, negated and packed. Its arrays serve one
 * factorisation after another.
 */
final class FrontFactor {
  private static final int[] NO_LINES = {};
  private static final double[] EMPTY = {};

  int pivots;
  double[] upper = EMPTY;

  /** The same array as {@link #upper} if the matrix is symmetric. */
  double[] lower = EMPTY;

  int[] rowAt = NO_LINES;
  int[] columnAt = NO_LINES;

  /** The diagonal of D⁻¹, and for a symmetric matrix the entries next to it. */
  double[] inverse = EMPTY;

  private double @Nullable [] coupling;

  /** Takes a front's lines and pivots, and makes room for its factors. */
  void reset(Front front, double @Nullable [] symmetricCoupling) {
    pivots = front.pivots;
    rowAt = front.rowAt;
    columnAt = front.columnAt;
    inverse = front.inverse;
    lower = coupling == null ? lower : EMPTY;
    coupling = symmetricCoupling;
    upper = withRoom(upper, packedSize(columnAt));
    lower = coupling == null ? withRoom(lower, packedSize(rowAt)) : upper;
  }

  private static double[] withRoom(double[] array, int size) {
    return array.length >= size ? array : new double[size];
  }

  private int packedSize(int[] lines) {
    return (int) (pivots * (2L * lines.length - pivots - 1) / 2);
  }

  /** The entries of L and U that a solve reads. */
  long entries() {
    return (long) packedSize(rowAt) + packedSize(columnAt) + pivots;
  }

  /** Applies this front's part of L⁻¹ to b. */
  void forward(double[] b, double[] local) {
    int size = rowAt.length;
    for (int i = 0; i < size; i++) {
      local[i] = b[rowAt[i]];
    }
    int k = 0;
    int at = -1; // Entry i of column k is at this place plus i.
    for (; k + 1 < pivots; k += 2) {
      int next = at + size - k - 2;
      double first = local[k];
      double second = fma(first, lower[at + k + 1], local[k + 1]);
      local[k + 1] = second;
      if (first != 0 || second != 0) {
        for (int i = k + 2; i < size; i++) {
          local[i] = fma(second, lower[next + i], fma(first, lower[at + i], local[i]));
        }
      }
      at = next + size - k - 3;
    }
    if (k < pivots) {
      double last = local[k];
      for (int i = k + 1; i < size; i++) {
        local[i] = fma(last, lower[at + i], local[i]);
      }
    }
    for (int i = 0; i < size; i++) {
      b[rowAt[i]] = local[i];
    }
  }

  /** Finds this front's entries of x, given the forward result and those of all later fronts. */
  void backward(double[] b, double[] x, double[] local) {
    int size = columnAt.length;
    for (int j = pivots; j < size; j++) {
      local[j] = x[columnAt[j]];
    }
    for (int k = 0; k < pivots; k++) {
      local[k] = inverse[k] * b[rowAt[k]];
    }
    for (int k = 0; coupling != null && k + 1 < pivots; k++) {
      if (coupling[k] != 0) {
        local[k] += coupling[k] * b[rowAt[k + 1]];
        local[k + 1] += coupling[k] * b[rowAt[k]];
      }
    }
    for (int k = pivots - 1, end = packedSize(columnAt); k >= 0; end -= size - k - 1, k--) {
      local[k] += dot(upper, end - size, local, k + 1, size);
      x[columnAt[k]] = local[k];
    }
  }

  /** Four sums at a time, since each addition waits for the one before. */
  private static double dot(double[] factor, int offset, double[] x, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int j = from;
    for (; j < to - 3; j += 4) {
      a = fma(factor[offset + j], x[j], a);
      b = fma(factor[offset + j + 1], x[j + 1], b);
      c = fma(factor[offset + j + 2], x[j + 2], c);
      d = fma(factor[offset + j + 3], x[j + 3], d);
    }
    for (; j < to; j++) {
      a = fma(factor[offset + j], x[j], a);
    }
    return (a + b) + (c + d);
  }
}
