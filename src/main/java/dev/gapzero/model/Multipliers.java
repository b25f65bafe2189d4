package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.linalg.SparsePolyhedron;
import dev.gapzero.linalg.Vectors;
import java.util.Arrays;

/** Finds the multipliers that belong to a point. */
@Internal
public final class Multipliers {
  /** In arithmetic operations. Up to about 400 unknowns, this allows an exact answer. */
  private static final long WORK = 100_000_000;

  private Multipliers() {}

  /**
   * The unknowns, followed by the multipliers of the projection of x - F on the linearised set.
   * They meet the KKT conditions if x is a solution, and nearly so if it is near one. They are zero
   * where F or a constraint is undefined. The rest is as for {@link Problem#kktPoint}.
   *
   * @param x within the bounds
   */
  public static double[] append(Problem problem, double[] x) {
    Structure structure = problem.structure();
    int m = structure.constraints().size();
    if (m == 0) {
      return problem.kktPoint(x);
    }
    ConstraintRows rows = ConstraintRows.of(structure);
    double[] values = new Interpreter(rows.tape(), problem.parameters()).evaluate(x);
    double[] map = problem.mapInterpreter().evaluate(x);
    if (!(Vectors.isFinite(values) && Vectors.isFinite(map))) {
      return problem.kktPoint(x);
    }
    // The metric is F's typical slope, so that the model's units do not matter.
    TypicalSizes sizes = TypicalSizes.of(problem);
    int n = x.length;
    double[] units = new double[n];
    double largestProduct = 0;
    for (int i = 0; i < n; i++) {
      double size = Math.max(Math.abs(x[i]), sizes.ofVariable(i));
      double rowSize = Math.max(Math.abs(map[i]), sizes.of(structure.map().get(i)));
      units[i] = size / rowSize;
      largestProduct = Math.max(largestProduct, size * rowSize);
    }
    double[] lower = new double[n];
    double[] upper = new double[n];
    double[] target = new double[n];
    for (int i = 0; i < n; i++) {
      units[i] = Math.sqrt(units[i] * largestProduct);
      lower[i] = (problem.lower()[i] - x[i]) / units[i];
      upper[i] = (problem.upper()[i] - x[i]) / units[i];
      target[i] = -map[i] * units[i] / largestProduct;
    }
    int[] rowStart = rows.gradients().rowStart();
    int[] columns = rows.gradients().columns();
    double[] entries = new double[columns.length];
    Arrays.setAll(entries, k -> values[m + k] * units[columns[k]]);
    double[] rowSizes = new double[m];
    double[] limits = new double[m];
    boolean[] isEquality = new boolean[m];
    for (int c = 0; c < m; c++) {
      double largest = Vectors.largest(Arrays.copyOfRange(entries, rowStart[c], rowStart[c + 1]));
      rowSizes[c] = largest > 0 ? largest : sizes.of(rows.bodies().get(c));
      for (int k = rowStart[c]; k < rowStart[c + 1]; k++) {
        entries[k] /= rowSizes[c];
      }
      limits[c] = -values[c] / rowSizes[c];
      isEquality[c] = structure.constraints().get(c).isEquality();
    }
    double[] multipliers = new double[m];
    boolean found =
        new SparsePolyhedron(lower, upper, rowStart, columns, entries, limits, isEquality)
                .project(target, multipliers, WORK)
            != null;
    for (int c = 0; c < m; c++) {
      multipliers[c] = found ? multipliers[c] * largestProduct / rowSizes[c] : 0;
    }
    return problem.kktPoint(Vectors.join(x, multipliers));
  }
}
