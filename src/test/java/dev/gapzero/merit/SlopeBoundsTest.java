package dev.gapzero.merit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.bench.RandomClass;
import dev.gapzero.io.ModelReader;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import dev.gapzero.support.Papers;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlopeBoundsTest {
  private final Backend backend = Backends.open(new BackendChoice("java", -1, 1, note -> {}));
  private final SplittableRandom random = new SplittableRandom(1);

  @AfterEach
  void close() {
    backend.close();
  }

  /**
   * Majig's Table 5.1, which takes P4 and P5 without their absolute values. Four of its gap
   * constants and the natural one of P5 do not follow from its own formula; those here do.
   */
  @ParameterizedTest
  @CsvSource({
    "P1, 4.0000, 7.0711",
    "P2, 5.3027, 29.7087",
    "P3, 5.8587, 30.6562",
    "P4-affine, 7.3629, 49.1393",
    "P5-affine, 12.7756, 55.4700",
    "P6, 17.6376, 396.0912"
  })
  void givesMajigsConstants(String name, double natural, double gap) {
    assertEquals(natural, onWholeBox(Papers.model(name), Merit.NATURAL), 1e-4);
    assertEquals(gap, onWholeBox(Papers.model(name), Merit.GAP), 1e-4);
  }

  @Test
  void givesThePapersBoundsForSines() {
    Model model =
        ModelReader.parse(
            """
            var x >= -9, <= 9; var y >= -9, <= 9;
            map F on x: 2 * x + 3 * sin(5 * x);
            map G on y: y + 4 * sin(2 * y);
            """);
    double diagonal = 18 * Math.sqrt(2);
    double l1 = 2 * (diagonal / 2) + 5; // ‖P‖ ‖c‖ + ‖w‖
    assertEquals(l1 + diagonal * (2 + 15), onWholeBox(model, Merit.GAP), 1e-9);
    assertEquals(l1 + diagonal * (1 + 15), onWholeBox(model, Merit.REGULARIZED_GAP), 1e-9);
  }

  @Test
  void hasNoBoundAcrossAPoleOrAJump() {
    for (String row : List.of("1 / x", "floor(x)", "sqrt(x)")) {
      Model model = ModelReader.parse("var x >= -1, <= 1; map F on x: " + row + ";");
      assertEquals(Double.POSITIVE_INFINITY, onWholeBox(model, Merit.NATURAL), row);
    }
  }

  @Test
  void noChordIsSteeperThanItsBoxsBound() {
    List<Model> models = new ArrayList<>(List.of(Papers.model("P4"), Papers.model("P1")));
    for (RandomClass kind : RandomClass.values()) {
      models.addAll(List.of(kind.model(1, 1), kind.model(3, 2), kind.template(2)));
    }
    models.add(
        ModelReader.parse(
            """
            var x >= 0, <= 2; var y >= 0, <= 2;
            equilibrium f: exp(x * y) * (trial(x)^2 - x^2) + (x - 2 * y) * (trial(y) - y);
            """));
    for (Model model : models) {
      Problem problem = model.formulation().problem();
      checkChords(problem, MeritChoice.of(Merit.GAP));
      checkChords(
          problem, MeritChoice.of(Merit.REGULARIZED_GAP).withAlpha(random.nextDouble(0.2, 5)));
      checkChords(problem.kktForm(), MeritChoice.of(Merit.NATURAL));
    }
  }

  private void checkChords(Problem problem, MeritChoice choice) {
    MeritContext resources = MeritContext.of(backend, problem.parameters());
    MeritFunction merit = MeritFunction.open(problem, choice, resources);
    SlopeBounds slopes = new SlopeBounds(problem, choice, resources.compiler());
    int n = problem.size();
    for (int trial = 0; trial < 50; trial++) {
      double[] a = new double[n];
      double[] b = new double[n];
      double[] u = new double[n];
      double[] v = new double[n];
      double share = Math.pow(10, -random.nextDouble(3));
      double squares = 0;
      for (int i = 0; i < n; i++) {
        double width = share * (problem.upper()[i] - problem.lower()[i]);
        a[i] = random.nextDouble(problem.lower()[i], problem.upper()[i] - width);
        b[i] = a[i] + width;
        u[i] = random.nextDouble(a[i], b[i]);
        v[i] = random.nextDouble(a[i], b[i]);
        squares += (u[i] - v[i]) * (u[i] - v[i]);
      }
      double bound = slopes.on(List.of(a), List.of(b))[0];
      double chord = Math.abs(merit.value(u) - merit.value(v)) / Math.sqrt(squares);
      assertTrue(chord <= bound * (1 + 1e-6) && bound < 1e6, choice + ": " + chord + ", " + bound);
    }
  }

  private double onWholeBox(Model model, Merit merit) {
    Problem problem = model.formulation().problem();
    return new SlopeBounds(
            problem,
            MeritChoice.of(merit),
            MeritContext.of(backend, problem.parameters()).compiler())
        .on(List.of(problem.lower()), List.of(problem.upper()))[0];
  }
}
