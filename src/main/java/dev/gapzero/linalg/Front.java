package dev.gapzero.linalg;

import dev.gapzero.base.Workers;

/**
 * A dense block of a sparse factorisation, stored by rows. Its leading rows and columns are
 * complete, so they may hold pivots. What is left after elimination, complete but unused lines
 * included, goes to the parent front.
 *
 * <p>Elimination halves the complete rows recursively (Toledo, 1997), so that nearly all its
 * arithmetic is in {@link BlockProduct}. Multipliers are kept left of the diagonal, negated.
 */
abstract sealed class Front permits SymmetricFront, UnsymmetricFront {
  /** A pivot of this share of its row's largest entry is stable enough to need no refinement. */
  static final double STABLE = 0.01;

  private static final double WEAKENING = 0.02;
  private static final double WEAKEST = 1e-13;

  /** The {@link Work} of a front, of each of its entries, of each that is kept, and of a term. */
  private static final double PER_FRONT = 400;

  private static final double PER_ENTRY = 0.8;
  private static final double PER_FACTOR_ENTRY = 2;
  private static final double PER_MULTIPLY_ADD = 0.08;

  /** So many rows are eliminated one by one. */
  private static final int PANEL = 4;

  /** A block of so many rows and pivots stays in the cache. */
  private static final int BLOCK_ROWS = 48;

  private static final int BLOCK_DEPTH = 96;

  /** Narrower fronts are not padded for vectors. */
  private static final int NARROW = 16;

  /** The multiply-adds that are worth waking a thread, and asking about the time. */
  private static final double LARGE_UPDATE = 2e6;

  /** The matrix's row and column that each row and column here stands for. */
  final int[] rowAt;

  final int[] columnAt;
  final int complete;
  final int stride;
  final double[] a;

  /** The reciprocal of each pivot. */
  final double[] inverse;

  int pivots;
  double smallestPivot = Double.POSITIVE_INFINITY;

  /** Whether some pivot was less than {@link #STABLE}. */
  boolean hasWeakPivot;

  /** Set once a row proves the matrix singular, or the time is up. */
  boolean failed;

  private final Work work;
  private int threads = 1;

  Front(int[] rowAt, int[] columnAt, int complete, double[] a, Work work) {
    this.rowAt = rowAt;
    this.columnAt = columnAt;
    this.complete = complete;
    this.a = a;
    this.work = work;
    stride = stride(columnAt.length);
    inverse = new double[complete];
  }

  /**
   * Leaves room for a last vector that overhangs the row. An odd number of cache lines keeps the
   * rows from competing for the same places in the cache.
   */
  static int stride(int columns) {
    int lanes = BlockProduct.LANES;
    return columns < NARROW ? columns : ((columns + 2 * lanes - 2) / lanes | 1) * lanes;
  }

  /** The predicted {@link Work} of a square front, with a few solves. */
  static double cost(int pivots, int boundary) {
    return cost(pivots, boundary, boundary);
  }

  static double cost(double pivots, double rowsBelow, double columnsBeyond) {
    double rest = rowsBelow * columnsBeyond;
    double kept = pivots * (pivots + rowsBelow + columnsBeyond);
    double terms = pivots * (rest + pivots * (pivots / 3 + (rowsBelow + columnsBeyond) / 2));
    return PER_FRONT
        + PER_ENTRY * (rest + kept)
        + PER_FACTOR_ENTRY * kept
        + PER_MULTIPLY_ADD * terms;
  }

  /**
   * Takes every stable pivot. If that would delay more rows than allowed, it takes weaker pivots
   * too, the strongest first.
   */
  final void eliminate(double allowedDelays, int threads) {
    this.threads = threads;
    takePivots(STABLE);
    int stable = pivots;
    for (double threshold = STABLE * WEAKENING;
        complete - pivots > allowedDelays && threshold > WEAKEST;
        threshold *= WEAKENING) {
      takePivots(threshold);
    }
    hasWeakPivot = pivots > stable;
    update(complete, rowAt.length, 0);
  }

  private void takePivots(double threshold) {
    eliminateRows(pivots, complete, threshold);
    // Each pivot changes the rows that were rejected before it.
    for (int before = -1; before < pivots && pivots < complete && !failed; ) {
      before = pivots;
      for (int r = pivots; r < complete && !failed; r = Math.max(r + 1, pivots)) {
        int first = pivots;
        if (takePivot(r, threshold) || takePair(r, threshold)) {
          update(pivots, complete, first);
        }
      }
    }
  }

  /**
   * Tries the rows from one up to another. All rows before the end are up to date, before and
   * after. Those between the pivots and the start have been tried and rejected.
   */
  private void eliminateRows(int from, int to, double threshold) {
    int first = pivots;
    if (to - from > PANEL) {
      int middle = from + (to - from + PANEL) / (2 * PANEL) * PANEL;
      eliminateRows(from, middle, threshold);
      update(middle, to, first);
      if (!failed) {
        eliminateRows(middle, to, threshold);
      }
      return;
    }
    int end = first + to - from;
    for (int k = 0; k < Math.min(to - from, from - first); k++) {
      swap(first + k, to - 1 - k);
    }
    for (int r = first; r < end && !failed; r++) {
      if (takePivot(r, threshold)) {
        reduce(pivots, end, pivots - 1, pivots);
      }
    }
    update(end, to, first);
  }

  /** Subtracts the pivot rows from the given one onward from a range of rows. */
  final void update(int from, int to, int firstPivot) {
    int last = pivots;
    if (from == to || firstPivot == last || failed) {
      return;
    }
    double size = (double) (to - from) * (last - firstPivot) * (columnAt.length - firstPivot);
    if (size < LARGE_UPDATE) {
      for (int i = from; i < to; i += BLOCK_ROWS) {
        reduce(i, Math.min(to, i + BLOCK_ROWS), firstPivot, last);
      }
      return;
    }
    int rows = to - from < 2 * BLOCK_ROWS ? BLOCK_ROWS / 3 : BLOCK_ROWS;
    Workers.shared(threads)
        .forEach(
            (to - from + rows - 1) / rows,
            (worker, block) -> {
              if (work.isOutOfTime()) {
                failed = true;
              } else {
                int i = from + block * rows;
                reduce(i, Math.min(to, i + rows), firstPivot, last);
              }
            });
  }

  /** The block product for the columns from one to the end of the row. */
  final void addProduct(int i0, int i1, int j0, int k0, int k1, boolean upper) {
    int columns = columnAt.length;
    BlockProduct product = columns < NARROW ? PlainProduct.INSTANCE : ProductChoice.fastest();
    int overhang = product instanceof PlainProduct ? 0 : (j0 - columns) & (BlockProduct.LANES - 1);
    for (int k = k0; k < k1; k += BLOCK_DEPTH) {
      int depth = Math.min(BLOCK_DEPTH, k1 - k);
      product.add(a, stride, i0, i1, j0, columns + overhang, k, k + depth, upper);
    }
  }

  /** The largest size among some entries of the array; NaN if one of them is. */
  final double largest(int from, int to) {
    long most = 0;
    for (int at = from; at < to; at++) {
      long bits = Double.doubleToRawLongBits(a[at]) & Long.MAX_VALUE;
      most = bits > most ? bits : most;
    }
    return Double.longBitsToDouble(most);
  }

  /** Whether a row with this largest entry can hold a pivot; the front has failed otherwise. */
  final boolean isUsable(double largest) {
    failed |= !(largest >= Double.MIN_NORMAL && largest <= Double.MAX_VALUE);
    return !failed;
  }

  final void swapEntries(int one, int other) {
    double moved = a[one];
    a[one] = a[other];
    a[other] = moved;
  }

  static void swapLabels(int[] labels, int one, int other) {
    int moved = labels[one];
    labels[one] = labels[other];
    labels[other] = moved;
  }

  /** Exchanges two complete rows that are up to date and hold no pivot. */
  abstract void swap(int one, int other);

  /** Makes a row the next pivot row, if it has a pivot that passes the threshold. */
  abstract boolean takePivot(int row, double threshold);

  /** The same for a 2 × 2 pivot, when all complete rows are up to date. */
  abstract boolean takePair(int row, double threshold);

  /** Subtracts the pivot rows from k0 up to k1 from the rows from i0 up to i1. */
  abstract void reduce(int i0, int i1, int k0, int k1);

  /** Copies the pivots' rows and columns out. */
  abstract void store(FrontFactor factor);
}
