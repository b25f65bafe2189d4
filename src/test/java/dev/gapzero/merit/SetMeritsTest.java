package dev.gapzero.merit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ModelReader;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Batch;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import dev.gapzero.support.Papers;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SetMeritsTest {
  private static final List<Merit> ON_SETS =
      Stream.of(Merit.values()).filter(merit -> merit != Merit.FISCHER_BURMEISTER).toList();

  private final Backend backend = Backends.open(new BackendChoice("java", -1, 1, note -> {}));
  private final SplittableRandom random = new SplittableRandom(1);

  @AfterEach
  void close() {
    backend.close();
  }

  /** On a disc of radius 3, Π(v) = v min(1, 3/‖v‖), and the gap is ⟨F, x⟩ + 3‖F‖. */
  @Test
  void onADiscTheValuesAreThoseOfTheClosedForms() {
    Problem disc = problem("taji-5.1");
    for (int trial = 0; trial < 50; trial++) {
      double[] x = random.doubles(2, -6, 6).toArray();
      double[] f = discMap(x);
      double[] projection = onDisc(x);
      double[] normal = Vectors.along(discMap(projection), 1, Vectors.difference(x, projection));
      double violation = Math.max(0, Vectors.dot(x, x) - 9);
      Map.of(
              Merit.GAP,
              Vectors.dot(f, x) + 3 * Vectors.length(f),
              Merit.NATURAL,
              Vectors.length(Vectors.difference(x, onDisc(Vectors.difference(x, f)))),
              Merit.REGULARIZED_GAP,
              discGap(x, 1),
              Merit.D_GAP,
              discGap(x, 0.9) - discGap(x, 1.1),
              Merit.NORMAL_MAP,
              Vectors.length(normal),
              Merit.PENALTY,
              discGap(x, 1) + 100 * violation)
          .forEach(
              (merit, value) ->
                  assertEquals(value, open(disc, merit).value(x), 1e-8, merit::toString));
    }
    // Taji's Table 5.1, and the same with α = 2, where the step is -F/2 and the gap ‖F‖²/4.
    assertEquals(
        15.295186, open(disc, Merit.LINEARIZED_GAP).value(new double[] {-1.75, -1.25}), 1e-6);
    MeritChoice doubled = MeritChoice.of(Merit.LINEARIZED_GAP).scaled(2);
    assertEquals(18.5, open(disc, doubled, 1).value(new double[2]), 1e-12);
  }

  /** The gap is ⟨G, √x⟩ + ‖(-G)₊‖, for the paper's G. */
  @Test
  void theGapOfAVariationalLikeInequalityIsThatOfItsBifunction() {
    MeritFunction gap = open(problem("nurminskii-vli"), Merit.GAP);
    for (int trial = 0; trial < 50; trial++) {
      double[] u = random.doubles(2, 0.05, 0.7).toArray();
      double[] g = {(u[0] - u[1] - 1) / 2, (u[1] - u[0] - 1) / 2};
      assertEquals(
          Vectors.dot(g, u) + Vectors.length(g),
          gap.value(new double[] {u[0] * u[0], u[1] * u[1]}),
          1e-10);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"kojshin*", "mathisum*", "nash*", "taji-5.2", "nurminskii-vi", "nurminskii-vli"})
  void isZeroAtTheSolutionsAndPositiveAtOtherFeasiblePoints(String name) {
    Problem problem = problem(name);
    GapProgram set = new GapProgram(problem, Metric.scalar(1));
    for (Merit merit : ON_SETS) {
      MeritFunction function = open(problem, merit);
      for (double[] x : Papers.solutions(name)) {
        double[] f =
            new Interpreter(problem.structure().mapTape(), problem.parameters()).evaluate(x);
        double[] argument = merit == Merit.NORMAL_MAP ? Vectors.difference(x, f) : x;
        assertEquals(0, function.value(argument), 1e-7, merit::toString);
        assertArrayEquals(x, function.candidate(argument), 1e-7, merit::toString);
      }
      for (int trial = 0; trial < 20; trial++) {
        double[] x = set.project(random.doubles(problem.size(), 0.3, 0.6).toArray());
        assertTrue(
            function.value(x) > 1e-3 * Math.pow(Papers.distance(name, x), 2), merit::toString);
      }
    }
  }

  @Test
  void aMovingSetIsTakenAtThePoint() {
    Problem problem =
        ModelReader.parse("var x >= 0, <= 10; map F on x: x - 8; s.t. reach: trial(x) <= 1 + x/2;")
            .formulation()
            .problem();
    double[] one = {1}; // F = -7, and y may reach 1.5.
    assertEquals(3.5, open(problem, Merit.GAP).value(one), 1e-12);
    assertEquals(0.5, open(problem, Merit.NATURAL).value(one), 1e-12);
    assertEquals(3.375, open(problem, Merit.LINEARIZED_GAP).value(one), 1e-12);
    assertEquals(0, open(problem, Merit.D_GAP).value(new double[] {2}), 1e-12);
    assertThrows(InputException.class, () -> open(problem, Merit.NORMAL_MAP));
  }

  @Test
  void theGapIsInfiniteWhereTheSetHasNoFloor() {
    double[] x = {1, 1, 1, 1, 1, 1, 1};
    assertEquals(Double.POSITIVE_INFINITY, open(problem("taji-5.3"), Merit.GAP).value(x));
    assertEquals(
        Double.POSITIVE_INFINITY, open(problem("taji-3.1-rho10"), Merit.GAP).value(new double[5]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nash*", "taji-5.2"})
  void batchesMatchSinglePointsAndDoNotDependOnTheThreads(String name) {
    Problem problem = problem(name);
    int n = problem.size();
    Batch points = new Batch(n, 0);
    IntStream.range(0, 300).forEach(k -> points.add(random.doubles(n, 0.5, 6).toArray()));
    for (Merit merit : ON_SETS) {
      MeritChoice choice = MeritChoice.of(merit).withImage();
      Batch alone = new Batch(1 + n, 0);
      Batch shared = new Batch(1 + n, 0);
      MeritFunction function = open(problem, choice, 1);
      function.evaluate(points, alone);
      open(problem, choice, 3).evaluate(points, shared);
      assertArrayEquals(alone.data(), shared.data(), merit::toString);
      double[] x = new double[n];
      double[] image = new double[n];
      for (int k = 0; k < points.size(); k += 17) {
        points.getPoint(k, x);
        assertEquals(function.value(x, image), alone.get(0, k), 1e-7, merit::toString);
        assertEquals(image[n - 1], alone.get(n, k), 1e-7, merit::toString);
      }
    }
  }

  private static double[] discMap(double[] x) {
    return new double[] {x[0] + 2 * x[1] + 7, -2 * x[0] + x[1] + 5};
  }

  private static double[] onDisc(double[] v) {
    return Vectors.along(new double[2], Math.min(1, 3 / Vectors.length(v)), v);
  }

  private static double discGap(double[] x, double alpha) {
    double[] d = Vectors.difference(x, onDisc(Vectors.along(x, -1 / alpha, discMap(x))));
    return Vectors.dot(discMap(x), d) - alpha / 2 * Vectors.dot(d, d);
  }

  private static Problem problem(String name) {
    return Papers.model(name).formulation().problem();
  }

  private MeritFunction open(Problem problem, Merit merit) {
    return open(problem, MeritChoice.of(merit), 1);
  }

  private MeritFunction open(Problem problem, MeritChoice choice, int threads) {
    MeritContext resources =
        new MeritContext(program -> backend.compile(program, 0), threads, () -> false);
    return MeritFunction.open(problem, choice, resources);
  }
}
