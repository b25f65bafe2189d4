package dev.gapzero.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.solve.Verifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolutionRuleTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Test
  void refusesResidualsThatFadeEvenWhereTheyRoundToZero() {
    assertFades(x -> x.negate().exp().negate(), 19, 100, 700, 741, 745, 800, 1e6, 1e300);
    assertFades(x -> x.negate().exp().times(x), 25, 900);
    assertFades(x -> x.times(-1e6).exp(), 2e-5, 1);
    assertFades(x -> x.square().negate().exp(), 5, 27.2, 30, 1e5);
    assertFades(x -> x.exp().negate().exp(), 3, 10);
    assertFades(x -> x.pow(-1).negate(), 1e9, 1e100, 1e200);
    assertFades(x -> x.plus(1).pow(-0.25), 1e33);
    assertFades(x -> x.tanh().minus(1), 10, 16, 18, 19, 25, 1000);
    assertFades(x -> x.dividedBy(x.plus(1)).minus(1), 1e9, 1e15, 1e20);
    assertFades(x -> x.minus(1000).square().negate().exp().negate(), 0, 5, 990, 2000);
  }

  @Test
  void refusesResidualsThatFadeAsLargeTermsCancel() {
    assertFades(x -> x.square().plus(1).sqrt().minus(x), 6e7, 1.1e8, 1e13);
    assertFades(x -> x.plus(1).sqrt().minus(x.sqrt()), 1e16, 1e20);
    assertFades(x -> x.cosh().minus(x.sinh()), 19, 45);
    assertFades(
        pair((x, y) -> List.of(x.dividedBy(y).minus(1), x.minus(y).minus(1))), 1e14 + 1, 1e14);
  }

  @Test
  void refusesRowsThatHoldOnlyByRounding() {
    Model wedge =
        pair((x, y) -> List.of(x.dividedBy(y).minus(1), y.dividedBy(x.plus(0.5)).minus(1)));
    for (double far = 1e8; far < 1e100; far *= 3) {
      assertFades(wedge, far, far);
    }
    assertFades(
        ModelReader.parse("var x; var w; var y; a: x + w - y = 0; b: w = 1e-3; c: x - y = 0;"),
        1e15,
        1e-3,
        1e15);
    // The derivative of 10 - q, as the product rule leaves it.
    Model monopoly = ModelReader.parse("var q >= 0; maximize profit: q*(10/q) - q;");
    for (double q = 1e-16; q < 1e-13; q *= 1.003) {
      assertFalse(judge(monopoly, q).isSolution(), "at " + q);
    }
  }

  @Test
  void acceptsTrueSolutionsThatAreLarge() {
    Model line = pair((x, y) -> List.of(x.minus(y).minus(2), y.minus(x).plus(2)));
    assertTrue(judge(line, 1e15 + 2, 1e15).isSolution());
    Model ray = pair((x, y) -> List.of(x.dividedBy(y).minus(2), y.dividedBy(x).minus(0.5)));
    assertTrue(judge(ray, 2e14, 1e14).isSolution());
    assertRoots(x -> x.square().minus(1e14), 1e7);
  }

  @Test
  void refusesASmallRowThatHasNoRootNearby() {
    assertFades(x -> x.sin().plus(2).dividedBy(x.square()), 611169.98, 1e5);
    assertFades(x -> x.times(5).sin().plus(2).times(x.negate().exp()), 55.031103, 30);
    assertFades(x -> x.minus(3).square().plus(1).times(1e-9), 3, 2);
    assertRoots(x -> x.sin().dividedBy(x.square()), 1e5 * Math.PI);
  }

  @Test
  void refusesFadingThatNoSingleRowShows() {
    assertFades(pair((x, y) -> List.of(x.negate().exp().plus(y).minus(1), y.minus(1))), 20, 1);
    assertFades(pair((x, y) -> List.of(x.negate().exp().plus(y).minus(1), y.minus(1))), 60, 1);
    assertFades(pair((x, y) -> List.of(x.plus(y).negate().exp(), x.minus(y).minus(2))), 501, 499);
    assertFades(pair((x, y) -> List.of(x.times(y).minus(1), x)), 1e-9, 1e9);
    assertFades(pair((x, y) -> List.of(x.negate().exp(), x.times(0))), 30, 4);
  }

  @Test
  void refusesAResidualThatFadesTowardsAPoleOnABound() {
    assertFades(x -> x.pow(-1), 1e-9, 1e-200);
    assertFades(x -> x.square().dividedBy(x), 1e-9);
    assertRoots(x -> x.log().plus(23), Math.exp(-23));
    assertRoots(x -> x.sqrt().plus(1), 1e-9);
  }

  @Test
  void refusesFadingInAMapThatIsJavaCode() {
    Model model = new Model();
    model.map("F", List.of(model.variable("x", 0, INFINITY)), (x, f) -> f[0] = -Math.exp(-x[0]));
    assertFades(model, 30);
    assertFades(model, 900);
  }

  @Test
  void anUnderflowedRowOnABoundCountsWithItsTrueSign() {
    assertTrue(judge(single(1000, x -> x.negate().exp().negate()), 1000).isSolution());
    assertFades(single(1000, x -> x.negate().exp()), 1000);
  }

  @Test
  void acceptsSingularShallowAndFlatRoots() {
    assertRoots(x -> x.minus(1).square(), 1, 1 - 9e-5, 1 + 1e-7);
    assertRoots(x -> x.minus(3).pow(8), 3, 2.91, 3.09);
    assertRoots(x -> x.cos().square().times(-3).plus(3), Math.PI, 3.1416, 6.28318531);
    assertRoots(x -> x.minus(50).times(x.negate().exp()), 50);
    assertRoots(x -> x.square().minus(4).times(1e-12), 2, 2.001);
    assertRoots(x -> x.negate().plus(1).max(0), 1, 7, 1e9);
    assertRoots(x -> x.negate().plus(1).max(0).pow(3), 0.999, 7);
  }

  @Test
  void acceptsPointsOfAContinuum() {
    Model axes = pair((x, y) -> List.of(x.times(y), x.times(y).times(2)));
    for (double[] point : new double[][] {{0, 0}, {0, 900}, {1e-10, 0.7}, {-5, 1e-12}}) {
      assertTrue(judge(axes, point).isSolution(), Arrays.toString(point));
    }
    Model nearlyRedundant =
        pair((x, y) -> List.of(x.dividedBy(y).minus(2), x.dividedBy(y).minus(2 + 1e-10)));
    assertTrue(judge(nearlyRedundant, 2e6, 1e6).isSolution());
  }

  @Test
  void judgesTheNearestPointWithinTheBoundsByTheTolerance() {
    Model model = single(2, x -> x.minus(3));
    assertEquals(2, judge(model, 5).point()[0]);
    assertTrue(judge(model, 5).isSolution());
    assertFalse(judge(model, 2 - 1e-7).isSolution());
    assertFalse(judge(single(2, Expr::log), 0).isSolution());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2^(-(x - 1000)^2) = 0                | 0 990 1030 -1e5
          exp(1e9 - x) = 0                     | 1000000020 1000000900
          tanh(x + 1000) = 1                   | 0 -985 -981 5
          tanh(x - 1000) = -1                  | 0 981
          1/(1 + exp(-x - 800)) = 1            | 0 -765
          1/(1 + 3^x) = 0                      | 30 700 1e9
          atan(x) = 2*atan(1)                  | 1e9 1e17 1e200
          1e-30*tan(x) = 0                     | 1.5707963267948966
          1e-30/(x - 1.1) = 0                  | 1.1000000000000003 1.10000001
          1e-20*(sqrt(1 - x) + 5) = 0          | 1 0.9999999999999999
          (x - 3)^2 + 1e-20 = 0                | 3 3.0000000001
          (x - 9)/sqrt((x - 9)^2) + 0.5 = 0    | 8.999999999999991 9.000000000000002
          """)
  void refusesEquationsWithoutARootHoweverTheyAreWritten(String equation, String points) {
    Model model = ModelReader.parse("var x; c: " + equation + ";");
    for (String point : points.split(" ", -1)) {
      Verifier verifier = new Verifier(model.formulation().problem(), new Tolerance(1e-8, false));
      Candidate candidate = verifier.judgeConverged(new double[] {Double.parseDouble(point)});
      assertFalse(candidate.isSolution(), "at " + point);
    }
  }

  @Test
  void refusesRowsThatContradictEachOtherHoweverFarOut() {
    Model model = ModelReader.parse("var x; var y; a: x + y = 1000; b: 2*x + 2*y = 2000.01;");
    for (double far = 1e6; far < 1e40; far *= 7) {
      assertFalse(judge(model, far, 1000 - far).isSolution(), "at " + far);
    }
  }

  @Test
  void anUnderflowedTermBesideARegularOneIsHarmless() {
    Candidate candidate = judge(ModelReader.parse("var x; c: 2*x = exp(-1e6*(x - 0.7)^2);"), 0);
    assertTrue(candidate.isSolution());
    assertEquals(0, candidate.point()[0], 1e-290);
  }

  /** The right answer is all ones, and the Hilbert matrix of order 10 has the condition 1.6e13. */
  @Test
  void theErrorEstimateCoversTheTrueErrorOfAnIllConditionedSystem() {
    for (int n : new int[] {3, 6, 10}) {
      Result result =
          Gapzero.solve(
              ModelReader.parse(
                  ("var x {1..N}; c {i in 1..N}: sum {j in 1..N} x[j]/(i + j - 1)"
                          + " = sum {j in 1..N} 1/(i + j - 1);")
                      .replace("N", "" + n)));
      Point point = result.solution();
      double worst =
          point.values().values().stream().mapToDouble(x -> Math.abs(x - 1)).max().orElseThrow();
      assertTrue(worst <= point.error(), worst + " against " + point.error());
      assertTrue(point.error() < 1e-14 * Math.pow(33, n - 1), "error " + point.error());
      assertEquals(n == 10, result.notes().toString().contains("correct digit"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          var x := 1; var y; a: x + y = 2; b: 3*x + 3*y = 6;          | not isolated
          var x := 1; var y := 1; a: x^2 + y^2 = 1; b: (x^2 + y^2)^2 = 1; | not isolated
          var q; c: q >= 0 complements 0*q >= 0;                      | not isolated
          var x := 3; c: (x - 1)^2 = 0;                               | multiple root
          var x := 3; c: x^3 = 0;                                     | multiple root
          """)
  void saysWhyTheAccuracyIsUnknown(String text, String reason) {
    Result result = Gapzero.solve(ModelReader.parse(text));
    assertEquals(Double.NaN, result.solution().error());
    String notes = result.notes().toString();
    assertTrue(notes.contains(reason.equals("not isolated") ? "is not isolated" : reason), notes);
  }

  /** The flows (1 + j mod 3) p[j] of this chain are all equal. Its last correction is all noise. */
  @ParameterizedTest
  @CsvSource({"500", "700", "3001"})
  void knowsTheAccuracyOfALongRegularChain(int n) {
    Point solution =
        Gapzero.solve(
                ModelReader.parse(
                    "param n := "
                        + n
                        + ";"
                        + """
            var p {0..n-1} >= 0;
            balance {j in 1..n-1}: p[j] * (1 + j mod 3) =
                0.5 * p[(j+1) mod n] * (1 + (j+1) mod n mod 3)
                + 0.5 * p[(j+n-7) mod n] * (1 + (j+n-7) mod n mod 3);
            total: sum {j in 0..n-1} p[j] = 1;
            """))
            .solution();
    double first = 1 / IntStream.range(0, n).mapToDouble(j -> 1.0 / (1 + j % 3)).sum();
    assertTrue(solution.error() < 1e-11, "error " + solution.error());
    assertEquals(first, solution.value("p[0]"), 10 * solution.error() * first);
  }

  @Test
  void aDoubleRootNearRoundingLevelIsNotTakenForARegularOne() {
    Model model = pair((x, y) -> List.of(x.square().minus(2), y.minus(x).square()));
    Candidate candidate =
        new Verifier(model.formulation().problem(), new Tolerance(1e-8, false))
            .judgeConverged(new double[] {1, 0});
    double error = Math.abs(candidate.point()[1] / Math.sqrt(2) - 1);
    assertFalse(candidate.assessment().error() < error, "it claims less than " + error);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "3, 1e-6", "4, 1e5"})
  void staysAtADoubleRootThoughZeroIsAnother(int multiple, double unit) {
    Model model = single(INFINITY, x -> x.dividedBy(unit).cos().square().times(-3).plus(3));
    double root = multiple * Math.PI * unit;
    Candidate candidate = judge(model, root);
    assertTrue(candidate.isSolution());
    assertEquals(root, candidate.point()[0], 1e-7 * root);
    assertEquals(
        root,
        Gapzero.solve(model, Options.defaults().withStart("x", root)).solution().value("x"),
        1e-7 * root);
  }

  @ParameterizedTest
  @CsvSource({
    "tanh(x) = 1, 40, 1",
    "tanh(x) = 1, 800, 800",
    "tanh(x) + 3*x*y = 4, 40, 1",
    "x/(x + 1) = 1, 1e16, -9999999999999998"
  })
  void aResidualThatFadesAlongACurveIsNoContinuum(String row, double x, double y) {
    Problem problem =
        ModelReader.parse("var x; var y; a: " + row + "; b: x*y = 1;").formulation().problem();
    assertFalse(
        new Verifier(problem, new Tolerance(1e-8, false))
            .judgeConverged(new double[] {x, y})
            .isSolution());
  }

  /** The sine never goes below -1, however uncertain its argument is. */
  @ParameterizedTest
  @CsvSource({
    "var x := 800; c: sin(1e9*x) + 1 + GAP = 0;",
    "var x := 8e11; c: 1e-6*cos(x) = 1e-6*(1 + GAP);",
    "var y := 3; var x := 0.8; d: y = 2*x; c: 1 + GAP = sin(5e11*y)^2;",
    "'var x >= 500, := 800; c: x >= 500 complements -sin(1e9*x) >= 1 + GAP;'"
  })
  void aGapBelowTheRoundingOfALargeArgumentIsStillNoRoot(String text) {
    Options options = Options.defaults().withMaxEvaluations(3000);
    assertNotEquals(
        Status.SOLVED,
        Gapzero.solve(ModelReader.parse(text.replace("GAP", "1e-7")), options).status());
    assertEquals(
        Status.SOLVED,
        Gapzero.solve(ModelReader.parse(text.replace("GAP", "-0.5")), options).status());
  }

  private static void assertFades(UnaryOperator<Expr> row, double... points) {
    for (double x : points) {
      assertFades(single(INFINITY, row), x);
    }
  }

  private static void assertFades(Model model, double... point) {
    Problem problem = model.formulation().problem();
    double[] rows =
        new Interpreter(problem.structure().mapTape(), problem.parameters()).evaluate(point);
    assertTrue(problem.residualNorm(point, rows) <= 1e-8, "residual at " + Arrays.toString(point));
    Candidate candidate = judge(model, point);
    // Refinement may find a true solution on the bound, where the row is positive.
    boolean isOnBound =
        point[0] != 0 && candidate.point()[0] == 0 && Double.compare(candidate.rows()[0], 0) >= 0;
    assertFalse(
        candidate.isSolution() && !isOnBound,
        Arrays.toString(point) + " became " + Arrays.toString(candidate.point()));
  }

  private static void assertRoots(UnaryOperator<Expr> row, double... points) {
    for (double x : points) {
      assertTrue(judge(single(INFINITY, row), x).isSolution(), "at " + x);
    }
  }

  private static Candidate judge(Model model, double... point) {
    return new Verifier(model.formulation().problem(), new Tolerance(1e-8, false)).judge(point);
  }

  private static Model single(double upper, UnaryOperator<Expr> row) {
    Model model = new Model();
    Expr x = model.variable("x", 0, upper);
    model.complements("c", x, row.apply(x));
    return model;
  }

  private static Model pair(BiFunction<Expr, Expr, List<Expr>> rows) {
    Model model = new Model();
    Expr x = model.variable("x");
    Expr y = model.variable("y");
    model.complements("first", x, rows.apply(x, y).get(0));
    model.complements("second", y, rows.apply(x, y).get(1));
    return model;
  }
}
