package dev.gapzero.method.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.support.Json;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Repository;
import dev.gapzero.support.Scrambled;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Published and scalable models, against the answers and verdicts that come with them. */
class RealModelsTest {
  @Tag("slow")
  @TestFactory
  Stream<DynamicTest> solvableModelsAreSolvedHoweverTheyAreOrdered() {
    return Stream.of("economic", "gamslib")
        .map(name -> Needs.shared("models/" + name))
        .flatMap(
            folder ->
                Json.read(folder.resolve("expected.json")).members().entrySet().stream()
                    .filter(entry -> entry.getValue().get("solvable").text().equals("true"))
                    .map(entry -> folder.resolve(entry.getKey() + ".nl")))
        .map(file -> dynamicTest(file.toString(), () -> assertSolvedWithTwins(file)));
  }

  private static void assertSolvedWithTwins(Path file) {
    Model model = ModelReader.read(file);
    assertSolved(model);
    assertSolved(Scrambled.of(model, 0));
    assertSolved(Scrambled.of(model, 1));
  }

  /** The residual is computed here, apart from the verifier. */
  private static void assertSolved(Model model) {
    Result result = Gapzero.solve(model);
    assertEquals(Status.SOLVED, result.status(), result.notes().toString());
    Problem box = model.formulation().problem().kktForm();
    double[] x = result.solution().candidate().point();
    double residual =
        box.residualNorm(x, Interpreter.evaluate(box.structure().map(), x, box.parameters()));
    boolean isRounding = result.notes().toString().contains("as small as rounding allows");
    assertTrue(residual <= (isRounding ? 1e-5 : 1e-8), "residual " + residual);
  }

  @Test
  void theSidesOfEquationsDoNotChangeTheSearch() {
    for (String name : List.of("blend", "power")) {
      Result plus = Gapzero.solve(scalable(name, "s", "1"));
      Result minus = Gapzero.solve(scalable(name, "s", "-1"));
      assertEquals(plus.solution().values(), minus.solution().values());
      assertEquals(plus.iterations(), minus.iterations());
    }
  }

  @Test
  void multipliersThatAreNotUniqueStayModerate() {
    Point point = Gapzero.solve(scalable("idle-plants")).solution();
    assertEquals(222107123.4712, point.objectives().get("cost"), 1e-3);
    double largest = point.multipliers().values().stream().mapToDouble(Math::abs).max().orElse(0);
    assertTrue(largest < 10 * 291, "the largest multiplier is " + largest);
  }

  @Test
  @Tag("slow")
  void anIllConditionedFitIsRefined() {
    Point point = Gapzero.solve(scalable("convex-fit")).solution();
    assertEquals(1 + 29_999 / 180_000.0, point.value("x[0]"), 1e-9);
    assertEquals(29_999 / 180_000.0, point.value("x[30000]"), 1e-9);
    assertTrue(point.error() < 1e-6, "error " + point.error());
  }

  @Test
  @Tag("slow")
  void valuesThatSpanFortyDecadesAreAllAccurate() {
    Point point = Gapzero.solve(scalable("american-put")).solution();
    assertEquals(6.07399627835, point.value("v[100,100]"), 1e-9);
    assertTrue(point.error() < 1e-8, "error " + point.error());
  }

  @Test
  void routeFlowsAreNotUniqueButTravelTimesAre() {
    Result result = Gapzero.solve(scalable("grid-traffic"));
    assertEquals(17.916480, result.solution().value("t[0,35]"), 1e-6);
    assertTrue(result.notes().toString().contains("not isolated"), result.notes().toString());
  }

  @Test
  void redundantContactsWithFriction() {
    assertSolved(scalable("brick-wall", "wide", "4", "high", "4"));
  }

  @Test
  void thousandsOfRingsOfLand() {
    assertSolved(scalable("rings", "N", "500"));
  }

  private static Model scalable(String name, String... values) {
    ModelReader reader = ModelReader.defaults();
    for (int k = 0; k < values.length; k += 2) {
      reader = reader.withValue(values[k], values[k + 1]);
    }
    return reader.load(Repository.scalable(name), List.of());
  }
}
