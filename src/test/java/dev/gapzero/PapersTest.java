package dev.gapzero;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gapzero.support.Json;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Papers;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PapersTest {
  @ParameterizedTest
  @MethodSource("dev.gapzero.support.Papers#names")
  void autoReachesAListedSolution(String name) {
    Papers.assertListed(name, Gapzero.solve(Papers.model(name)));
  }

  /** Ours come from many starts, and the reference's from an enumeration. */
  @Test
  void theAnswersAreThoseOfTheReference() {
    Map<String, Json> reference = Json.read(Needs.shared("papers/answers.json")).members();
    assertEquals(reference.keySet(), Set.copyOf(Papers.names()));
    reference.forEach(
        (name, answer) -> {
          List<Json> points = answer.get("solutions").items();
          assertEquals(points.size(), Papers.solutions(name).size(), name);
          for (Json point : points) {
            double[] x = point.items().stream().mapToDouble(Json::number).toArray();
            assertEquals(0, Papers.distance(name, x), 1e-8, name);
          }
        });
  }
}
