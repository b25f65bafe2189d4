package dev.gapzero.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sparse LU factorisation as plain arrays, for code that makes its own solves. The triangles are
 * strict, in compressed rows and without zeros. To solve Ax = b:
 *
 * <pre>
 * y[k] = rowScale[rowOrder[k]] * b[rowOrder[k]]
 * for k upward:   y[k] -= Σ lower[e] * y[lowerColumns[e]]
 * for k downward: y[k] = (y[k] - Σ upper[e] * y[upperColumns[e]]) / diagonal[k]
 * x[columnOrder[k]] = columnScale[columnOrder[k]] * y[k]
 * </pre>
 */
public record TriangularFactors(
    int[] rowOrder,
    double[] rowScale,
    int[] columnOrder,
    double[] columnScale,
    int[] lowerStart,
    int[] lowerColumns,
    double[] lower,
    int[] upperStart,
    int[] upperColumns,
    double[] upper,
    double[] diagonal) {

  /** Null where {@link Lu#factor(double[])} would be false. */
  public static @Nullable TriangularFactors of(Pattern pattern, double[] values, Work spent) {
    SparseLu lu = new SparseLu(pattern, spent, false);
    if (!lu.factor(values)) {
      return null;
    }
    int n = pattern.size();
    int[] rowOrder = new int[n];
    int[] columnOrder = new int[n];
    double[] diagonal = new double[n];
    int step = 0;
    for (FrontFactor front : lu.factors().factors) {
      for (int k = 0; k < front.pivots; k++, step++) {
        rowOrder[step] = front.rowAt[k];
        columnOrder[step] = front.columnAt[k];
        diagonal[step] = 1 / front.inverse[k];
      }
    }
    int[] rowStep = EliminationTree.inverse(rowOrder);
    int[] columnStep = EliminationTree.inverse(columnOrder);
    Triangle lower = new Triangle(n);
    Triangle upper = new Triangle(n);
    step = 0;
    for (FrontFactor front : lu.factors().factors) {
      for (int k = 0, inLower = 0, inUpper = 0; k < front.pivots; k++, step++) {
        for (int i = k + 1; i < front.rowAt.length; i++) {
          lower.add(rowStep[front.rowAt[i]], step, -front.lower[inLower++]);
        }
        for (int j = k + 1; j < front.columnAt.length; j++) {
          upper.add(step, columnStep[front.columnAt[j]], -front.upper[inUpper++] * diagonal[step]);
        }
      }
    }
    return new TriangularFactors(
        rowOrder,
        lu.matrix.rowScale,
        columnOrder,
        lu.matrix.columnScale,
        lower.sortByRow(),
        lower.columns,
        lower.values,
        upper.sortByRow(),
        upper.columns,
        upper.values,
        diagonal);
  }

  /** Entries in any order of rows. */
  private static final class Triangle {
    private final int size;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];
    private int count;

    Triangle(int size) {
      this.size = size;
    }

    void add(int row, int column, double value) {
      if (count == rows.length) {
        rows = Arrays.copyOf(rows, 2 * count);
        columns = Arrays.copyOf(columns, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      if (value != 0) {
        rows[count] = row;
        columns[count] = column;
        values[count++] = value;
      }
    }

    /** Returns where each row starts. */
    int[] sortByRow() {
      Groups byRow = Groups.of(count, size, e -> rows[e]);
      columns = Arrays.stream(byRow.items()).map(e -> columns[e]).toArray();
      values = Arrays.stream(byRow.items()).mapToDouble(e -> values[e]).toArray();
      return byRow.start();
    }
  }
}
