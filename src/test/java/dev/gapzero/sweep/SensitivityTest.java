package dev.gapzero.sweep;

import static dev.gapzero.sweep.Markets.INFINITY;
import static dev.gapzero.sweep.Markets.rows;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class SensitivityTest {
  private static final double NONE = Double.NaN;

  @Test
  void agreesWithFiniteDifferencesOfSingleSolves() {
    Model model = Markets.cournot(10);
    Sweep sweep = Sweep.of(model).withSensitivity("gamma").withSensitivity("demand");
    // At the lowest demand the dearer firms produce nothing.
    for (Row row : rows(sweep, Scenarios.grid("demand", 30, 5000, 4))) {
      Options at =
          Options.defaults()
              .withTolerance(1e-12)
              .withStart("q", 1)
              .withParameter("demand", row.parameter("demand"));
      for (String parameter : List.of("gamma", "demand")) {
        double centre = parameter.equals("gamma") ? 1.2 : row.parameter("demand");
        double step = 1e-5 * centre;
        var above = Gapzero.solve(model, at.withParameter(parameter, centre + step)).solution();
        var below = Gapzero.solve(model, at.withParameter(parameter, centre - step)).solution();
        for (String q : above.values().keySet()) {
          double slope = (above.value(q) - below.value(q)) / (2 * step);
          assertEquals(
              slope, row.solution().derivative(q, parameter), 1e-8 + 1e-6 * Math.abs(slope));
        }
      }
    }
  }

  /** Adding up q + Q = a over the firms gives q = a / (n + 1). A dense Jacobian would not fit. */
  @Test
  void aTotalThatManyRowsShareStaysSparse() {
    Model model =
        ModelReader.defaults()
            .withParameter("a")
            .load(
                "param a := 1; var q {1..9999}; var Q = sum {i in 1..9999} q[i];"
                    + "c {i in 1..9999}: q[i] >= 0 complements q[i] + Q >= a;");
    Row row = rows(Sweep.of(model).withSensitivity("a"), Scenarios.grid("a", 5, 6, 2)).get(0);
    assertEquals(1e-4, row.solution().derivative("q[7]", "a"), 1e-12);
  }

  @Test
  void followsConstraints() {
    Sweep sweep = Sweep.of(Markets.pennies()).withSensitivity("a");
    for (Row row : rows(sweep, Scenarios.grid("a", 0, 4, 5))) {
      double a = row.parameter("a");
      assertEquals(-2 / ((a + 3) * (a + 3)), row.solution().derivative("x[1]", "a"), 1e-9);
    }
  }

  @Test
  void aCornerMarksOnlyTheVariablesThatTurnIt() {
    Model model = new Model();
    Expr p = model.parameter("p", 0);
    Expr x = model.variable("x", 0, INFINITY);
    model.complements("corner", x, x.minus(p));
    model.equation("follows", model.variable("y").minus(x.times(3)));
    model.equation("apart", model.variable("z").minus(p.times(2)));
    assertEquals(List.of(0.0, NONE, 1.0), slopes(model, "x"));
    assertEquals(List.of(0.0, NONE, 3.0), slopes(model, "y"));
    assertEquals(List.of(2.0, 2.0, 2.0), slopes(model, "z"));
  }

  @Test
  void aBoundThatIsOnlyTouchedIsNoCorner() {
    Model model = new Model();
    Expr x = model.variable("x", 0, INFINITY);
    model.complements("c", x, x.minus(model.parameter("p", 0).square()));
    assertEquals(List.of(-2.0, 0.0, 2.0), slopes(model, "x"));
  }

  @Test
  void aVariableMovesWithItsBound() {
    Model model = new Model();
    Expr x = model.variable("x", model.constant(-9), model.parameter("p", 0).times(4));
    model.complements("c", x, x);
    assertEquals(List.of(4.0, NONE, 0.0), slopes(model, "x"));
  }

  @Test
  void aKinkInTheMapIsMarked() {
    Model model = new Model();
    model.equation("c", model.variable("x").minus(model.parameter("p", 0).abs()));
    assertEquals(List.of(-1.0, NONE, 1.0), slopes(model, "x"));
  }

  @Test
  void aSingularSolutionIsMarkedThoughItIsOnlyApproached() {
    Model model = new Model();
    Expr x = model.variable("x");
    model.start(x, 3);
    model.equation("c", x.minus(1).pow(3).minus(model.parameter("p", 0)));
    List<Double> slopes = slopes(model, "x");
    assertEquals(NONE, slopes.get(1));
    assertEquals(1.0 / 3, slopes.get(2), 1e-9);
  }

  /** The wage's slope by central differences of the same sweep, whose rows share one Jacobian. */
  @Test
  void sharedFactorsGiveTheDerivativesOfALargeModel() {
    Model model =
        ModelReader.defaults()
            .withParameter("sigma")
            .load(Path.of("benchmarks/models/trade.mod"), List.of());
    Sweep sweep =
        Sweep.of(model)
            .withOptions(Options.defaults().withTolerance(1e-11))
            .withColumns(List.of("wage[2]", "bought[1,2]"))
            .withSensitivity("sigma");
    double[] sigmas = {3.9999, 4, 4.0001, 4.9999, 5, 5.0001};
    List<Row> rows =
        rows(sweep, Scenarios.table(List.of("sigma"), 6, k -> new double[] {sigmas[(int) k]}));
    for (String name : List.of("wage[2]", "bought[1,2]")) {
      for (int k : new int[] {1, 4}) {
        double slope =
            (rows.get(k + 1).solution().value(name) - rows.get(k - 1).solution().value(name))
                / 2e-4;
        assertEquals(
            slope, rows.get(k).solution().derivative(name, "sigma"), 1e-5 * Math.abs(slope));
      }
    }
  }

  /** A value of 10⁻¹² is not at its bound of zero, on the device or on the host. */
  @Test
  void tinyUnitsHaveDerivativesToo() {
    Model model =
        ModelReader.defaults()
            .withParameter("p")
            .load(
                "param p := 1; var x >= 0, := 1e-12; s.t. c: x >= 0 complements x^2 >= 1e-24 * p;");
    for (String method : List.of("auto", "semismooth-newton")) {
      Sweep sweep =
          Sweep.of(model).withOptions(Options.defaults().withMethod(method)).withSensitivity("p");
      for (Row row : rows(sweep, Scenarios.grid("p", 1, 4, 2))) {
        assertEquals(
            0.5e-12 / Math.sqrt(row.parameter("p")), row.solution().derivative("x", "p"), 1e-19);
      }
    }
  }

  /** The first share of this Markov chain is 0.2 / (a + 0.2). */
  @Test
  void aRedundantEquationLeavesTheDerivativesDefined() {
    Model model =
        ModelReader.defaults()
            .withParameter("a")
            .load(
                """
                param a := 0.3; var p {1..2} >= 0;
                s.t. b1: p[1] = (1 - a) * p[1] + 0.2 * p[2];
                s.t. b2: p[2] = a * p[1] + 0.8 * p[2];
                s.t. total: p[1] + p[2] = 1;
                """);
    for (Row row : rows(Sweep.of(model).withSensitivity("a"), Scenarios.grid("a", 0.3, 0.8, 3))) {
      assertEquals(
          -0.2 / Math.pow(row.parameter("a") + 0.2, 2),
          row.solution().derivative("p[1]", "a"),
          1e-9);
    }
  }

  /** The derivatives at p = -1, 0 and 1. */
  private static List<Double> slopes(Model model, String variable) {
    Sweep sweep = Sweep.of(model).withSensitivity("p").withColdStarts(true);
    return rows(sweep, Scenarios.grid("p", -1, 1, 3)).stream()
        .map(row -> row.solution().derivative(variable, "p"))
        .toList();
  }
}
