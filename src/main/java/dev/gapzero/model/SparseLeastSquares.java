package dev.gapzero.model;

import dev.gapzero.linalg.Vectors;
import java.util.Arrays;

/**
 * Linear equations u[i] + p·u[j] + q·u[k] = r, solved roughly in the sense of least squares by
 * conjugate gradients on the normal equations. What they leave open stays near its first estimate.
 * {@code linalg.LeastSquares} differs in that it factors a square matrix and solves exactly.
 */
final class SparseLeastSquares {
  private static final int MOST_ITERATIONS = 200;

  /** The root mean square of the scaled gradient at which the iteration stops. */
  private static final double ACCURACY = 1e-3;

  private int[] columns = new int[48];
  private double[] entries = new double[48];
  private double[] rightSides = new double[16];
  private int rows;

  void add(int i, int j, double p, int k, double q, double r) {
    if (rows == rightSides.length) {
      columns = Arrays.copyOf(columns, 6 * rows);
      entries = Arrays.copyOf(entries, 6 * rows);
      rightSides = Arrays.copyOf(rightSides, 2 * rows);
    }
    int at = 3 * rows;
    columns[at] = i;
    entries[at] = 1;
    columns[at + 1] = j;
    entries[at + 1] = p;
    columns[at + 2] = k;
    entries[at + 2] = q;
    rightSides[rows++] = r;
  }

  /** Replaces an estimate by the solution. */
  void improve(double[] u) {
    double[] diagonal = new double[u.length];
    for (int k = 0; k < 3 * rows; k++) {
      diagonal[columns[k]] += entries[k] * entries[k];
    }
    double[] gradient = new double[u.length];
    normalProduct(u, 1, gradient);
    double[] direction = new double[u.length];
    double[] product = new double[u.length];
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double squares = 0;
      for (int i = 0; i < u.length; i++) {
        squares += diagonal[i] > 0 ? gradient[i] * gradient[i] / diagonal[i] : 0;
      }
      if (!(squares > ACCURACY * ACCURACY * u.length)) {
        return;
      }
      for (int i = 0; i < u.length; i++) {
        direction[i] =
            diagonal[i] > 0 ? squares / previous * direction[i] - gradient[i] / diagonal[i] : 0;
      }
      normalProduct(direction, 0, product);
      double length = squares / Vectors.dot(direction, product);
      for (int i = 0; i < u.length; i++) {
        u[i] += length * direction[i];
        gradient[i] += length * product[i];
      }
      previous = squares;
    }
  }

  /** Aᵀ(Au − share · r). */
  private void normalProduct(double[] u, double share, double[] result) {
    Arrays.fill(result, 0);
    for (int row = 0; row < rows; row++) {
      double residual = -share * rightSides[row];
      for (int k = 3 * row; k < 3 * row + 3; k++) {
        residual += entries[k] * u[columns[k]];
      }
      for (int k = 3 * row; k < 3 * row + 3; k++) {
        result[columns[k]] += entries[k] * residual;
      }
    }
  }
}
