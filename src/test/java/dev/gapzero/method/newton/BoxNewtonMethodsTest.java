package dev.gapzero.method.newton;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Solve;
import dev.gapzero.solve.Status;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class BoxNewtonMethodsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final List<String> METHODS = List.of("auto", "semismooth-newton", "hybrid-newton");

  @Test
  void startsWhereTheMapAndItsSlopeAreUndefined() {
    Model model = new Model();
    Expr a = model.variable("a", 0, INFINITY);
    Expr b = model.variable("b", 0, INFINITY);
    model.complements("first", a, a.sqrt().minus(2));
    model.complements("second", b, b.log());
    for (String method : METHODS) {
      Point point = Gapzero.solve(model, Options.defaults().withMethod(method)).solution();
      assertEquals(4, point.value("a"), 1e-6, method);
      assertEquals(1, point.value("b"), 1e-6, method);
    }
  }

  /** A string of length 1 under unit load, which sags onto a floor at depth 1/32. */
  @Test
  void solvesASparseAffineProblem() {
    Model model =
        ModelReader.parse(
            """
            var v {i in 0..400} >= if i in {0, 400} then 0 else -1/32, <= 0;
            c {i in 1..399}: -1/32 <= v[i] <= 0 complements 400*(2*v[i] - v[i-1] - v[i+1]) + 1/400;
            """);
    for (String method : List.of("auto", "lemke", "semismooth-newton", "hybrid-newton")) {
      Point point = Gapzero.solve(model, Options.defaults().withMethod(method)).solution();
      // It is the parabola (x - 1/4)²/2 - 1/32 up to x = 1/4, and then flat.
      assertEquals(1.0 / 128 - 1.0 / 32, point.value("v[50]"), 1e-7, method);
      assertEquals(-1.0 / 32, point.value("v[200]"), 1e-7, method);
    }
  }

  @Test
  void lemkeExplainsARayAndRefusesANonlinearMap() {
    Options lemke = Options.defaults().withMethod("lemke");
    Result result =
        Gapzero.solve(ModelReader.parse("var x; c: x >= 0 complements -x >= 1;"), lemke);
    assertEquals(Status.NOT_FOUND, result.status());
    assertTrue(result.notes().get(0).contains("ray"));
    Model curved = ModelReader.parse("var x; c: x >= 0 complements x^2 >= 1;");
    assertThrows(InputException.class, () -> Gapzero.solve(curved, lemke));
  }

  @Test
  void theHomotopyPassesAFoldAtWhichNewtonStops() {
    Problem problem =
        ModelReader.parse("var x; c: x^3 - 2*x + 2 + sin(9*x)/9 = 0;").formulation().problem();
    assertEquals(
        Status.SOLVED,
        run(
            problem,
            run -> new Homotopy(run, Presolve.none(problem)).solveFrom(new double[] {1}, 500)));
    assertEquals(
        Status.NOT_FOUND,
        run(
            problem,
            run -> NewtonSearch.semismooth(run, Presolve.of(run)).solveFrom(new double[] {1}, 3)));
  }

  private static Status run(Problem problem, Predicate<Run> stage) {
    Method method =
        new Method() {
          @Override
          public String name() {
            return "stage";
          }

          @Override
          public String summary() {
            return "";
          }

          @Override
          public void solve(Run run) {
            assertEquals(stage.test(run), run.findings().hasSolution());
          }
        };
    return Solve.run(method, problem, problem.start(), Options.defaults()).status();
  }

  @Test
  void takesConstraintsThroughTheirMultipliers() {
    Model model = new Model();
    Expr x = model.variable("x");
    Expr y = model.variable("y", -5, 5);
    model.map("Fx", x, x.minus(6));
    model.map("Fy", y, y.minus(8));
    model.constraint("disc", -INFINITY, x.square().plus(y.square()), 25);
    for (String method : METHODS) {
      Point point = Gapzero.solve(model, Options.defaults().withMethod(method)).solution();
      assertEquals(3, point.value("x"), 1e-6, method);
      assertEquals(4, point.value("y"), 1e-6, method);
    }
  }
}
