package dev.gapzero.merit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Tape;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Batch;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MeritFunctionTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Backend backend = Backends.open(new BackendChoice("java", -1, 1, note -> {}));
  private final SplittableRandom random = new SplittableRandom(1);

  @AfterEach
  void close() {
    backend.close();
  }

  @Test
  void valuesAreThoseWorkedByHand() {
    Model model = new Model();
    Expr x = model.variable("x", 0, 4);
    model.complements("c", x, x.plus(1));
    double[] at = {3}; // F = 4, so every step is cut short at d = 3.
    assertEquals(3, open(model, Merit.NATURAL).value(at));
    assertEquals(12, open(model, Merit.GAP).value(at));
    assertEquals(7.5, open(model, Merit.REGULARIZED_GAP).value(at));
    assertEquals(0.9, open(model, Merit.D_GAP).value(at), 1e-14);
    assertEquals(1, open(model, Merit.NORMAL_MAP).value(new double[] {-2}));
    assertEquals(100 * 2, open(model, Merit.PENALTY).value(new double[] {-2}));
    double inner = 3 + Math.sqrt(17);
    assertEquals(
        Math.pow(3 + inner - Math.hypot(3, inner), 2) / 2,
        open(model, Merit.FISCHER_BURMEISTER).value(at),
        1e-13);
  }

  @Test
  void isZeroAtAPlantedSolutionAndPositiveElsewhere() {
    for (int trial = 0; trial < 30; trial++) {
      boolean bounded = trial % 2 == 0;
      double[] solution = new double[4];
      Model model = planted(solution, bounded);
      for (Merit merit : Merit.values()) {
        if (merit != Merit.NORMAL_MAP && (bounded || merit != Merit.GAP)) {
          MeritFunction function = open(model, merit);
          assertEquals(0, function.value(solution), 1e-14, merit.toString());
          double[] other = function.domain().clamp(random.doubles(4, 0.1, 0.9).toArray());
          assertTrue(function.value(other) > 1e-6, merit.toString());
        }
      }
    }
  }

  @Test
  void gradientsAgreeWithFiniteDifferences() {
    Problem problem = RandomClass.MILD.model(4, 3).formulation().problem();
    for (Merit merit : Merit.values()) {
      Expr formula = BoxMerits.formula(problem.structure(), MeritChoice.of(merit));
      List<Expr> gradient = Jacobian.gradient(formula, formula.graph().variables(0, 4));
      MeritFunction function = open(problem, MeritChoice.of(merit));
      for (int trial = 0; trial < 10; trial++) {
        double[] x = random.doubles(4, 0, 1).toArray();
        double[] exact = Interpreter.evaluate(gradient, x, new double[0]);
        for (int i = 0; i < 4; i++) {
          double[] up = x.clone();
          double[] down = x.clone();
          up[i] += 1e-6;
          down[i] -= 1e-6;
          assertEquals((function.value(up) - function.value(down)) / 2e-6, exact[i], 1e-6);
        }
      }
    }
  }

  @Test
  void aBoundExcusesNoEquationAndHidesNoPole() {
    Model equation = new Model();
    equation.equation("e", equation.variable("x", 0, 1).plus(1));
    Model pole = new Model();
    Expr y = pole.variable("y", 0, INFINITY);
    pole.complements("c", y, pole.constant(1).dividedBy(y));
    for (Merit merit :
        List.of(Merit.NATURAL, Merit.REGULARIZED_GAP, Merit.D_GAP, Merit.FISCHER_BURMEISTER)) {
      assertTrue(open(equation, merit).value(new double[] {0}) > 0.1);
      assertFalse(Double.isFinite(open(pole, merit).value(new double[] {0})));
    }
    assertThrows(InputException.class, () -> open(equation, Merit.GAP));
  }

  @Test
  void fischerBurmeisterTakesMultipliers() {
    Model model = new Model();
    Expr x = model.variable("x");
    model.map("F", x, x.minus(3));
    model.constraint("cap", -INFINITY, x, 1);
    MeritFunction function = open(model, Merit.FISCHER_BURMEISTER);
    assertEquals(0, function.value(new double[] {1, 2}));
    assertEquals(2, function.value(new double[] {1, 0}));
  }

  @Test
  void anEquilibriumGapIsTheMaximumOverTheBox() {
    for (int seed = 0; seed < 10; seed++) {
      Problem problem = RandomClass.MILD_EP.model(5, seed).formulation().problem();
      MeritFunction function = open(problem, MeritChoice.of(Merit.REGULARIZED_GAP).withImage());
      Batch points = new Batch(5, 0);
      for (int k = 0; k < 9; k++) {
        points.add(problem.clamp(random.doubles(5, -2, 3).toArray()));
      }
      Batch results = new Batch(6, 0);
      function.evaluate(points, results);
      double[] x = new double[5];
      double[] found = new double[6];
      for (int k = 0; k < points.size(); k++) {
        points.getPoint(k, x);
        results.getPoint(k, found);
        assertArrayEquals(byCoordinateAscent(problem, x), found, 1e-7);
        assertEquals(found[0], function.value(x), 1e-10);
      }
    }
  }

  @Test
  void aMatrixWeighsTheRegularisation() {
    Model model = new Model();
    for (String name : List.of("a", "b")) {
      model.complements(name, model.variable(name, -9, 9), model.constant(3));
    }
    GapProgram program =
        new GapProgram(model.formulation().problem(), new Metric(new double[] {2, 1, 1, 2}));
    program.moveTo(new double[2], new double[] {3, 3});
    // ½ Fᵀ G⁻¹ F, with G⁻¹ F = (1, 1).
    assertEquals(3, program.linearizedGap(1), 1e-14);
  }

  /** The gap and its maximiser from values of the bifunction alone, a parabola at a time. */
  private static double[] byCoordinateAscent(Problem problem, double[] x) {
    int n = x.length;
    Interpreter f =
        new Interpreter(new Tape(List.of(problem.structure().bifunction())), new double[0]);
    double[] both = Arrays.copyOf(x, 2 * n);
    for (int step = 0; step < 400 * n; step++) {
      int i = step % n;
      double[] height = new double[3];
      for (int y = -1; y <= 1; y++) {
        both[n + i] = y;
        height[y + 1] = f.evaluate(both)[0] + (y - x[i]) * (y - x[i]) / 2;
      }
      double vertex = (height[0] - height[2]) / (2 * (height[0] - 2 * height[1] + height[2]));
      both[n + i] = Math.max(problem.lower()[i], Math.min(problem.upper()[i], vertex));
    }
    double[] result = Arrays.copyOfRange(both, n - 1, 2 * n);
    result[0] = -f.evaluate(both)[0];
    for (int i = 0; i < n; i++) {
      result[0] -= Math.pow(both[n + i] - x[i], 2) / 2;
    }
    return result;
  }

  /**
   * Entries at a lower bound, at an upper bound and inside; some infinite bounds are parameters.
   */
  private Model planted(double[] solution, boolean bounded) {
    Model model = new Model();
    Expr far =
        bounded
            ? model.constant(5)
            : random.nextBoolean() ? model.parameter("far", INFINITY) : model.constant(INFINITY);
    List<Expr> x = new ArrayList<>();
    x.add(model.variable("a", model.constant(0), far));
    x.add(model.variable("b", far.negate(), model.constant(1)));
    x.add(model.variable("c", far.negate(), far));
    x.add(model.variable("d", 0, 1));
    System.arraycopy(new double[] {0, 1, random.nextDouble(), 0}, 0, solution, 0, 4);
    double[] atSolution = {random.nextDouble(), -random.nextDouble(), 0, 0};
    for (int i = 0; i < 4; i++) {
      Expr row = model.constant(atSolution[i]);
      for (int j = 0; j < 4; j++) {
        row = row.plus(x.get(j).minus(solution[j]).sin().times(random.nextDouble(-2, 2)));
      }
      model.complements("F" + i, x.get(i), row);
    }
    return model;
  }

  private MeritFunction open(Model model, Merit merit) {
    return open(model.formulation().problem(), MeritChoice.of(merit));
  }

  private MeritFunction open(Problem problem, MeritChoice choice) {
    return MeritFunction.open(problem, choice, MeritContext.of(backend, problem.parameters()));
  }
}
