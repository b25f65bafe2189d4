package dev.gapzero.method.enumeration;

import static dev.gapzero.method.enumeration.ExpectedSolutions.all;
import static dev.gapzero.method.enumeration.ExpectedSolutions.assertComplete;
import static dev.gapzero.method.enumeration.ExpectedSolutions.assertSolutions;
import static dev.gapzero.method.enumeration.ExpectedSolutions.covers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Poles, kinks, domains, infinite bounds, degenerate roots and continua, all solved by hand. */
class AwkwardModelsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          var x; c: x >= 0 complements sqrt(x) + 1 >= 0;                 | 0
          var x; c: x >= 0 complements x*(x - 1) >= 0;                   | 0 1
          var x; c: x*log(x) = 0;                                        | 1
          var x; c: x^2 = 1e-20;                                         | -1e-10 1e-10
          var x; c: (x - 1)*(x - 1 - 1e-9) = 0;                          | 1 1.000000001
          var x; c: (1e-200*x - 1)*(x - 1) = 0;                          | 1 1e200
          var x >= 0, <= 0.1; c: x = 0.1;                                | 0.1
          var x >= 0, <= 2; minimize f: x^1.5 - 1.5*x;                   | 1
          var x >= 0, <= 10; map F on x: -1; s.t. r: trial(x) <= x^2;    | 0 1 10
          var x >= -1, <= 2; equilibrium f: (x^3 - x)*(trial(x) - x);    | -1 0 1
          var x; map F on x: -x; s.t. a: x^2 <= 9; b: x <= 2; c: 2*x <= 4; | -3 0 2
          """)
  void provesAllSolutions(String model, String roots) {
    assertComplete(all(model), points(roots).toArray(double[][]::new));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "var x >= -1, <= 1; c: 1/x = 0;",
        "var x; c: (if x < 1 then -1 else 1) = 0;",
        "var x; c: x >= 0 complements -1 - x^2 >= 0;",
        "var x; var y; a: x + y = 1; b: 2*x + 2*y = 3;"
      })
  void provesThatThereIsNoneWithOrWithoutAll(String model) {
    assertEquals(Status.NO_SOLUTION, all(model).status());
    assertEquals(Status.NO_SOLUTION, Gapzero.solve(ModelReader.parse(model)).status());
  }

  @Test
  void aPointWithinTheToleranceNeedNotBeASolution() {
    Result result = all("var x; c: x^2 + 1e-12 = 0;");
    assertEquals(Status.NO_SOLUTION, result.status());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          var x; c: x^3 = 0;                                             | 0
          var x; c: abs(x - 1) + 0.5*(x - 1) = 0;                        | 1
          var x; c: sqrt(1 - x^2) = 0;                                   | -1 1
          var x; c: (if x <= 1 then x - 1 else 1) = 0;                   | 1
          var x; c: x^x = 0.25;                                          | -2
          var x >= 0, <= sqrt(2)^2; c: x = 2;                            | 2
          var x >= -1, <= 2; equilibrium f: x^2 - trial(x)^2;            | 2
          """)
  void listsWhatItCannotProve(String model, String roots) {
    Result result = all(model);
    assertSolutions(points(roots), result);
    assertFalse(result.complete() || result.solutions().stream().anyMatch(Point::proved));
  }

  /** In each, 0 is a solution at which the first-order conditions fail. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "var x; minimize f: if x < 1 then abs(x) + 0.1*x else x + 0.1;",
        "var x; minimize f: x^1.5 + x;",
        "var x >= 0, <= 1; minimize f: 1/(1 + 1/x);",
        "var x; minimize f: x; s.t. g: x^2 <= 0;",
        "var x; map F on x: 1; s.t. g: x^1.5 <= 1;",
        "var x >= -1, <= 1; map F on x: 1; s.t. r: (trial(x) - x)^2 <= 0;"
      })
  void leavesUndecidedWhatFirstOrderConditionsMiss(String model) {
    Result result = all(model);
    assertTrue(covers(result, 0));
    assertFalse(result.complete());
  }

  @Test
  void listsEachOfManyDoubleRootsOnce() {
    Result result = all("var x >= 0, <= 400; c: sin(x)^2 = 0;");
    assertEquals(128, result.solutions().size());
    assertEquals(128, result.undecided().size());
  }

  @Test
  void aCircleIsOnePointAndOneBoxBesideItsProvedCentre() {
    Result result = all("var x; var y; a: (x^2 + y^2 - 1)*x = 0; b: (x^2 + y^2 - 1)*y = 0;");
    assertEquals(2, result.solutions().size());
    result
        .solutions()
        .forEach(p -> assertEquals(p.value("x") == 0 && p.value("y") == 0, p.proved()));
    assertEquals(1, result.undecided().size());
    assertTrue(covers(result, 0.6, -0.8) && !covers(result, 1.01, 0));
  }

  /** Mathiesen's economy, whose prices are any multiple of (6, 1, 5). */
  @Test
  void aRayOfPricesIsListedOnce() {
    Result result =
        all(
            """
            var p {1..3} >= 0;  var y >= 0;
            good: p[1] >= 0 complements y - 0.9*(5*p[2] + 3*p[3])/p[1] >= 0;
            labour: p[2] >= 0 complements 5 - y - 0.1*(5*p[2] + 3*p[3])/p[2] >= 0;
            capital: p[3] >= 0 complements 3 - y >= 0;
            profit: y >= 0 complements p[2] + p[3] - p[1] >= 0;
            """);
    assertEquals(1, result.solutions().size());
    assertTrue(covers(result, 6e9, 1e9, 5e9, 3) && !result.complete());
  }

  @Test
  void squaresThatOutgrowTheOtherTermsBoundTheSearch() {
    Result result =
        all(
            """
            var x {1..8};
            c {i in 1..8}: x[i] >= 0 complements x[i]^2/10 + sum {j in 1..8} sin(i*j + i)*x[j] >= 1;
            """);
    assertTrue(result.complete() && !result.solutions().isEmpty());
  }

  @Test
  void javaCodeIsSearchedButNothingIsProved() {
    Model model = new Model();
    Expr x = model.variable("x", 0, 1);
    model.map("F", List.of(x), (in, out) -> out[0] = 0.4 - in[0]);
    Result result = all(model);
    assertSolutions(points("0 0.4 1"), result);
    assertFalse(result.complete() || result.solutions().stream().anyMatch(Point::proved));
    assertTrue(result.notes().toString().contains("may be incomplete"));
  }

  private static List<double[]> points(String numbers) {
    return Arrays.stream(numbers.split(" "))
        .map(x -> new double[] {Double.parseDouble(x)})
        .toList();
  }
}
