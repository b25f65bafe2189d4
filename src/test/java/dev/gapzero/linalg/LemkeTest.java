package dev.gapzero.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;

class LemkeTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final SplittableRandom random = new SplittableRandom(7);

  @Test
  void solvesEveryProblemOnABoundedBoxFromAnyStart() {
    for (int trial = 0; trial < 600; trial++) {
      int n = 1 + trial % 24;
      assertSolves(
          draw(n * n, () -> random.nextDouble(-2, 3)),
          draw(n, () -> random.nextDouble(-2, 2)),
          draw(n, () -> random.nextDouble(-2, 0)),
          draw(n, () -> random.nextDouble(0, 3)),
          draw(n, () -> random.nextDouble(-3, 4)));
    }
  }

  @Test
  void doesNotCycleWhereSmallWholeNumbersMakeTies() {
    for (int trial = 0; trial < 4000; trial++) {
      int n = 2 + trial % 14;
      assertSolves(
          draw(n * n, () -> random.nextInt(-1, 2)),
          draw(n, () -> random.nextInt(-1, 2)),
          draw(n, () -> random.nextInt(-1, 1)),
          draw(n, () -> random.nextInt(0, 2)),
          draw(n, () -> random.nextInt(-1, 2)));
    }
  }

  /** Skew matrices are the hardest monotone ones: linear programs, with no invertible diagonal. */
  @Test
  void solvesSolvableMonotoneProblemsWithEveryKindOfBound() {
    for (int trial = 0; trial < 1500; trial++) {
      int n = trial < 1490 ? 2 + trial % 15 : 120;
      double[] m = new double[n * n];
      for (int k = 0; k < 2 * n; k++) {
        int i = random.nextInt(n);
        int j = random.nextInt(n);
        m[i * n + j] += 1;
        m[j * n + i] -= 1;
      }
      double[] lower = draw(n, () -> random.nextBoolean() ? -INFINITY : -1);
      double[] upper = draw(n, () -> random.nextBoolean() ? INFINITY : 1);
      double[] planted = draw(n, () -> random.nextInt(-1, 2));
      Pattern pattern = Pattern.dense(n);
      double[] q = new double[n];
      for (int i = 0; i < n; i++) {
        double push = planted[i] == lower[i] ? 1 : planted[i] == upper[i] ? -1 : 0;
        q[i] = push * random.nextInt(2) - pattern.rowTimes(i, m, planted);
      }
      assertSolves(m, q, lower, upper, draw(n, () -> random.nextInt(-3, 4)));
    }
  }

  /**
   * Blocks with Coulomb friction, as Anitescu and Potra (1997) state them and prove them solvable.
   * Each has a sliding and a normal velocity, a normal force, two friction forces and a speed.
   */
  @Test
  void solvesContactWithFrictionWhenTheEquationsOfMotionAreKept() {
    for (int trial = 0; trial < 300; trial++) {
      int blocks = 1 + trial % 6;
      int free = 2 * blocks;
      int n = 6 * blocks;
      double[] m = new double[n * n];
      double[] root = draw(free * free, () -> random.nextDouble(-1, 1));
      for (int k = 0; k < free * free * free; k++) {
        int i = k % free;
        int j = k / free % free;
        int row = k / free / free;
        m[i * n + j] += root[row * free + i] * root[row * free + j] + (i == j ? 0.01 : 0);
      }
      for (int b = 0; b < blocks; b++) {
        int normal = free + 4 * b;
        int speed = normal + 3;
        int[][] pairs = {
          {normal, 2 * b + 1, 1},
          {normal + 1, 2 * b, 1},
          {normal + 2, 2 * b, -1},
          {normal + 1, speed, 1},
          {normal + 2, speed, 1}
        };
        for (int[] pair : pairs) {
          m[pair[0] * n + pair[1]] = pair[2];
          m[pair[1] * n + pair[0]] = -pair[2];
        }
        m[speed * n + normal] = random.nextDouble(0, 3);
      }
      double[] q = Arrays.copyOf(draw(free, () -> random.nextDouble(-1, 1)), n);
      double[] lower = Arrays.copyOf(draw(free, () -> -INFINITY), n);
      double[] upper = draw(n, () -> INFINITY);
      double[] z = new double[n];
      Lemke lemke = new Lemke(Pattern.dense(n), new Work());
      assertEquals(
          Lemke.Termination.SOLVED,
          lemke.solveKeepingEquations(m, q, lower, upper, z, () -> lemke.pivots() < 100_000));
      assertIsSolution(m, q, lower, upper, z, 1e-8);
    }
  }

  @Test
  void endsOnARayWhereThereIsNoSolution() {
    double[] z = {0};
    Lemke.Termination ending =
        new Lemke(Pattern.dense(1), new Work())
            .solve(
                new double[] {-1},
                new double[] {-1},
                z.clone(),
                new double[] {INFINITY},
                z,
                () -> true);
    assertEquals(Lemke.Termination.RAY, ending);
  }

  @Test
  void takesNoPivotFromASolution() {
    Lemke lemke = new Lemke(Pattern.dense(2), new Work());
    double[] z = {2, 0};
    double[] upper = {INFINITY, INFINITY};
    lemke.solve(
        new double[] {1, 1, 1, 1}, new double[] {-2, 0}, new double[2], upper, z, () -> true);
    assertEquals(0, lemke.pivots());
    assertArrayEquals(new double[] {2, 0}, z);
  }

  private static void assertSolves(
      double[] m, double[] q, double[] lower, double[] upper, double[] z) {
    Pattern pattern = Pattern.dense(q.length);
    Lemke lemke = new Lemke(pattern, new Work());
    assertEquals(
        Lemke.Termination.SOLVED,
        lemke.solve(m, q, lower, upper, z, () -> lemke.pivots() < 100_000));
    assertIsSolution(m, q, lower, upper, z, 1e-8);
  }

  private static void assertIsSolution(
      double[] m, double[] q, double[] lower, double[] upper, double[] z, double within) {
    Pattern pattern = Pattern.dense(q.length);
    for (int i = 0; i < q.length; i++) {
      double f = q[i] + pattern.rowTimes(i, m, z);
      assertTrue(lower[i] <= z[i] && z[i] <= upper[i]);
      assertEquals(z[i], Math.max(lower[i], Math.min(upper[i], z[i] - f)), within);
    }
  }

  private static double[] draw(int count, DoubleSupplier source) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> source.getAsDouble());
    return values;
  }
}
