package dev.gapzero.method.partition;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.io.ModelReader;
import dev.gapzero.kernel.Backends;
import dev.gapzero.model.Model;
import dev.gapzero.solve.History;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Papers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DirectTest {
  /** Lucidi et al., Table 1. The entries left out include a local search. */
  @ParameterizedTest
  @CsvSource({
    "P2, 1e-1, 125", "P2, 1e-3, 431", "P2, 1e-5, 977",
    "P3, 1e-1, 115", "P3, 1e-3, 277", "P3, 1e-5, 711",
    "P4-affine, 1e-1, 79", "P4-affine, 1e-3, 269", "P4-affine, 1e-5, 1479",
    "P5-affine, 1e-1, 383"
  })
  void takesThePublishedEvaluations(String name, double gap, long evaluations) {
    assertEquals(evaluations, evaluationsTo("direct", name, gap));
  }

  /** Lucidi et al. allow 500 evaluations for the division, and 100 for a local search. */
  @ParameterizedTest
  @ValueSource(strings = {"direct", "lipschitz-direct"})
  void solvesRandomAffineProblemsWithinThePapersBudget(String method) {
    Options options = Options.defaults().withMethod(method).withMaxEvaluations(600);
    for (int seed = 0; seed < 10; seed++) {
      assertEquals(
          Status.SOLVED, Gapzero.solve(RandomClass.AFFINE.model(5, seed), options).status());
    }
  }

  @Test
  void boundsSaveEvaluationsOnThosePublishedProblems() {
    for (String name : List.of("P2", "P3", "P4-affine")) {
      assertTrue(
          evaluationsTo("lipschitz-direct", name, 1e-5) < evaluationsTo("direct", name, 1e-5),
          name);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"java", "native", "opencl"})
  void bothReachTheToleranceWithoutDerivatives(String backend) {
    Needs.that(
        Backends.devices().stream().anyMatch(d -> d.backend().equals(backend) && d.isUsable()),
        "the backend " + backend + " cannot run here");
    for (String method : List.of("direct", "lipschitz-direct")) {
      Options options =
          Options.defaults().withMethod(method).withBackend(backend).withSetting("polish", "false");
      for (RandomClass kind : List.of(RandomClass.HARD, RandomClass.MILD_EP)) {
        Result result = Gapzero.solve(kind.model(3, 1), options);
        assertEquals(Status.SOLVED, result.status(), method + " on " + kind);
        assertEquals(backend, result.backend());
      }
    }
  }

  @Test
  void sdboxSolvesAMonotoneProblem() {
    Papers.assertListed(
        "taji-4.4.1",
        Gapzero.solve(Papers.model("taji-4.4.1"), Options.defaults().withMethod("sdbox")));
  }

  @Test
  @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void sdboxEndsWhereTooSmallAPenaltyIsNegative() {
    Model model = ModelReader.parse("var x; map F on x: x - 500; s.t. cap: x <= 1;");
    Options options = Options.defaults().withMethod("sdbox").withMerit("penalty");
    assertEquals(Status.NOT_FOUND, Gapzero.solve(model, options).status());
    assertEquals(
        1,
        Gapzero.solve(model, options.withSetting("penalty", "1000")).solution().value("x"),
        1e-8);
  }

  private static long evaluationsTo(String method, String name, double gap) {
    Options options =
        Options.defaults()
            .withMethod(method)
            .withSetting("global", "1000")
            .withMaxEvaluations(2000);
    return Gapzero.solve(Papers.model(name), options).outcome().history().steps().stream()
        .filter(step -> step.merit() <= gap)
        .mapToLong(History.Sample::evaluations)
        .findFirst()
        .orElseThrow();
  }
}
