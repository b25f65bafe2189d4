package dev.gapzero.io.ampl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.base.Deadline;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ModelReader;
import dev.gapzero.io.ampl.eval.ModelGeneration;
import dev.gapzero.io.ampl.eval.ModelState;
import dev.gapzero.io.ampl.eval.Overrides;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.ampl.script.Sources;
import dev.gapzero.io.format.Limits;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Point;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LargeModelsTest {
  private static final String TERM = "exp(-x[j]*i/n)/(i + j)";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100000 | s.t. e {i in 1..n}: x[i] >= 0 complements sum {j in 1..n} # >= 1; | steps",
        "100000 | var s {i in 1..n} = sum {j in 1..n} #; s.t. e {i in 1..n}: s[i] = 1; | steps",
        "100000 | map F {i in 1..n} on x[i]: log(sum {j in 1..n: j != i} #); | steps",
        "10000 | s.t. e {i in 1..n}: sum {j in 1..n} # = 1; | parts"
      })
  void aModelPastALimitIsRefusedBeforeItFillsTheMemory(int n, String rows, String unit) {
    Overrides none = new Overrides(List.of(), List.of());
    Workspace workspace = new Workspace(new ModelState(), Limits.STANDARD, none);
    new Sources(workspace, null)
        .readText("param n := " + n + "; var x {1..n};" + rows.replace("#", TERM));
    String message =
        assertThrows(InputException.class, () -> new ModelGeneration(workspace).run(Place.NOWHERE))
            .getMessage();
    assertTrue(message.contains(unit + ", which is the limit"), message);
    assertTrue(workspace.graph.size() < 500_000);
  }

  @Test
  void aLongSumInAFewRowsIsNoReasonToRefuse() {
    Model hubs =
        ModelReader.parse(
            """
            param n := 50000; var x {1..n};
            s.t. e {i in 1..n}: x[i] = if i <= 2 then sum {j in 1..n} i*x[j];
            """);
    assertEquals(50_000, hubs.declarations().statements().size());
  }

  @Test
  void aPartThatIsComputedOnceFollowsItsIndicesAndTheirSets() {
    Model model =
        ModelReader.parse(
            """
            set S {i in 1..2} circular := {1, 1 + i}; param p {1..2} default 1;
            var x {i in 1..2, j in S[i], k in 1..2};
            for {i in 1..2, k in 1..2} let p[i] := abs(p[i]) + 1;
            s.t. e {i in 1..2, j in S[i], k in 1..2}:
              x[i,j,k] = 100*abs(nextw(j)) + 10*(sum {m in 1..2} m*k) + p[i];
            """);
    Point solution = Gapzero.solve(model).solution();
    assertEquals(233, solution.value("x[1,1,1]"), 1e-9);
    assertEquals(363, solution.value("x[2,1,2]"), 1e-9);
  }

  @Test
  void readingAndFormulatingEndAtADeadlineAndCanBeRepeated() {
    String text = "var x {1..70000}; s.t. e {i in 1..70000}: x[i] = sum {k in 1..10} k*i;";
    assertStopped(() -> ModelReader.parse(text));
    Model model = ModelReader.parse(text);
    assertStopped(model::formulation);
    assertStopped(model.formulation().structure()::jacobian);
    assertEquals(70_000, model.formulation().structure().jacobian().columns().length);
  }

  private static void assertStopped(Supplier<?> job) {
    assertThrows(Deadline.Expired.class, () -> Deadline.within(() -> true, job));
  }
}
