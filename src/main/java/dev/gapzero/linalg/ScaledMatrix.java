package dev.gapzero.linalg;

import java.util.Arrays;

/**
 * The matrix that is factored: R (A + diag(shift)) C, without the lines that are left out. The
 * diagonal scales R and C make the sizes in each row and column sum to about one (Sinkhorn and
 * Knopp, 1967), so that units do not choose the pivots. Sums, unlike largest entries, also scale
 * down a full column, which gathers a term from every pivot. A {@link Scaling} differs in that it
 * sets the units of a whole search.
 */
final class ScaledMatrix {
  private static final int MOST_SWEEPS = 8;

  /** Scales that a sweep changes by less than this factor are good enough. */
  private static final double SETTLED = 4;

  /** Entries across the diagonal that differ by this share are equal but for rounding. */
  private static final double ROUNDING = 3e-14;

  private static final long EXPONENT = 0x7ff0_0000_0000_0000L;

  final Pattern pattern;

  /** In the pattern's order, with zeros on the diagonal and in lines that are left out. */
  final double[] offDiagonal;

  final double[] diagonal;

  /** Zero for a line that is left out. */
  final double[] rowScale;

  final double[] columnScale;
  private final double[] sums;

  ScaledMatrix(Pattern pattern) {
    this.pattern = pattern;
    int n = pattern.size();
    offDiagonal = new double[pattern.entries()];
    diagonal = new double[n];
    rowScale = new double[n];
    columnScale = new double[n];
    sums = new double[n];
  }

  boolean isKept(int line) {
    return columnScale[line] != 0;
  }

  /** Copies a matrix, which is then to be balanced in one of the two ways. */
  void load(double[] values, double[] shift) {
    int[] start = pattern.rowStart;
    int[] columns = pattern.columns;
    for (int i = 0; i < diagonal.length; i++) {
      boolean kept = shift[i] != Lu.LEFT_OUT;
      double own = shift[i];
      for (int k = start[i]; k < start[i + 1]; k++) {
        int j = columns[k];
        offDiagonal[k] = kept && j != i && shift[j] != Lu.LEFT_OUT ? values[k] : 0;
        if (j == i) {
          own += values[k];
        }
      }
      diagonal[i] = kept ? own : 0;
      columnScale[i] = kept ? 1 : 0;
    }
  }

  /** Scales rows and columns in turn; false if one of them is empty or not finite. */
  boolean balance() {
    int[] start = pattern.rowStart;
    int[] columns = pattern.columns;
    boolean settled = false;
    for (int sweep = 0; sweep < MOST_SWEEPS && !settled; sweep++) {
      Arrays.fill(sums, 0);
      for (int i = 0; i < sums.length; i++) {
        double scale = isKept(i) ? 1 / rowSum(i) : 0;
        rowScale[i] = scale;
        sums[i] += scale * Math.abs(diagonal[i]);
        for (int k = start[i]; k < start[i + 1]; k++) {
          sums[columns[k]] += scale * Math.abs(offDiagonal[k]);
        }
      }
      settled = true;
      for (int j = 0; j < sums.length; j++) {
        if (isKept(j)) {
          if (!isNormal(sums[j]) || !isNormal(rowScale[j])) {
            return false;
          }
          settled &= isNearOne(sums[j] * columnScale[j]);
          columnScale[j] = 1 / sums[j];
        }
      }
    }
    for (int i = 0; i < sums.length; i++) {
      rowScale[i] = powerOfTwo(rowScale[i]);
      columnScale[i] = powerOfTwo(columnScale[i]);
    }
    applyScales();
    return true;
  }

  /**
   * Scales the matrix so that it is symmetric and balanced, if some factors for its rows make it
   * symmetric. They do for the conditions of any optimisation problem, whatever the signs and units
   * of its rows. If there are none, the matrix stays as it was loaded.
   */
  boolean balanceSymmetrically() {
    if (!findSymmetrizingFactors()) {
      return false;
    }
    // With S the factors, the scales of the symmetric SA are C on both sides, and R = CS.
    for (int i = 0; i < sums.length; i++) {
      columnScale[i] = isKept(i) ? 1 / Math.sqrt(Math.abs(rowScale[i])) : 0;
    }
    boolean settled = false;
    for (int sweep = 0; sweep < MOST_SWEEPS && !settled; sweep++) {
      settled = true;
      for (int i = 0; i < sums.length; i++) {
        sums[i] = isKept(i) ? Math.abs(rowScale[i]) * columnScale[i] * rowSum(i) : 1;
        settled &= isNearOne(sums[i]);
        if (!isNormal(sums[i])) {
          Arrays.setAll(columnScale, j -> isKept(j) ? 1 : 0);
          return false;
        }
      }
      for (int i = 0; i < sums.length; i++) {
        columnScale[i] /= Math.sqrt(sums[i]);
      }
    }
    for (int i = 0; i < sums.length; i++) {
      columnScale[i] = powerOfTwo(columnScale[i]);
      rowScale[i] *= columnScale[i];
    }
    applyScales();
    int[] mirror = pattern.mirror();
    for (int k = 0; k < mirror.length; k++) {
      // Scaling may have made one of two tiny entries underflow.
      if (offDiagonal[k] != 0 && offDiagonal[mirror[k]] == 0) {
        offDiagonal[k] = 0;
      }
    }
    return true;
  }

  /** Each link of a breadth-first search fixes a row's factor, and every other link must agree. */
  private boolean findSymmetrizingFactors() {
    int[] mirror = pattern.mirror();
    int[] queue = new int[sums.length];
    Arrays.fill(rowScale, 0);
    for (int root = 0, head = 0, tail = 0; root < queue.length; root++) {
      if (isKept(root) && rowScale[root] == 0) {
        rowScale[root] = 1;
        queue[tail++] = root;
      }
      for (; head < tail; head++) {
        int i = queue[head];
        for (int k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
          if (offDiagonal[k] != 0) {
            int j = pattern.columns[k];
            double here = rowScale[i] * offDiagonal[k];
            double across = mirror[k] < 0 ? 0 : offDiagonal[mirror[k]];
            if (rowScale[j] == 0) {
              rowScale[j] = here / across;
              queue[tail++] = j;
            }
            if (!(Math.abs(here - rowScale[j] * across) <= ROUNDING * Math.abs(here))
                || !isNormal(Math.abs(here))) {
              return false;
            }
          }
        }
      }
    }
    return true;
  }

  private double rowSum(int i) {
    double sum = Math.abs(diagonal[i]) * columnScale[i];
    for (int k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
      sum += Math.abs(offDiagonal[k]) * columnScale[pattern.columns[k]];
    }
    return sum;
  }

  private void applyScales() {
    for (int i = 0; i < diagonal.length; i++) {
      double scale = rowScale[i];
      diagonal[i] = diagonal[i] * scale * columnScale[i];
      for (int k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
        offDiagonal[k] = offDiagonal[k] * scale * columnScale[pattern.columns[k]];
      }
    }
  }

  private static boolean isNormal(double size) {
    return size >= Double.MIN_NORMAL && size <= 1 / Double.MIN_NORMAL;
  }

  private static boolean isNearOne(double size) {
    return size < SETTLED && size > 1 / SETTLED;
  }

  /** Rounds down to a scale that causes no rounding error. */
  private static double powerOfTwo(double scale) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(scale) & EXPONENT);
  }

  /** Writes b - Mx, and for each entry the sum of the sizes of its terms. */
  void residual(double[] b, double[] x, double[] residual, double[] sizes) {
    for (int i = 0; i < diagonal.length; i++) {
      double term = diagonal[i] * x[i];
      residual[i] = b[i] - term;
      sizes[i] = Math.abs(b[i]) + Math.abs(term);
    }
    int[] into = pattern.rowOf;
    int[] from = pattern.columns;
    for (int k = 0; k < offDiagonal.length; k++) {
      double term = offDiagonal[k] * x[from[k]];
      residual[into[k]] -= term;
      sizes[into[k]] += Math.abs(term);
    }
  }
}
