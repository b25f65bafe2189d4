package dev.gapzero.method.enumeration.existence;

import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalJacobian;
import dev.gapzero.expr.interval.IntervalSum;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.solve.Findings.Region;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Krawczyk's (1969) test that a square system has exactly one root in a box X: for a point m of X
 * and any matrix C, m - C F(m) + (I - C J(X))(X - m) lies in the interior of X.
 */
final class Krawczyk {
  private static final int POLISHING_STEPS = 3;

  /**
   * A root.
   *
   * @param enclosure holds it, and is about as narrow as rounding allows
   * @param solved which of the offered rows make up the square system
   */
  record Root(double[] point, Region enclosure, boolean[] solved) {}

  private final IntervalEvaluator evaluator;
  private final Region box;
  private final int[] rows;
  private final int[] free;
  private final Interval[][] jacobian;

  private Krawczyk(IntervalEvaluator evaluator, Region box, int[] rows, int[] free) {
    this.evaluator = evaluator;
    this.box = box;
    this.rows = rows;
    this.free = free;
    evaluator.evaluate(box.lower(), box.upper());
    jacobian = new Interval[rows.length][];
    Arrays.setAll(jacobian, i -> IntervalJacobian.row(evaluator, rows[i]));
  }

  /**
   * Picks one of the rows for each free unknown, and proves that they have one root in the box,
   * whatever values the other unknowns take in it. Null if that fails.
   */
  static @Nullable Root test(IntervalEvaluator evaluator, Region box, int[] rows, int[] free) {
    Krawczyk test = new Krawczyk(evaluator, box, rows, free);
    boolean[] solved = new boolean[rows.length];
    double[][] inverse = test.invert(solved);
    if (inverse == null) {
      return null;
    }
    Region centre = new Region(box.lower().clone(), box.upper().clone());
    double[] point = Regions.middle(box);
    Interval[] steps = test.newtonSteps(inverse, point, centre);
    for (int polish = 0; polish < POLISHING_STEPS; polish++) {
      double[] before = point.clone();
      for (int k = 0; k < free.length; k++) {
        double next = point[free[k]] - steps[k].middle();
        point[free[k]] = Regions.side(box, free[k]).contains(next) ? next : point[free[k]];
      }
      if (Arrays.equals(point, before)) {
        break;
      }
      steps = test.newtonSteps(inverse, point, centre);
    }
    for (int k = 0; k < free.length; k++) {
      int j = free[k];
      Interval image = test.spread(inverse[k], k, point).minus(steps[k]).plus(point[j]);
      if (!(image.lower() > box.lower()[j] && image.upper() < box.upper()[j])) {
        return null;
      }
      centre.lower()[j] = image.lower();
      centre.upper()[j] = image.upper();
    }
    return new Root(point, centre, solved);
  }

  /**
   * Gauss-Jordan elimination on the midpoint matrix, with the rows scaled alike. There may be more
   * rows than unknowns, and the pivots choose among them, which {@link dev.gapzero.linalg.Lu}
   * cannot do.
   */
  private double @Nullable [][] invert(boolean[] solved) {
    int n = free.length;
    double[][] matrix = new double[rows.length][n + rows.length];
    for (int i = 0; i < rows.length; i++) {
      double largest = Double.MIN_NORMAL;
      for (int k = 0; k < n; k++) {
        Interval entry = jacobian[i][free[k]];
        matrix[i][k] = entry.middle();
        largest = Math.max(largest, entry.magnitude());
      }
      matrix[i][n + i] = 1;
      scale(matrix[i], 1 / largest);
    }
    double[][] pivotRows = new double[n][];
    for (int k = 0; k < n; k++) {
      int best = -1;
      for (int i = 0; i < rows.length; i++) {
        if (!solved[i] && Math.abs(matrix[i][k]) > (best < 0 ? 0 : Math.abs(matrix[best][k]))) {
          best = i;
        }
      }
      if (best < 0) {
        return null;
      }
      solved[best] = true;
      pivotRows[k] = matrix[best];
      eliminate(matrix, best, k);
    }
    Arrays.setAll(pivotRows, k -> Arrays.copyOfRange(pivotRows[k], n, n + rows.length));
    return Arrays.stream(pivotRows).allMatch(Vectors::isFinite) ? pivotRows : null;
  }

  private static void eliminate(double[][] matrix, int pivot, int column) {
    double[] row = matrix[pivot];
    scale(row, 1 / row[column]);
    for (int i = 0; i < matrix.length; i++) {
      double factor = matrix[i][column];
      for (int k = 0; i != pivot && factor != 0 && k < row.length; k++) {
        matrix[i][k] -= factor * row[k];
      }
    }
  }

  private static void scale(double[] row, double factor) {
    for (int k = 0; k < row.length; k++) {
      row[k] *= factor;
    }
  }

  /** Encloses C F(m), using {@code centre} for the box in which the free unknowns are at m. */
  private Interval[] newtonSteps(double[][] inverse, double[] point, Region centre) {
    for (int j : free) {
      centre.lower()[j] = point[j];
      centre.upper()[j] = point[j];
    }
    evaluator.evaluate(centre.lower(), centre.upper());
    Interval[] steps = new Interval[free.length];
    for (int k = 0; k < steps.length; k++) {
      IntervalSum step = new IntervalSum();
      for (int i = 0; i < rows.length; i++) {
        step.add(inverse[k][i], evaluator.range(rows[i]));
      }
      steps[k] = step.total();
    }
    return steps;
  }

  /** Encloses entry k of (I - C J(X))(X - m). */
  private Interval spread(double[] weights, int k, double[] point) {
    IntervalSum sum = new IntervalSum();
    for (int column = 0; column < free.length; column++) {
      int j = free[column];
      IntervalSum entry = new IntervalSum().add(column == k ? 1 : 0, Interval.ONE);
      for (int i = 0; i < rows.length; i++) {
        if (weights[i] != 0 && (jacobian[i][j].lower() != 0 || jacobian[i][j].upper() != 0)) {
          entry.add(-weights[i], jacobian[i][j]);
        }
      }
      sum.add(entry.total(), Regions.side(box, j).plus(-point[j]));
    }
    return sum.total();
  }
}
