package dev.gapzero.model.soundness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ModelReader;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Multipliers;
import dev.gapzero.model.Problem;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each model is written in x and y, and tried with other units for x, y, costs f and rows g. */
class SoundnessUnitsTest {
  private record Twin(Problem problem, double x, double y, double multiplier) {
    Verdict judge(double atX, double atY, double lambda) {
      return new PointCheck(problem, 1e-8)
          .judge(new double[] {atX * x, atY * y, lambda * multiplier});
    }

    @Override
    public String toString() {
      return "units " + x + ", " + y + ", " + multiplier;
    }
  }

  private static final double[][] UNITS = {
    {1, 1, 1, 1},
    {1e9, 1e9, 1e-14, 1e14},
    {1e-9, 1e-9, 1e14, 1e-14},
    {1e-9, 1e9, 1e-14, 1e-14},
    {1e7, 1e-8, 1e14, 1e14}
  };

  private static List<Twin> twins(String bounds, String rows) {
    List<Twin> twins = new ArrayList<>();
    for (double[] u : UNITS) {
      String text =
          "param a := %s; param b := %s; param f := %s; param g := %s;"
                  .formatted(u[0], u[1], u[2], u[3])
              + "var X %s; var Y %s; var x = X/a; var y = Y/b;".formatted(bounds, bounds)
              + rows;
      twins.add(new Twin(ModelReader.parse(text).formulation().problem(), u[0], u[1], u[2] / u[3]));
    }
    return twins;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ">= 0 | maximize u: f*x*y; s.t. budget: g*(2*x + 5*y) <= g*100; | 0 | 0 | 0",
        ":= 0 | minimize c: f*(y^4 - y^2 + x^2); | 0 | 0 | 0",
        ":= 0 | minimize c: f*(x^3 + y^2); | 0 | 0 | 0",
        ":= 0 | minimize c: f*(x^2 + y^2 - 2.01*x*y + 1e6); | 0 | 0 | 0",
        ":= 0 | minimize c: f*((y - 500)^4 - (y - 500)^2 + (x + 300)^2); | -300 | 500 | 0",
        ":= 0 | minimize c: f*(x^2/1000 + y^2 - 100*exp(-(x - 40)^2)); | 0 | 0 | 0",
        ":= 0 | minimize c: f*(x + 0.1*y^2); s.t. ring: g*(x^2 + y^2) = g; | 1 | 0 | -0.5"
      })
  void aBetterChoiceIsFoundAndHandedOn(
      String bounds, String rows, double x, double y, double multiplier) {
    for (Twin twin : twins(bounds, rows)) {
      Verdict verdict = twin.judge(x, y, multiplier);
      assertEquals(Verdict.Optimality.STATIONARY, verdict.kind(), twin.toString());
      var cost = List.of(twin.problem.structure().players().get(0).cost());
      double[] none = {};
      assertTrue(
          Interpreter.evaluate(cost, verdict.better(), none)[0]
              < Interpreter.evaluate(cost, new double[] {x * twin.x, y * twin.y}, none)[0]);
    }
  }

  /** The points are off by a tenth of the tolerance, which must not pass for a gain. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ":= 0 | minimize c: f*(100*(y - x^2)^2 + (1 - x)^2); | 1 | 1 | 0 | UNCHALLENGED",
        ":= 0 | minimize c: f*(x*y - 1)^2; | 2 | 0.5 | 0 | UNCHALLENGED",
        ":= 0 | minimize c: f*x; s.t. ring: g*(x^2 + y^2) = g; | -1 | 0 | 0.5 | UNCHALLENGED",
        ":= 0 | minimize c: f*(x^2 + sin(x) + x*y/2 + y^2 - x); | 0 | 0 | 0 | SOUND",
        ">= 0 | maximize u: f*x*y; s.t. b1: g*(2*x + 5*y) <= g*100; | 25 | 10 | 5 | SOUND",
        ">= 0 | maximize u: f*(x^0.5 + y^0.5)^2; s.t. b1: g*(x + y) <= 2*g; | 1 | 1 | 2 | SOUND",
        ">= 0 | maximize u: f*x*exp(-x)*y*exp(-y); | 1 | 1 | 0 | SOUND"
      })
  void anOptimumStandsAndSaysWhetherItIsKnownToBeGlobal(
      String bounds, String rows, double x, double y, double multiplier, Verdict.Optimality kind) {
    for (Twin twin : twins(bounds, rows)) {
      Verdict verdict = twin.judge(x * (1 + 1e-9), y * (1 - 1e-9), multiplier);
      assertEquals(kind, verdict.kind(), twin.toString());
      assertEquals(
          kind != Verdict.Optimality.SOUND, verdict.note().contains("not known to be global"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "s.t. p: g*(x + y) <= g; s.t. q: 2*x + y >= 3; | p, q together",
        "s.t. p: g*(x^2 + y^2) <= g; s.t. q: x + y >= 1.42; | p, q together",
        "s.t. p: g*(x + y) <= -g; | satisfies p;",
        "s.t. p: g*(x^2 + y^2) >= 4*g; | p is not convex",
        "s.t. p: g*x*y >= 4*g; | ",
        "s.t. p: g*(x + y) >= 0.3*g; s.t. q: 0.1*x + 0.1*y <= 0.03; | "
      })
  void aSetIsRefusedOrNotInAnyUnits(String rows, String complaint) {
    for (Twin twin : twins(">= 0", "map F on X: x + 1; map G on Y: y + 1;" + rows)) {
      if (complaint == null) {
        assertEquals(List.of(), Soundness.check(twin.problem, 1e-8));
      } else {
        String message =
            assertThrows(
                    InputException.class,
                    () -> Soundness.check(twin.problem, 1e-8),
                    twin.toString())
                .getMessage();
        assertTrue(message.contains(complaint), message);
      }
    }
  }

  @Test
  void theDiagonalIsJudgedByTheSizeOfItsTerms() {
    String f = "equilibrium e: f*(trial(y) - y + 0.1*trial(x) + 0.2*trial(x) - %s*x);";
    for (Twin twin : twins(">= 0", f.formatted("0.3"))) {
      assertEquals(List.of(), Soundness.check(twin.problem, 1e-8));
    }
    for (Twin twin : twins(">= 0", f.formatted("0.31"))) {
      assertThrows(InputException.class, () -> Soundness.check(twin.problem, 1e-8));
    }
  }

  @Test
  void aPointWhereAnObjectiveIsUndefinedIsRefuted() {
    for (Twin twin : twins(">= 0", "maximize u: f*(log(x - 1) - x - y);")) {
      assertEquals(Verdict.Optimality.REFUTED, twin.judge(0, 0, 0).kind());
      assertEquals(Verdict.Optimality.SOUND, twin.judge(2, 0, 0).kind());
    }
  }

  @Test
  void multipliersAreFoundInAnyUnits() {
    for (Twin twin : twins(">= 0", "maximize u: f*x*y; s.t. b1: g*(2*x + 5*y) <= g*100;")) {
      double[] x = {25 * (1 - 1e-13) * twin.x, 10 * twin.y};
      assertEquals(5, Multipliers.append(twin.problem, x)[2] / twin.multiplier, 1e-9);
    }
  }

  @Test
  void aSearchWithNoTimeSaysSo() {
    Problem problem = twins(":= 0", "minimize c: x^3 + y^2;").get(0).problem;
    Verdict verdict = new PointCheck(problem, 1e-8, new Work(() -> true)).judge(new double[2]);
    assertEquals(Verdict.Optimality.UNCHALLENGED, verdict.kind());
    assertTrue(verdict.note().endsWith("before it was stopped"), verdict.note());
  }
}
