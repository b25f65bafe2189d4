package dev.gapzero.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ModelReader;
import dev.gapzero.solve.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FormulationTest {
  private static final double[] NONE = {};

  @Test
  void objectivesKeepTheirSignAndDefinedVariablesTheirNames() {
    Formulation formulation =
        ModelReader.parse(
                """
                var q {1..2} >= 0; var price = 10 - q[1] - q[2];
                var share {i in 1..2} = q[i] / (q[1] + q[2]);
                maximize profit {i in 1..2} over q[i]: (price - i) * q[i];
                """)
            .formulation();
    double[] point = {3, 1};
    assertEquals(List.of("profit[1]", "profit[2]"), formulation.objectives().names());
    assertArrayEquals(new double[] {15, 4}, formulation.objectives().values(point, NONE));
    assertEquals(List.of("price", "share[1]", "share[2]"), formulation.defined().names());
    assertArrayEquals(new double[] {6, 0.75, 0.25}, formulation.defined().values(point, NONE));
    assertEquals(List.of("q[1]", "q[2]"), formulation.variableNames());
  }

  @Test
  void aDefinedVariableThatCannotBeEvaluatedIsLeftOut() {
    Formulation formulation =
        ModelReader.parse("param p; var x; var d = p * x; var t = trial(x); s.t. e: x = 1;")
            .formulation();
    assertEquals(List.of(), formulation.defined().names());
    assertTrue(formulation.notes().get(0).contains("d is not reported"));
  }

  @Test
  void theFirstOfSeveralObjectivesCounts() {
    Result result =
        Gapzero.solve(
            ModelReader.parse(
                """
                var day >= 0; var night >= 0;
                minimize wages: 3*day + 5*night; minimize noise: 2*day + night;
                s.t. cover: day + night >= 4;
                """));
    assertEquals(4, result.solution().value("day"), 1e-8);
    assertTrue(result.notes().stream().anyMatch(note -> note.contains("first objective, wages")));
  }

  @Test
  void constraintsOfOneNameGetDistinctNames() {
    Model model = new Model();
    for (int wish : new int[] {5, 7}) {
      Expr x = model.variable("x" + wish, 0, 9);
      model.map("cap", x, x.minus(wish));
      model.constraint("cap", Double.NEGATIVE_INFINITY, x, 1);
    }
    Map<String, Double> multipliers = Gapzero.solve(model).solution().multipliers();
    assertEquals(4, multipliers.get("cap"), 1e-8);
    assertEquals(6, multipliers.get("cap#2"), 1e-8);
  }

  @Test
  void aNewStartRebuildsNothingAndIsUsed() {
    Model model = new Model();
    Expr x = model.variable("x", -3, 3);
    model.minimize("wells", x.square().minus(1).square(), List.of());
    model.constraint("room", -2, x, 2);
    Gapzero.solve(model);
    model.start(x, 0.7);
    Gapzero.solve(model);
    Structure first = model.formulation().structure();
    int nodes = x.graph().size() + first.graph().size();
    for (int k = 1; k <= 20; k++) {
      double side = k % 2 == 0 ? 1 : -1;
      model.start(x, side * (1 + k / 100.0));
      assertEquals(side, Gapzero.solve(model).solution().value("x"), 1e-7);
    }
    assertSame(first.jacobian(), model.formulation().structure().jacobian());
    assertEquals(nodes, x.graph().size() + first.graph().size());
    assertEquals(1.2, model.formulation().problem().kktForm().start()[0]);
    model.constraint("more room", -5, x, 5);
    assertEquals(1.2, model.formulation().problem().start()[0]);
  }

  @Test
  void aParameterKeepsItsRestriction() {
    Formulation formulation =
        ModelReader.defaults()
            .withParameter("p")
            .load("param p >= 0, default 1; var x; s.t. e: x = p;")
            .formulation();
    assertEquals(1, formulation.problem(new double[] {2}).size());
    InputException refusal =
        assertThrows(InputException.class, () -> formulation.problem(new double[] {-2}));
    assertTrue(refusal.getMessage().contains("p must be >= 0"), refusal.getMessage());
  }

  @Test
  void aVariableThatAnNlFileNeverUsesStaysAtItsStart(@TempDir Path folder) throws IOException {
    String text =
        "g3 1 1 0; 2 1 0 0 0 0; 0 0 1 0 0 0; 0 0; 0 0 0; 0 0 0 1; 0 0 0 0 0; 1 0; 0 0; 0 0 0 0 0;"
            + "C0;n-6;x1;1 7;r;5 1 1;b;2 0;0 0 4;k1;1;J0 1;0 2;";
    Path file = Files.writeString(folder.resolve("unused.nl"), text.replace(';', '\n'));
    Result result = Gapzero.solve(ModelReader.read(file));
    assertEquals(3, result.solution().value("_svar[1]"), 1e-9);
    assertEquals(4, result.solution().value("_svar[2]"));
  }

  @Test
  void aFormulaPrintsWithTheModelsNames() {
    Model model = new Model();
    Expr price = model.variable("price");
    assertEquals("3*price - 6", price.times(3).minus(6).toString());
    assertEquals(
        "trial(price) + tax", model.trial(price).plus(model.parameter("tax", 1)).toString());
  }

  @Test
  void namesAreFoundAsUsersWriteThem() {
    List<String> names = Names.indexed(List.of("x", "p['a b',1]", "y", "p[C,2]"));
    assertArrayEquals(new int[] {1, 3}, Names.find("p", names));
    assertArrayEquals(new int[] {3}, Names.find("p['C', 2]", names));
    assertArrayEquals(new int[] {1}, Names.find("p[a b,1]", names));
    assertArrayEquals(new int[] {}, Names.find("z", names));
  }
}
