package dev.gapzero.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds fronts, for one thread, from the matrix's entries and from what their children left. A
 * front gets only the lines that hold something, so rows that are left out cost nothing.
 */
final class FrontAssembler {
  /** Arrays of up to 2 to this power are used again, since they are still in the cache. */
  private static final int LARGEST_CLASS = 20;

  private static final int SPARES_OF_A_CLASS = 6;
  private static final int ABSENT = -1;
  private static final int NEEDED = -2;

  private final ScaledMatrix matrix;
  private final FrontTree tree;
  private final Work work;

  /** By front, until its parent has taken over what it left. All threads share this array. */
  private final @Nullable Front[] waiting;

  private final IndexList rows;
  private final IndexList columns;
  private final int[] targets;
  private final double[][][] spare = new double[LARGEST_CLASS + 1][SPARES_OF_A_CLASS][];
  private final int[] spares = new int[LARGEST_CLASS + 1];
  private int complete;

  /** The rows, or the columns, of the front being assembled, and the place of each in it. */
  private static final class IndexList {
    final int[] at;
    final int[] place;
    int count;

    IndexList(int n) {
      at = new int[n];
      place = new int[n];
      Arrays.fill(place, ABSENT);
    }

    void append(int line) {
      place[line] = count;
      at[count++] = line;
    }

    void need(int line) {
      if (place[line] == ABSENT) {
        place[line] = NEEDED;
      }
    }

    void needAll(int[] lines, int from) {
      for (int k = from; k < lines.length; k++) {
        need(lines[k]);
      }
    }

    void appendNeeded(int[] candidates) {
      for (int line : candidates) {
        if (place[line] == NEEDED) {
          append(line);
        }
      }
    }

    void clear() {
      while (count > 0) {
        place[at[--count]] = ABSENT;
      }
    }
  }

  FrontAssembler(ScaledMatrix matrix, FrontTree tree, @Nullable Front[] waiting, Work work) {
    this.matrix = matrix;
    this.tree = tree;
    this.waiting = waiting;
    this.work = work;
    int n = matrix.pattern.size();
    rows = new IndexList(n);
    columns = new IndexList(n);
    targets = new int[n];
  }

  /**
   * Lists a front's lines: those that its children delayed, its own, and then those that it
   * updates. So each child's lines keep their order, and its upper triangle stays one.
   *
   * @return the front's predicted {@link Work}, or zero if it is empty
   */
  double layOut(int f) {
    rows.clear();
    columns.clear();
    Groups children = tree.children;
    for (int k = children.start()[f]; k < children.start()[f + 1]; k++) {
      Front child = waiting[children.items()[k]];
      if (child != null) {
        for (int r = child.pivots; r < child.complete; r++) {
          rows.append(child.rowAt[r]);
          columns.append(child.columnAt[r]);
        }
        rows.needAll(child.rowAt, child.complete);
        columns.needAll(child.columnAt, child.complete);
      }
    }
    for (int k = tree.unknowns.start()[f]; k < tree.unknowns.start()[f + 1]; k++) {
      int i = tree.unknowns.items()[k];
      if (matrix.isKept(i)) {
        rows.append(i);
        columns.append(i);
      }
    }
    complete = rows.count;
    for (int k = tree.entries.start()[f]; k < tree.entries.start()[f + 1]; k++) {
      int entry = tree.entries.items()[k];
      if (matrix.offDiagonal[entry] != 0) {
        rows.need(matrix.pattern.rowOf[entry]);
        columns.need(matrix.pattern.columns[entry]);
      }
    }
    rows.appendNeeded(tree.boundary[f]);
    columns.appendNeeded(tree.boundary[f]);
    return rows.count == 0 && columns.count == 0
        ? 0
        : Front.cost(complete, rows.count - complete, columns.count - complete);
  }

  /** Sums the front that was laid out last, and frees its children. */
  Front assemble(int f, boolean symmetric) {
    int stride = Front.stride(columns.count);
    double[] a = zeros(rows.count, stride, symmetric);
    int[] rowAt = Arrays.copyOf(rows.at, rows.count);
    Front front =
        symmetric
            ? new SymmetricFront(rowAt, complete, a, work)
            : new UnsymmetricFront(
                rowAt, Arrays.copyOf(columns.at, columns.count), complete, a, work);
    for (int k = tree.unknowns.start()[f]; k < tree.unknowns.start()[f + 1]; k++) {
      int i = tree.unknowns.items()[k];
      if (matrix.isKept(i)) {
        a[rows.place[i] * stride + columns.place[i]] = matrix.diagonal[i];
      }
    }
    for (int k = tree.entries.start()[f]; k < tree.entries.start()[f + 1]; k++) {
      int entry = tree.entries.items()[k];
      double value = matrix.offDiagonal[entry];
      if (value != 0) {
        int row = rows.place[matrix.pattern.rowOf[entry]];
        a[row * stride + columns.place[matrix.pattern.columns[entry]]] += value;
      }
    }
    for (int k = tree.children.start()[f]; k < tree.children.start()[f + 1]; k++) {
      Front child = waiting[tree.children.items()[k]];
      if (child != null) {
        addRemainder(child, a, stride, symmetric);
        waiting[tree.children.items()[k]] = null;
        release(child.a);
      }
    }
    return front;
  }

  private void addRemainder(Front child, double[] a, int stride, boolean symmetric) {
    int end = child.columnAt.length;
    for (int j = child.pivots; j < end; j++) {
      targets[j] = columns.place[child.columnAt[j]];
    }
    for (int r = child.pivots; r < child.rowAt.length; r++) {
      int into = rows.place[child.rowAt[r]] * stride;
      addRow(child.a, r * child.stride, symmetric ? r : child.pivots, end, a, into);
    }
  }

  private void addRow(double[] source, int row, int from, int to, double[] a, int into) {
    for (int j = from; j < to; j++) {
      a[into + targets[j]] += source[row + j];
    }
  }

  private double[] zeros(int height, int stride, boolean upperOnly) {
    long size = Math.max(1, (long) height * stride);
    int sizeClass = Long.SIZE - Long.numberOfLeadingZeros(size - 1);
    if (size > Integer.MAX_VALUE - Long.SIZE) {
      throw new OutOfMemoryError("a factorisation needs a dense block of " + height + " rows");
    }
    if (sizeClass > LARGEST_CLASS) {
      return new double[(int) size];
    }
    if (spares[sizeClass] == 0) {
      return new double[1 << sizeClass];
    }
    double[] array = spare[sizeClass][--spares[sizeClass]];
    if (upperOnly && height > 64) {
      for (int i = 0; i < height; i++) {
        Arrays.fill(array, i * stride + i, (i + 1) * stride, 0);
      }
    } else {
      Arrays.fill(array, 0, (int) size, 0);
    }
    return array;
  }

  void release(double[] array) {
    int sizeClass = Integer.SIZE - Integer.numberOfLeadingZeros(array.length - 1);
    if (sizeClass <= LARGEST_CLASS && spares[sizeClass] < SPARES_OF_A_CLASS) {
      spare[sizeClass][spares[sizeClass]++] = array;
    }
  }
}
