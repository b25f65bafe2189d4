package dev.gapzero.io.ampl;

import static dev.gapzero.io.ampl.Probe.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Declarations.Parameter;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverridesTest {
  private static final ModelReader READER = ModelReader.defaults();
  private static final String MODEL =
      """
      param n integer := 2; param town symbolic default 'A';
      param a >= 0, := 1; param b := 2 * a;
      param c {{'A', 'B C'}, 1..n} default 1;
      data; param c := A 1 5;
      let c['A', 2] := 6;
      """;

  private static double value(ModelReader reader) {
    return Probe.value(reader, MODEL, "100 * b + sum {i in 1..n} c[town, i]");
  }

  @Test
  void aValueBeatsFormulasDataAndLet() {
    assertEquals(211, value(READER));
    assertEquals(612, value(READER.withValue("a", "3").withValue("n", "3")));
    assertEquals(211 - 6 + 0.5, value(READER.withValue("c[A, 2]", "5e-1")));
    assertEquals(204, value(READER.withValue("c['A',1]", "9").withValue("c", "2")));
    assertEquals(211, value(READER.withValue("c", "2").withValue("c[A,1]", "9")));
    assertEquals(208, value(READER.withValue("town", "B C").withValue("c[B C,1]", "7")));
  }

  @Test
  void aBadValueOrNameIsRefused() {
    Map.of(
            "twon=A", "did you mean town?",
            "a=-1", "a is -1, but must be >= 0",
            "a=1,5", "must be a number",
            "n=2.5", "must be an integer",
            "c[A,3]=1", "3 is not in 1..2",
            "c[A]=1", "number of subscripts",
            "probe=1", "that is a variable")
        .forEach(
            (given, cause) ->
                assertRefused(
                    () -> value(READER.withValue(given.split("=", 2)[0], given.split("=", 2)[1])),
                    cause));
  }

  @Test
  void aKeptParameterReachesBoundsStartsAndConditions() {
    String text =
        """
        param a default 1; param cap {i in 1..2} := i * a; param unset;
        var x {i in 1..2} := a;
        c {i in 1..2}: 0 <= x[i] <= cap[i] complements x[i] - (if a > 2 then 5 else unset);
        let a := 2 * a;
        """;
    Model model =
        READER.withParameter("cap[2]").withParameter("unset").withParameter("a").load(text);
    assertEquals(
        Set.of(
            new Parameter("cap[2]", 4), new Parameter("unset", Double.NaN), new Parameter("a", 2)),
        Set.copyOf(model.declarations().parameters()));
    Options options =
        Options.defaults()
            .withParameter("a", 3)
            .withParameter("cap[2]", 9)
            .withParameter("unset", 0);
    assertEquals(3, Gapzero.solve(model, options).solution().value("x[1]"), 1e-8);
    assertEquals(5, Gapzero.solve(model, options).solution().value("x[2]"), 1e-8);
  }

  @Test
  void aRowOfKeptParametersAloneStillCounts() {
    Model model = READER.withParameter("a").load("param a := 1; var x; c: x = 1; d: a <= 2;");
    Options brief = Options.defaults().withMaxEvaluations(500);
    assertEquals(Status.SOLVED, Gapzero.solve(model, brief).status());
    assertNotEquals(Status.SOLVED, Gapzero.solve(model, brief.withParameter("a", 3)).status());
    assertRefused(() -> value(READER.withParameter("a").withValue("a", "-1")), "a must be >= 0");
  }

  @Test
  void oneThatShapesASetCannotBeKept() {
    assertRefused(() -> value(READER.withParameter("n")), "n shapes a set", "with an override");
    assertRefused(() -> value(READER.withParameter("town")), "town is symbolic");
  }

  @Test
  void restrictionsOnKeptParametersBecomeFormulas(@TempDir Path folder) throws IOException {
    String text = "param a integer > 0; param b := 9 - a, in 1..7; check: a != 4; var x; c: x = b;";
    Path file = Files.writeString(folder.resolve("m.mod"), text);
    assertEquals(List.of("a", "b"), READER.declaredParameters(file, List.of()));
    List<Expr> checks =
        READER
            .withParameter("a")
            .loadUnchecked(file, List.of())
            .declarations()
            .restrictions()
            .stream()
            .map(Declarations.ParameterCheck::holds)
            .toList();
    Map.of(
            3.0, new double[] {1, 1, 1, 1},
            4.0, new double[] {1, 1, 0, 1},
            2.5, new double[] {0, 1, 1, 0},
            0.0, new double[] {1, 0, 1, 0})
        .forEach(
            (a, holds) ->
                assertArrayEquals(
                    holds, Interpreter.evaluate(checks, new double[0], new double[] {a})));
  }
}
