package dev.gapzero.batch;

import dev.gapzero.kernel.LinearMap;
import dev.gapzero.kernel.LinearMap.Product;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.TriangularFactors;
import dev.gapzero.linalg.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The factors of a reference point's Jacobian, for solves on the host and as a map for a device.
 * The matrix may have further rows for shared sums, whose right sides are zero.
 */
final class SharedFactors {
  /** A dense product does about so many multiply-adds in the time that a sparse one does one. */
  private static final int DENSE_ADVANTAGE = 3;

  private final TriangularFactors lu;
  private final int size;
  private final int n;

  private SharedFactors(TriangularFactors lu, int n) {
    this.lu = lu;
    this.n = n;
    size = lu.diagonal().length;
  }

  /** Factors A + diag(shift), of which the first n rows are the problem's. Null if singular. */
  static @Nullable SharedFactors of(Pattern pattern, double[] values, double[] shift, int n) {
    double[] full = new double[pattern.withDiagonal().entries()];
    pattern.addDiagonal(values, shift, full);
    TriangularFactors lu = TriangularFactors.of(pattern.withDiagonal(), full, new Work());
    return lu == null ? null : new SharedFactors(lu, n);
  }

  /** Solves in place for many right sides at once: {@code rows[i][k]} is entry i of side k. */
  void solve(double[][] rows) {
    int sides = rows[0].length;
    double[][] y = new double[size][sides];
    for (int k = 0; k < size; k++) {
      int row = lu.rowOrder()[k];
      if (row < n) {
        addTimes(y[k], lu.rowScale()[row], rows[row]);
      }
      for (int e = lu.lowerStart()[k]; e < lu.lowerStart()[k + 1]; e++) {
        addTimes(y[k], -lu.lower()[e], y[lu.lowerColumns()[e]]);
      }
    }
    for (int k = size - 1; k >= 0; k--) {
      for (int e = lu.upperStart()[k]; e < lu.upperStart()[k + 1]; e++) {
        addTimes(y[k], -lu.upper()[e], y[lu.upperColumns()[e]]);
      }
      int column = lu.columnOrder()[k];
      for (int side = 0; side < sides; side++) {
        y[k][side] /= lu.diagonal()[k];
        if (column < n) {
          rows[column][side] = lu.columnScale()[column] * y[k][side];
        }
      }
    }
  }

  private static void addTimes(double[] sum, double factor, double[] term) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * term[k];
    }
  }

  /**
   * The solve on a lane's state, with each entry of the result times a weight.
   *
   * @param first where the right side starts; the result and then rows to work in follow it
   */
  LinearMap asMap(int first, double[] weights) {
    long sparse = lu.lowerStart()[size] + lu.upperStart()[size] + 10L * size;
    return (long) n * n < DENSE_ADVANTAGE * sparse
        ? inverse(first, weights)
        : triangles(first, weights);
  }

  private LinearMap inverse(int first, double[] weights) {
    double[][] rows = new double[n][n];
    for (int i = 0; i < n; i++) {
      rows[i][i] = 1;
    }
    solve(rows);
    double[] entries = new double[n * (n + 1)];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        entries[i * (n + 1) + 1 + j] = weights[i] * rows[i][j];
      }
    }
    return new LinearMap(List.of(Product.of(first + n, n, first, n, entries)));
  }

  /** Step k works in the row of its own unknown, which holds the weighted result in the end. */
  private LinearMap triangles(int first, double[] weights) {
    int[] rowOf = Arrays.stream(lu.columnOrder()).map(column -> first + n + column).toArray();
    double[] scale = new double[size];
    for (int k = 0; k < size; k++) {
      int column = lu.columnOrder()[k];
      scale[k] = lu.columnScale()[column] * (column < n ? weights[column] : 1);
    }
    List<Product> products = new ArrayList<>();
    for (int k = 0; k < size; k++) {
      int row = lu.rowOrder()[k];
      int from = lu.lowerStart()[k];
      int terms = lu.lowerStart()[k + 1] - from;
      int[] sources = new int[terms + (row < n ? 1 : 0)];
      double[] factors = new double[sources.length + 1];
      for (int e = 0; e < terms; e++) {
        sources[e] = rowOf[lu.lowerColumns()[from + e]];
        factors[1 + e] = -lu.lower()[from + e];
      }
      if (row < n) {
        sources[terms] = first + row;
        factors[1 + terms] = lu.rowScale()[row];
      }
      products.add(new Product(new int[] {rowOf[k]}, sources, factors));
    }
    for (int k = size - 1; k >= 0; k--) {
      int from = lu.upperStart()[k];
      int terms = lu.upperStart()[k + 1] - from;
      int[] sources = new int[terms + 1];
      double[] factors = new double[terms + 2];
      sources[0] = rowOf[k];
      factors[1] = scale[k] / lu.diagonal()[k];
      for (int e = 0; e < terms; e++) {
        int later = lu.upperColumns()[from + e];
        sources[1 + e] = rowOf[later];
        factors[2 + e] = -factors[1] * lu.upper()[from + e] / scale[later];
      }
      products.add(new Product(new int[] {rowOf[k]}, sources, factors));
    }
    return new LinearMap(products);
  }
}
