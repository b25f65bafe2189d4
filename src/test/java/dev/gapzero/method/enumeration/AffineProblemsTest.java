package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.expr.Expr;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random affine problems on [-1, 1]ⁿ, against brute force. A row's last entry is its constant. */
@Tag("slow")
class AffineProblemsTest {
  /** The vertices of the polygons below, and many solutions, lie on a grid of this fineness. */
  private static final int GRID = 6;

  @Test
  void theAnswerEqualsThatOfEnumeratingActiveSets() {
    for (int seed = 0; seed < 48; seed++) {
      assertEnumerates(seed);
    }
  }

  private static void assertEnumerates(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int n = 1 + seed % 8;
    double[][] rows = new double[n][];
    Arrays.setAll(rows, i -> random.doubles(n + 1, -1, 1).toArray());
    for (int i = 0; i < n; i++) {
      rows[i][i] -= seed % 3; // which makes solutions many
    }
    Result result = ExpectedSolutions.all(model(rows));
    ExpectedSolutions.assertComplete(result, byActiveSets(rows).toArray(double[][]::new));
  }

  private static List<double[]> byActiveSets(double[][] rows) {
    int n = rows.length;
    List<double[]> solutions = new ArrayList<>();
    for (double[] sides : grid(n, 1)) {
      DMatrixRMaj matrix = CommonOps_DDRM.identity(n);
      DMatrixRMaj right = new DMatrixRMaj(sides);
      for (int i = 0; i < n; i++) {
        if (sides[i] == 0) {
          System.arraycopy(rows[i], 0, matrix.data, i * n, n);
          right.set(i, -rows[i][n]);
        }
      }
      double[] x = new double[n];
      assertTrue(CommonOps_DDRM.solve(matrix, right, DMatrixRMaj.wrap(n, 1, x)));
      if (IntStream.range(0, n)
          .allMatch(i -> sides[i] == 0 ? Math.abs(x[i]) < 1 : sides[i] * value(rows[i], x) <= 0)) {
        solutions.add(x);
      }
    }
    return solutions;
  }

  @Test
  void degenerateProblemsLoseNoSolutionAndProveNoneOfAContinuum() {
    int complete = 0;
    for (int seed = 0; seed < 80; seed++) {
      complete += assertSoundOnPolygon(seed) ? 1 : 0;
    }
    assertTrue(complete > 20 && complete < 80, complete + " were complete");
  }

  /** Entries of -1, 0 and 1 make ties, dependent constraints and continua common. */
  static boolean assertSoundOnPolygon(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] rows = signs(random, 2);
    double[][] cuts = signs(random, seed % 4);
    for (double[] cut : cuts) {
      cut[random.nextInt(2)] = random.nextBoolean() ? 1 : -1;
      cut[2] = -Math.abs(cut[2]); // which keeps the origin feasible
    }
    List<double[]> feasible =
        grid(2, GRID).stream()
            .filter(y -> Arrays.stream(cuts).allMatch(cut -> value(cut, y) <= 1e-12))
            .toList();
    Result result = ExpectedSolutions.all(model(rows, cuts));
    for (double[] x : feasible) {
      if (solves(rows, x, feasible)) {
        assertTrue(
            ExpectedSolutions.covers(result, x),
            () -> "seed " + seed + " lost " + Arrays.toString(x));
        for (Point listed : result.solutions()) {
          double[] p = ExpectedSolutions.values(listed);
          double[] near = {p[0] + 1e-3 * (x[0] - p[0]), p[1] + 1e-3 * (x[1] - p[1])};
          boolean apart = Math.hypot(x[0] - p[0], x[1] - p[1]) > 1e-3;
          assertFalse(listed.proved() && apart && solves(rows, near, feasible), "seed " + seed);
        }
      }
    }
    result.solutions().stream()
        .filter(Point::proved)
        .forEach(
            p -> assertTrue(solves(rows, ExpectedSolutions.values(p), feasible), "seed " + seed));
    return result.complete();
  }

  private static boolean solves(double[][] rows, double[] x, List<double[]> feasible) {
    return feasible.stream()
        .allMatch(
            y -> value(rows[0], x) * (y[0] - x[0]) + value(rows[1], x) * (y[1] - x[1]) >= -1e-12);
  }

  private static double[][] signs(SplittableRandom random, int count) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> random.ints(3, -1, 2).asDoubleStream().toArray());
    return rows;
  }

  private static List<double[]> grid(int n, int fineness) {
    int side = 2 * fineness + 1;
    List<double[]> points = new ArrayList<>();
    for (int code = 0; code < Math.pow(side, n); code++) {
      double[] point = new double[n];
      for (int j = 0, rest = code; j < n; j++, rest /= side) {
        point[j] = (double) (rest % side - fineness) / fineness;
      }
      points.add(point);
    }
    return points;
  }

  private static double value(double[] row, double[] x) {
    return row[x.length] + IntStream.range(0, x.length).mapToDouble(j -> row[j] * x[j]).sum();
  }

  private static Model model(double[][] rows, double[]... cuts) {
    Model model = new Model();
    List<Expr> x =
        IntStream.range(0, rows.length).mapToObj(j -> model.variable("x" + j, -1, 1)).toList();
    for (int i = 0; i < rows.length; i++) {
      model.map("F" + i, x.get(i), formula(rows[i], x));
    }
    for (int c = 0; c < cuts.length; c++) {
      model.constraint("cut" + c, Double.NEGATIVE_INFINITY, formula(cuts[c], x), 0);
    }
    return model;
  }

  private static Expr formula(double[] row, List<Expr> x) {
    return Expr.sum(IntStream.range(0, x.size()).mapToObj(j -> x.get(j).times(row[j])).toList())
        .plus(row[x.size()]);
  }
}
