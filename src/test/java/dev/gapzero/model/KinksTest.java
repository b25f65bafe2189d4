package dev.gapzero.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.io.ModelReader;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KinksTest {
  private static final String PLANE = "var x; var y;";

  /** The answers are by hand, and most lie on a kink. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "minimize c: abs(x - 2) + 3*abs(y + 1) + (x + y)/2; | 2 | -1",
        "maximize c: 3*x - <<5; 1, 4>> x - <<-1, 2; -2, -1, 1>> y; | 5 | 2",
        "minimize c: max(abs(x - 1), 2*abs(x - 4), abs(y)) + y^2; | 3 | 0",
        "minimize c: max(x + y, 3 - x, 3 - y); | 1 | 1",
        "maximize c: min(x/2, y/3); s.t. b: 4*x + y <= 110; | 20 | 30",
        "minimize c: exp(max(x - 1, 1 - x)) + (abs(y - x) + 1)^1.5; | 1 | 1",
        "minimize c: 5*sqrt((x - 2)^2 + (y - 3)^2) + x + 2*y; | 2 | 3",
        "minimize c: sqrt(4*(x - 2)^2 + (y - 3)^2/9) + 1.9*x; | 2 | 3",
        "minimize c: 5*sqrt(x^2 + y^2) + ((x - 6)^2 + (y - 8)^2)/2; | 3 | 4",
        "minimize c: max(sqrt((x - 1)^2 + y^2), sqrt((x - 5)^2 + y^2)); | 3 | 0",
        "map F on x: x - 3; map G on y: y - 0.5; s.t. k: abs(x) + abs(y) <= 1; | 1 | 0",
        "map F on x: x - 0.3; map G on y: y; s.t. k: abs(x) + abs(y) <= 1; | 0.3 | 0",
        "map F on x: x + 2; map G on y: y + 1; s.t. k: sqrt(y^2) <= x/2; | 0 | 0",
        "map F on x: x - 9; map G on y: y - 1; s.t. k: abs(trial(x)) + abs(trial(y)) <= 1 + x/2; | 2 | 0",
        "minimize c: y - x/2; s.t. k: y = abs(x - 4); | 4 | 0",
        "equilibrium f: (x + y - 0.5)*(trial(x) - x) + (y - x - 3)*(trial(y) - y)"
            + " + 2*(abs(trial(x)) - abs(x)) + abs(trial(y)) - abs(y); | 0 | 2",
        "maximize a over x: 10*min(x, 50 - y/2) - 4*x; maximize b over y: 10*min(y, 40 - x/2) - 5*y; | 40 | 20",
        "minimize a over x: abs(x + y - 5) + (x - 3)^2; minimize b over y: abs(x + y - 5) + (y - 7)^2; | 2.5 | 6.5"
      })
  void theAnswerIsInTheUsersVariables(String rows, double x, double y) {
    Point solution = Gapzero.solve(ModelReader.parse(PLANE + rows)).solution();
    assertEquals(List.of("x", "y"), List.copyOf(solution.values().keySet()));
    assertEquals(x, solution.value("x"), 1e-6);
    assertEquals(y, solution.value("y"), 1e-6);
    assertFalse(solution.onlyStationary());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x^2 + y^2 + min(x, y)",
        "max(0, x - 1)^2 + abs(y)^3",
        "sqrt(x^2 + y^2 + 1)",
        "y^2 + if x > 0 then abs(log(x)) else 9"
      })
  void aKinkOnWhichNoMinimumDependsAddsNoUnknown(String cost) {
    assertEquals(2, kktForm(PLANE + "minimize c: " + cost + ";").size());
  }

  /** These methods see one-sided slopes, which is enough for a solution beside the kink. */
  @ParameterizedTest
  @ValueSource(
      strings = {"gap-newton", "regularized-gap-newton", "restricted-newton", "constrained-newton"})
  void methodsOnSetsTakeModelsWithKinks(String method) {
    Model model =
        ModelReader.parse("var x >= 0, <= 9, := 2; minimize f: (x - 4)^2 + abs(x - 1); c: x <= 8;");
    Options options = Options.defaults().withMethod(method);
    assertEquals(3.5, Gapzero.solve(model, options).solution().value("x"), 1e-6);
  }

  @Test
  void aLongMaximumOfAbsoluteValuesGivesALinearProblem() {
    Structure box = kktForm(PLANE + "minimize c: max {i in 1..500} i*abs(x + i*y - sin(i));");
    assertEquals(2 + 1000 + 1, box.size());
    assertTrue(Jacobian.isAffine(box.map()));
  }

  @Test
  void absoluteDeviationsGiveTheMedianAndTheLargestGivesTheMidrange() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 10; trial++) {
      double[] data = random.doubles(21, -50, 50).toArray();
      Model model = new Model();
      Expr median = model.variable("median");
      Expr midrange = model.variable("midrange");
      List<Expr> terms = new ArrayList<>();
      Expr largest = model.constant(0);
      for (double value : data) {
        terms.add(median.minus(value).abs());
        largest = largest.max(midrange.minus(value).abs());
      }
      model.minimize("misfit", Expr.sum(terms).plus(largest), List.of());
      Point solution = Gapzero.solve(model).solution();
      Arrays.sort(data);
      assertEquals(data[10], solution.value("median"), 1e-7);
      assertEquals((data[0] + data[20]) / 2, solution.value("midrange"), 1e-7);
    }
  }

  /** With F(r) = r - q the solution is q's projection on the cone, which has a closed form. */
  @Test
  void contactsStickSlideAndOpen() {
    SplittableRandom random = new SplittableRandom(2);
    double mu = 0.6;
    for (int trial = 0; trial < 30; trial++) {
      double[] q = random.doubles(3, -2, 2).toArray();
      Model model = new Model();
      List<Expr> r = List.of(model.variable("n"), model.variable("a"), model.variable("b"));
      for (int k = 0; k < 3; k++) {
        model.map("F" + k, r.get(k), r.get(k).minus(q[k]));
      }
      Expr tangential = r.get(1).square().plus(r.get(2).square()).sqrt();
      model.constraint("cone", 0, r.get(0).times(mu).minus(tangential), Double.POSITIVE_INFINITY);
      double length = Math.hypot(q[1], q[2]);
      boolean sticks = length <= mu * q[0];
      double normal = sticks ? q[0] : Math.max(0, (q[0] + mu * length) / (1 + mu * mu));
      Point solution = Gapzero.solve(model).solution();
      assertEquals(normal, solution.value("n"), 1e-7);
      assertEquals(sticks ? q[1] : mu * normal * q[1] / length, solution.value("a"), 1e-7);
    }
  }

  private static Structure kktForm(String text) {
    return ModelReader.parse(text).formulation().structure().kktForm();
  }
}
