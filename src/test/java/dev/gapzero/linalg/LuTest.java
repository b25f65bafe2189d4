package dev.gapzero.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.Processor;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LuTest {
  private final SplittableRandom random = new SplittableRandom(3);

  /** A matrix that is built an entry at a time. */
  private static final class Entries {
    final int n;
    final TreeMap<Long, Double> entries = new TreeMap<>();

    Entries(int n) {
      this.n = n;
    }

    void add(int row, int column, double value) {
      entries.merge((long) row * n + column, value, Double::sum);
    }

    Pattern pattern() {
      int[] rows = entries.keySet().stream().mapToInt(key -> (int) (key / n)).toArray();
      int[] columns = entries.keySet().stream().mapToInt(key -> (int) (key % n)).toArray();
      return new Pattern(Groups.of(rows.length, n, k -> rows[k]).start(), columns);
    }

    double[] values() {
      return entries.values().stream().mapToDouble(value -> value).toArray();
    }
  }

  /** A random permutation keeps the matrix regular, while its diagonal is mostly empty. */
  @Test
  void solvesUnsymmetricSystemsThatNeedPivoting() {
    for (int trial = 0; trial < 150; trial++) {
      Pattern pattern = scattered(1 + 2 * trial).pattern();
      pattern = trial % 3 == 0 ? pattern.bordered() : pattern;
      double[] values = random.doubles(pattern.entries(), -1, 1).toArray();
      for (Lu lu : both(pattern)) {
        assertSolves(lu, values, new double[pattern.size()]);
        double[] shift = new double[pattern.size()];
        Arrays.setAll(shift, i -> random.nextInt(3) == 0 ? Lu.LEFT_OUT : random.nextDouble());
        assertSolves(lu, values, shift);
      }
    }
  }

  @Test
  void unitsChangeNeitherRegularityNorTheSolution() {
    for (int trial = 0; trial < 60; trial++) {
      Entries matrix = scattered(3 + 3 * trial);
      Pattern pattern = matrix.pattern();
      int n = matrix.n;
      double[] weight = random.doubles(n, -14, 14).map(e -> Math.pow(10, e)).toArray();
      double[] unit = random.doubles(n, -9, 9).map(e -> Math.pow(10, e)).toArray();
      double[] plain = matrix.values();
      double[] values = new double[plain.length];
      Arrays.setAll(values, k -> weight[pattern.rowOf[k]] * plain[k] * unit[pattern.columns[k]]);
      double[] x = random.doubles(n, 1, 2).toArray();
      for (Lu lu : both(pattern)) {
        double[] b = new double[n];
        Arrays.setAll(b, i -> weight[i] * pattern.rowTimes(i, plain, x));
        assertTrue(lu.factor(values), "trial " + trial);
        lu.solve(b);
        Arrays.setAll(b, i -> b[i] * unit[i]);
        assertArrayEquals(x, b, 1e-6, "trial " + trial);
      }
    }
  }

  /** The conditions of a flow problem late on an interior path, with rows of either sign. */
  @Test
  void factorsSaddlePointsWithZeroAndTinyDiagonalsSymmetrically() {
    boolean weakened = false;
    for (double tiny : new double[] {1, 1e-6, 1e-12}) {
      int side = 11;
      int nodes = side * side * side;
      Entries matrix = new Entries(4 * nodes);
      double[] factor = random.doubles(matrix.n, -3, 3).toArray();
      for (int node = 0, arc = nodes; node < nodes; node++) {
        for (int step : new int[] {1, side, side * side}) {
          for (int end : node + step < nodes ? new int[] {node, node + step} : new int[] {node}) {
            matrix.add(arc, end, (end == node ? 1 : -1) * factor[arc]);
            matrix.add(end, arc, (end == node ? 1 : -1) * factor[end]);
          }
          matrix.add(arc, arc, random.nextDouble(1, 2) * (step == side ? 1 : tiny) * factor[arc]);
          arc++;
        }
      }
      SparseLu lu = new SparseLu(matrix.pattern(), new Work());
      assertSolves(lu, matrix.values(), new double[matrix.n]);
      assertTrue(lu.factors().isSymmetric());
      weakened |= lu.factors().hasWeakPivot();
    }
    assertTrue(weakened, "the weak pivots are not tested");
  }

  @Test
  void aSymmetricMatrixWithoutADiagonalNeedsPairsOfPivots() {
    Entries matrix = new Entries(340);
    for (int i = 0; i < matrix.n; i++) {
      for (int j = 0; j < i; j++) {
        double value = random.nextDouble(-1, 1);
        matrix.add(i, j, value);
        matrix.add(j, i, value);
      }
    }
    SparseLu lu = new SparseLu(matrix.pattern(), new Work());
    double[] values = matrix.values();
    assertSolves(lu, values, new double[matrix.n]);
    assertTrue(lu.factors().isSymmetric());
    values[7] *= 1 + 1e-9;
    assertSolves(lu, values, new double[matrix.n]);
    assertFalse(lu.factors().isSymmetric());
  }

  @Test
  void theNumberOfThreadsChangesNoBit() {
    Entries matrix = grid(18, 3);
    for (double asymmetry : new double[] {0, 0.5}) {
      matrix.add(5, 5 + 18, asymmetry);
      double[][] solutions = new double[2][matrix.n];
      Work[] work = {new Work(), new Work(() -> false, 3)};
      for (int k = 0; k < 2; k++) {
        Lu lu = Lu.of(matrix.pattern(), work[k]);
        assertTrue(lu.factor(matrix.values()));
        Arrays.fill(solutions[k], 1);
        lu.solve(solutions[k]);
      }
      assertArrayEquals(solutions[0], solutions[1]);
      assertEquals(1, work[1].factorizations());
      assertEquals(work[0].total(), work[1].total());
    }
  }

  @Test
  void theVectorProductEqualsTheScalarOne() {
    BlockProduct vector =
        Processor.loadVectorClass(BlockProduct.class, "VectorProduct").orElseThrow();
    int side = 60;
    for (int trial = 0; trial < 200; trial++) {
      double[] one = random.doubles((long) side * side, -1, 1).toArray();
      double[] other = one.clone();
      int depth = random.nextInt(12);
      int rows = random.nextInt(depth, side);
      int columns = random.nextInt(depth, side);
      boolean upper = random.nextBoolean();
      vector.add(one, side, depth, rows, depth, columns, 0, depth, upper);
      PlainProduct.INSTANCE.add(other, side, depth, rows, depth, columns, 0, depth, upper);
      for (int at = 0; at < one.length; at++) {
        assertTrue(one[at] == other[at] || (upper && at % side < at / side), "trial " + trial);
      }
    }
  }

  @Test
  void orderingsAndFactorisationsEndWhenTheTimeIsUp() {
    Entries cube = grid(18, 3);
    Pattern pattern = cube.pattern();
    assertNull(pattern.frontTree(new Work(() -> true)));
    assertFalse(Lu.of(pattern, new Work(() -> true)).factor(cube.values()));
    assertTrue(Lu.of(pattern).factor(cube.values()));
    assertFalse(Lu.of(pattern, new Work(() -> true, 2)).factor(cube.values()));

    Pattern full = Pattern.dense(400);
    double[] values = random.doubles(full.entries(), -1, 1).toArray();
    AtomicInteger polls = new AtomicInteger();
    Lu lu = Lu.of(full, new Work(() -> polls.incrementAndGet() == 3));
    assertFalse(lu.factor(values));
    assertSolves(lu, values, new double[400]);
  }

  @Test
  void reportsSingularAndUndefinedMatricesAndThenRecovers() {
    for (Lu lu : both(Pattern.dense(3))) {
      assertFalse(lu.factor(new double[] {.1, .2, .3, .4, .5, .6, .7, .8, .9}));
      assertFalse(lu.factor(new double[] {1, 0, 0, 1, 0, 1, 2, 0, 5}));
      assertFalse(lu.factor(new double[] {1, 0, 0, 0, 1, Double.NaN, 0, 0, 1}));
      assertFalse(lu.factor(new double[] {1, 0, 0, 0, 1, Double.POSITIVE_INFINITY, 0, 0, 1}));
      assertSolves(lu, new double[] {1e-30, 2e-30, 0, 0, 1e20, 1e20, 1, 0, 1}, new double[3]);
    }
  }

  /** Each row of a generator sums to zero, though only up to rounding. */
  @Test
  void findsRedundantBalancesSingular() {
    for (int trial = 0; trial < 100; trial++) {
      Entries matrix = new Entries(3 + 3 * trial);
      for (int k = 0; k < 3 * matrix.n; k++) {
        int i = k % matrix.n;
        double rate = random.nextDouble();
        matrix.add(i, (i + (k < matrix.n ? 1 : random.nextInt(1, matrix.n))) % matrix.n, rate);
        matrix.add(i, i, -rate);
      }
      for (Lu lu : both(matrix.pattern())) {
        assertFalse(lu.factor(matrix.values()), "trial " + trial);
      }
    }
  }

  /** In its natural order a k × k grid has k entries in each row of L and of U. */
  @Test
  void theOrderingKeepsFillLowOnAGrid() {
    int k = 100;
    Entries grid = grid(k, 2);
    SparseLu lu = new SparseLu(grid.pattern(), new Work());
    assertSolves(lu, grid.values(), new double[k * k]);
    assertTrue(lu.factors().entries() < 2 * k * k * k * 0.4, "entries: " + lu.factors().entries());
  }

  @Test
  void nestedDissectionIsChosenOnACube() {
    Pattern pattern = grid(22, 3).pattern();
    Adjacency graph = Adjacency.of(pattern);
    int[] byDegree = MinimumDegree.order(graph, new int[graph.size()], new Work());
    double ratio =
        pattern.frontTree(new Work()).multiplyAdds
            / EliminationTree.of(graph, byDegree).multiplyAdds();
    assertTrue(ratio < 0.7, "ratio: " + ratio);
  }

  @Test
  void thePredictedFillIsThatOfEliminatingTheGraph() {
    for (int n = 1; n < 60; n++) {
      Adjacency graph = Adjacency.of(scattered(n).pattern());
      EliminationTree tree = EliminationTree.of(graph, NestedDissection.order(graph, new Work()));
      int[] place = EliminationTree.inverse(tree.order());
      boolean[][] linked = new boolean[n][n];
      for (int i = 0; i < n; i++) {
        for (int e = graph.start()[i]; e < graph.start()[i + 1]; e++) {
          linked[place[i]][place[graph.neighbours()[e]]] = true;
        }
      }
      for (int k = 0; k < n; k++) {
        boolean[] row = linked[k];
        int[] later = IntStream.range(k + 1, n).filter(j -> row[j]).toArray();
        assertEquals(later.length, tree.count()[k]);
        for (int i : later) {
          for (int j : later) {
            linked[i][j] = true;
          }
        }
      }
    }
  }

  @Test
  void theTriangularFactorsSolveAsTheirCommentSays() {
    Entries matrix = scattered(200);
    Pattern pattern = matrix.pattern();
    TriangularFactors f = TriangularFactors.of(pattern, matrix.values(), new Work());
    Pattern lower = new Pattern(f.lowerStart(), f.lowerColumns());
    Pattern upper = new Pattern(f.upperStart(), f.upperColumns());
    double[] x = random.doubles(matrix.n).toArray();
    double[] y = new double[matrix.n];
    for (int k = 0; k < y.length; k++) {
      int row = f.rowOrder()[k];
      y[k] = f.rowScale()[row] * pattern.rowTimes(row, matrix.values(), x);
      y[k] -= lower.rowTimes(k, f.lower(), y);
    }
    for (int k = y.length - 1; k >= 0; k--) {
      y[k] = (y[k] - upper.rowTimes(k, f.upper(), y)) / f.diagonal()[k];
      assertEquals(x[f.columnOrder()[k]], f.columnScale()[f.columnOrder()[k]] * y[k], 1e-9);
    }
  }

  private static List<Lu> both(Pattern pattern) {
    return List.of(new DenseLu(pattern, new Work()), new SparseLu(pattern, new Work()));
  }

  /** Rows of three entries, one of which lies on a shifted diagonal and is the largest. */
  private Entries scattered(int n) {
    Entries matrix = new Entries(n);
    int offset = random.nextInt(n);
    for (int i = 0; i < n; i++) {
      matrix.add(i, (i + offset) % n, 2.5);
      matrix.add(i, random.nextInt(n), random.nextDouble(-1, 1));
      matrix.add(i, random.nextInt(n), random.nextDouble(-1, 1));
    }
    return matrix;
  }

  /** The Laplacian of a grid with so many points in each of its dimensions. */
  private static Entries grid(int side, int dimensions) {
    Entries matrix = new Entries((int) Math.pow(side, dimensions));
    for (int i = 0; i < matrix.n; i++) {
      matrix.add(i, i, 2 * dimensions);
      for (int step = 1; step < matrix.n; step *= side) {
        if (i / step % side > 0) {
          matrix.add(i, i - step, -1);
          matrix.add(i - step, i, -1);
        }
      }
    }
    return matrix;
  }

  /** Checks each row of Ax = b against the size of its terms. */
  private void assertSolves(Lu lu, double[] values, double[] shift) {
    assertTrue(lu.factor(values, shift));
    Pattern pattern = lu.pattern;
    double[] b = random.doubles(shift.length, -1, 1).toArray();
    double[] x = b.clone();
    lu.solve(x);
    double reach = Arrays.stream(x).map(Math::abs).max().orElseThrow();
    double[] sum = new double[x.length];
    double[] size = new double[x.length];
    for (int k = 0; k < values.length; k++) {
      int row = pattern.rowOf[k];
      sum[row] += values[k] * x[pattern.columns[k]];
      size[row] += Math.abs(values[k]) * reach;
    }
    for (int i = 0; i < x.length; i++) {
      if (shift[i] == Lu.LEFT_OUT) {
        assertEquals(0, x[i], 0);
      } else {
        assertEquals(b[i], sum[i] + shift[i] * x[i], 1e-10 * (1 + size[i]));
      }
    }
  }
}
