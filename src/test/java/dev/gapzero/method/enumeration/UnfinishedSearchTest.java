package dev.gapzero.method.enumeration;

import static dev.gapzero.method.enumeration.ExpectedSolutions.ALL;
import static dev.gapzero.method.enumeration.ExpectedSolutions.covers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.method.enumeration.assumptions.Monotonicity;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Progress;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Progress, limits and threads, on a model whose solutions are the pairs of multiples of π. */
class UnfinishedSearchTest {
  private static final int MULTIPLES = 32;

  private final Model model =
      ModelReader.parse("var x {1..2} >= -1, <= 100; e {i in 1..2}: sin(x[i]) = 0;");
  private final List<Double> shares = new ArrayList<>();
  private int found;

  private final Progress watch =
      new Progress() {
        @Override
        public void searched(int solutions, double settled) {
          found = solutions;
          shares.add(settled);
        }
      };

  @Test
  void progressOnlyRisesAndThreadsChangeNothing() {
    Result alone = Gapzero.solve(model, ALL.withProgress(watch));
    assertTrue(alone.complete());
    assertEquals(MULTIPLES * MULTIPLES, found);
    assertEquals(shares.stream().sorted().toList(), shares);
    assertEquals(1, shares.get(shares.size() - 1));
    Result together = Gapzero.solve(model, ALL.withThreads(3));
    assertEquals(values(alone), values(together));
    assertEquals(alone.evaluations(), together.evaluations());
  }

  @Test
  void anInterruptionReturnsAllThatWasFound() {
    int[] atInterruption = {0};
    Result result =
        Gapzero.solve(
            model,
            ALL.withProgress(watch).withCancellation(() -> (atInterruption[0] = found) >= 100));
    assertTrue(result.solutions().size() >= atInterruption[0]);
    assertNothingLost(result, "interrupted");
  }

  @Test
  void soDoesALimit() {
    Result result = Gapzero.solve(model, ALL.withMaxEvaluations(1500));
    assertTrue(result.evaluations() <= 1500);
    assertNothingLost(result, "limit");
  }

  @Test
  void aModelTooLargeForProofGivesWhatSearchFinds() {
    Result result =
        ExpectedSolutions.all(
            "var x {1..500}; c {i in 1..500}: x[i] >= 0 complements x[i] - i >= 0;");
    assertEquals(500, result.solution().value("x[500]"), 1e-9);
    assertFalse(result.complete() || result.solution().proved());
    assertTrue(result.notes().toString().contains("may be incomplete"));
  }

  @Test
  void aLargeTriangularModelIsProvedWithoutBranching() {
    // Going up from the last row, x = (0, …, 0, 1) is forced. The matrix is not semidefinite.
    Result result =
        ExpectedSolutions.all(
            "var x {1..150}; c {i in 1..150}: x[i] >= 0 complements x[i] + 3 * sum {j in i+1..150} x[j] - 1 >= 0;");
    double[] last = new double[150];
    last[149] = 1;
    ExpectedSolutions.assertComplete(result, last);
  }

  @Test
  void aTriangularFormWithAnIndefiniteBlockIsNotTakenForUnique() {
    Problem problem =
        ModelReader.parse(
                "var x >= 0; var y >= 0; var z >= 0; a: x >= 0 complements x + 3*y - 1 >= 0; b: y >= 0 complements y + 3*z - 1 >= 0; c: z >= 0 complements z + 3*y - 1 >= 0;")
            .formulation()
            .problem();
    assertEquals(Monotonicity.UNKNOWN, Monotonicity.of(problem));
  }

  private static void assertNothingLost(Result result, String reason) {
    assertEquals(Status.SOLVED, result.status());
    assertFalse(result.complete());
    assertTrue(result.notes().toString().contains(reason), result.notes()::toString);
    for (int k = 0; k < MULTIPLES * MULTIPLES; k++) {
      int row = k / MULTIPLES;
      assertTrue(covers(result, Math.PI * row, Math.PI * (k % MULTIPLES)), "solution " + k);
    }
  }

  private static List<?> values(Result result) {
    return result.solutions().stream().map(Point::values).toList();
  }
}
