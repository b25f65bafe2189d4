package dev.gapzero.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.support.Json;
import dev.gapzero.support.Repository;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One reference case for each way of stating a problem beyond complementarity. */
class ProblemClassCasesTest {
  @ParameterizedTest
  @CsvSource({
    "vi-polyhedron, POLYHEDRAL",
    "vi-disc, CONVEX",
    "variational-like, EQUILIBRIUM",
    "moving-set, QUASI",
    "duopoly, BOX"
  })
  void autoReachesAnExpectedSolution(String name, ProblemClass kind) {
    Model model = ModelReader.read(Repository.hardCase(name + ".mod"));
    assertEquals(kind, model.formulation().structure().kind());
    Result result = Gapzero.solve(model);
    Point point = result.solution();
    assertEquals(List.of(), result.notes());
    assertTrue(
        Json.read(Repository.hardCase("expected.json")).get(name).get("solutions").items().stream()
            .anyMatch(solution -> matches(solution, point)),
        point::toString);
  }

  private static boolean matches(Json solution, Point point) {
    return solution.members().entrySet().stream()
        .allMatch(
            entry -> Math.abs(point.value(entry.getKey()) - entry.getValue().number()) < 1e-6);
  }
}
