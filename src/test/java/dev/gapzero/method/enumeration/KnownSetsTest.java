package dev.gapzero.method.enumeration;

import static dev.gapzero.method.enumeration.ExpectedSolutions.all;
import static dev.gapzero.method.enumeration.ExpectedSolutions.assertSolutions;
import static dev.gapzero.method.enumeration.ExpectedSolutions.covers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.support.Json;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Papers;
import dev.gapzero.support.Repository;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models whose solution sets were found independently. */
class KnownSetsTest {
  /**
   * Its bifunction has no derivative on the axes, so the first-order conditions say nothing there.
   */
  private static final String ROUGH = "nurminskii-vli";

  static List<String> papers() {
    return Papers.names();
  }

  @ParameterizedTest
  @MethodSource("papers")
  void listsThePapersSolutionSets(String name) {
    Result result = all(Papers.model(name));
    if (Papers.hasContinuum(name)) {
      assertFalse(result.complete());
      assertTrue(result.solutions().size() <= 8 && result.undecided().size() <= 3);
      Papers.solutions(name).forEach(corner -> assertTrue(covers(result, corner)));
      result
          .solutions()
          .forEach(p -> assertTrue(Papers.distance(name, ExpectedSolutions.values(p)) < 1e-6));
    } else {
      assertSolutions(Papers.solutions(name), result);
      assertTrue(result.solutions().stream().allMatch(Point::proved));
      assertEquals(!name.equals(ROUGH), result.complete(), () -> result.undecided().toString());
    }
  }

  static List<String> cases() {
    return Json.read(Repository.hardCase("expected.json")).members().entrySet().stream()
        .filter(entry -> entry.getValue().has("solutions") || entry.getValue().has("covered"))
        .map(Map.Entry::getKey)
        .toList();
  }

  @ParameterizedTest
  @MethodSource("cases")
  @Tag("slow")
  void answersTheReferenceCases(String name) {
    Json expected = Json.read(Repository.hardCase("expected.json")).get(name);
    // A case that is not about proofs may have none within reach, and would search for a minute.
    boolean isAboutProofs = expected.has("all") || expected.has("complete");
    Result result =
        Gapzero.solve(
            ModelReader.read(Repository.hardCase(name + ".mod")),
            isAboutProofs ? ExpectedSolutions.ALL : ExpectedSolutions.ALL.withMaxEvaluations(5000));
    if (expected.has("complete")) {
      assertEquals(expected.get("complete").isTrue(), result.complete());
    }
    if (expected.has("covered")) {
      for (Json point : expected.get("covered").items()) {
        double[] x = point.members().values().stream().mapToDouble(Json::number).toArray();
        assertTrue(covers(result, x));
      }
      return;
    }
    List<Json> solutions = expected.get("solutions").items();
    long equilibria = result.solutions().stream().filter(point -> !point.onlyStationary()).count();
    assertEquals(
        solutions.size(),
        name.startsWith("stationary") ? equilibria : result.solutions().size(),
        result::toString);
    for (Json solution : solutions) {
      assertTrue(
          result.solutions().stream().anyMatch(point -> isNear(point, solution, expected)),
          () -> solution + " is not in " + result);
    }
  }

  private static boolean isNear(Point point, Json solution, Json expected) {
    return solution.members().entrySet().stream()
        .allMatch(
            entry -> {
              double value = entry.getValue().number();
              double allowed =
                  expected.has("within")
                      ? expected.get("within").number()
                      : 1e-6 * Math.max(expected.has("relative") ? 0 : 1, Math.abs(value));
              return Math.abs(point.value(entry.getKey()) - value) <= allowed;
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kin1",
        "caprasse",
        "brown-05",
        "trigo1-0010",
        "bratu-0030",
        "redeco8",
        "game-8x8",
        "game-coord4"
      })
  void completesTheBenchmarkSystems(String name) {
    Json expected = Json.read(Needs.shared("models/systems/expected.json")).get(name);
    Result result = all(ModelReader.read(Needs.shared("models/systems/" + name + ".mod")));
    assertTrue(result.complete());
    assertEquals((int) expected.get("count").number(), result.solutions().size());
  }
}
