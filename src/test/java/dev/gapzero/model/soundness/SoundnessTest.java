package dev.gapzero.model.soundness;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import dev.gapzero.io.ModelReader;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Model;
import dev.gapzero.model.Multipliers;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.solve.Verifier;
import dev.gapzero.support.Papers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SoundnessTest {
  private static final String PLANE = "var x; var y; map Fx on x: x - 1; map Fy on y: y - 1;\n";
  private static final String QUADRANT =
      "var x >= 0, := 1; var y >= 0, := 1; map Fx on x: x + 1; map Fy on y: y + 1;\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "s.t. a: x + y <= -1; | satisfies a;",
        "s.t. a: x + y <= 1; s.t. idle: x - y <= 7; s.t. b: 2*x + y >= 3; | a, b together",
        "s.t. a: x + y = 1; s.t. b: x + y = 2; | a, b together",
        "s.t. a: x^2 + y^2 <= -1; | satisfies a;",
        "s.t. a: x^2 + y^2 <= 1; s.t. b: (x - 2)^2 + (y - 2)^2 <= 1; | a, b together",
        "s.t. a: x^2 + y^2 <= 1; s.t. b: x + y >= 1.4143; | a, b together",
        "s.t. a: trial(x) <= x/2 - 1; | satisfies a;",
        "s.t. a: 3 <= x + y <= 2; | satisfies a;"
      })
  void anEmptySetIsRefusedWithTheConstraintsAtFault(String constraints, String names) {
    String message = refusal(QUADRANT + constraints);
    assertTrue(message.contains("feasible set is empty") && message.contains(names), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x^2 + y^2 >= 4",
        "x^2 + y^2 = 4",
        "x*y <= 0.5",
        "y <= x^2",
        "y >= sin(x)",
        "abs(x) >= 2",
        "y = x^3",
        "trial(x)^2 + trial(y)^2 >= 4 + x/10"
      })
  void aSetWithADentIsRefused(String constraint) {
    String message = refusal(PLANE + "s.t. dent: " + constraint + ";");
    assertTrue(message.contains("constraint dent is not convex"), message);
  }

  /** The functions are not convex, or barely leave room, but the sets are convex and not empty. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "s.t. a: x*y >= 4; | 2",
        "s.t. a: x^0.7 * y^0.7 >= 1; | 1",
        "s.t. a: exp(-(x - 3)^2 - (y - 3)^2) >= exp(-2); | 2",
        "s.t. a: (x + y)^3 = 8; | 1",
        "s.t. a: x + y >= 6; s.t. idle: x^2 + y^2 >= 1; | 3",
        "s.t. a: x + y >= 0.3; s.t. b: 0.1*x + 0.1*y <= 0.03; | 0.15"
      })
  void aConvexSetIsSolvedHoweverItIsWritten(String constraints, double x) {
    Result result = solve(QUADRANT + constraints);
    assertEquals(x, result.solution().value("x"), 1e-7);
    assertEquals(x, result.solution().value("y"), 1e-7);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"x*trial(x) + 1", "trial(x)^2 - x", "(x - 1)*trial(x)", "trial(x) - x - 1e-4"})
  void aBifunctionMustVanishOnTheDiagonal(String f) {
    String message = refusal("var x >= 0, <= 2; equilibrium f: " + f + ";");
    assertTrue(message.contains("f(x, x) = 0, but f is"), message);
  }

  @Test
  void theDiagonalMattersOnTheFeasibleSetOnly() {
    Result result =
        solve(
            """
            var p >= 0; var q >= 0; s.t. simplex: p + q = 1;
            equilibrium f: (p - 0.25)*(trial(p) - p) + trial(p) + trial(q) - 1;""");
    assertEquals(0.25, result.solution().value("p"), 1e-8);
  }

  /** Each start is a KKT point, and f(x, y) = g(y) - g(x) is solved by g's global minimum alone. */
  @ParameterizedTest
  @CsvSource({"-#^2, 2", "#^3, -1", "#^2 - 3*exp(-1e6*(# - 0.7)^2), 0.7", "#^2 - #^4, 2"})
  void aStationaryPointOfANonConvexBifunctionIsNotCalledSolved(String g, double solution) {
    String f = "(" + g.replace("#", "trial(x)") + ") - (" + g.replace("#", "x") + ")";
    Model model = ModelReader.parse("var x >= -1, <= 2; equilibrium f: " + f + ";");
    Result local = Gapzero.solve(model, Options.defaults().withMethod("josephy-newton"));
    assertEquals(Status.NOT_FOUND, local.status());
    assertTrue(local.notes().toString().contains("not convex"), local.notes().toString());
    Result global = Gapzero.solve(model, Options.defaults().withStart("x", solution + 1e-5));
    assertEquals(solution, global.solution().value("x"), 1e-6);
  }

  @Test
  void anEquilibriumProblemWithoutASolutionIsNeverSolved() {
    Model model = ModelReader.parse("var x >= 0, <= 1; equilibrium f: -(trial(x) - x)^2;");
    Result result = Gapzero.solve(model);
    assertEquals(Status.NOT_FOUND, result.status());
    assertTrue(result.notes().toString().contains("not convex"), result.notes().toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "var x >= -1, <= 1; maximize gain: x^2;",
        "var x; minimize gain: x^3;",
        "var x; var y; minimize gain: x^2 + y^2 - 2.01*x*y;",
        "var x {1..40}; minimize gain: sum {i in 1..40} x[i]^2 - 1.05*(sum {i in 1..40} x[i])^2/40;",
        "var x; var y; minimize cost over x: (x - y)^2; minimize gain over y: y^4 - y^2 + x*y;",
        "var x := 1; var y; minimize gain: x + 0.1*y^2; s.t. circle: x^2 + y^2 = 1;"
      })
  void aPointThatAPlayerCanImproveOnIsFlagged(String text) {
    Problem problem = ModelReader.parse(text).formulation().problem();
    Verdict verdict =
        new PointCheck(problem, 1e-8).judge(Multipliers.append(problem, problem.start()));
    assertEquals(Verdict.Optimality.STATIONARY, verdict.kind());
    String note = verdict.note();
    assertTrue(note.contains("only stationary") && note.contains("gain is not convex"), note);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "var x >= -1, <= 2, := 2; maximize gain: x^2;",
        "var x := -1; var y := 1; minimize valley: 100*(y - x^2)^2 + (1 - x)^2;",
        "var q {1..3} >= 0, := 1; maximize p {i in 1..3} over q[i]: q[i]*(100/sum {j in 1..3} q[j] - i);",
        "var x >= 0, := 1; var y >= 0, := 1; maximize u: x^0.3 * y^0.7; s.t. budget: x + 2*y <= 10;"
      })
  void aTrueOptimumIsNotFlaggedThoughConvexityIsUnknown(String text) {
    Result result = solve(text);
    assertFalse(result.solution().onlyStationary());
    assertTrue(result.notes().stream().allMatch(note -> note.contains("not known to be global")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x^2 + y^2 - 2*x*y; true",
        "x^2 + y^2 - 2.001*x*y; false",
        "exp(x + y) - log(p); true",
        "abs(x) + max(x, y)^1; true",
        "sqrt(x^2 + y^2); true",
        "sqrt(x^2/9 + 2*(y^2 + (x - p)^2) + 1); true",
        "sqrt(x^2/9 - y^2); false",
        "sqrt(p*x^2 + y^2); false",
        "-sqrt(p) + 1/p; true",
        "x^4; true",
        "p^3; true",
        "x^3; false",
        "1/x; false",
        "-abs(x); false",
        "min(x^2, 1); false",
        "(x^2 - 1)^2; false",
        "2^x; true",
        "x^2 + sin(x); true",
        "x^2 + 3*sin(x); false",
        "-(x^2)^0.5; false",
        "sqrt(x^2 - 1); false"
      })
  void convexityIsProvedOnlyWhereItHolds(String cost, boolean proved) {
    Model model = ModelReader.parse("var x; var y; var p >= 0; minimize c: " + cost + ";");
    assertEquals(!proved, PointCheck.mayFlag(model.formulation().structure()));
  }

  @Test
  void aRandomFormulaThatIsProvedConvexLiesBelowItsChords() {
    SplittableRandom random = new SplittableRandom(1);
    int proved = 0;
    for (int trial = 0; trial < 3000; trial++) {
      Model model = new Model();
      List<Expr> variables = List.of(model.variable("x", -2, 2), model.variable("y", 0, 2));
      model.minimize("cost", randomFormula(variables, 3, random), List.of());
      Structure structure = model.formulation().structure();
      if (PointCheck.mayFlag(structure)) {
        continue;
      }
      proved++;
      Interpreter cost =
          new Interpreter(new Tape(List.of(structure.players().get(0).cost())), new double[0]);
      for (int chord = 0; chord < 40; chord++) {
        double[] a = {random.nextDouble(-2, 2), random.nextDouble(2)};
        double[] b = {random.nextDouble(-2, 2), random.nextDouble(2)};
        double ends = (cost.evaluate(a)[0] + cost.evaluate(b)[0]) / 2;
        double middle = cost.evaluate(Vectors.along(a, 0.5, Vectors.difference(b, a)))[0];
        assertTrue(
            !Double.isFinite(ends) || middle <= ends + 1e-9 * (1 + Math.abs(ends)),
            "trial " + trial);
      }
    }
    assertTrue(proved > 300 && proved < 2700, proved + " proved");
  }

  private static Expr randomFormula(List<Expr> variables, int depth, SplittableRandom random) {
    if (depth == 0) {
      return variables.get(random.nextInt(2)).plus(random.nextInt(-1, 2));
    }
    Expr a = randomFormula(variables, depth - 1, random);
    Expr b = randomFormula(variables, random.nextInt(depth), random);
    return switch (random.nextInt(14)) {
      case 0 -> a.plus(b);
      case 1 -> a.minus(b);
      case 2 -> a.times(b);
      case 3 -> a.dividedBy(b);
      case 4 -> a.max(b);
      case 5 -> a.min(b);
      case 6 -> a.abs();
      case 7 -> a.sqrt();
      case 8 -> a.exp();
      case 9 -> a.log();
      case 10 -> a.sin();
      case 11 -> a.negate();
      default -> a.pow(random.nextInt(-4, 9) / 2.0);
    };
  }

  @Test
  void aBranchIsNamedAsAReasonForFailure() {
    Model diamond =
        ModelReader.parse(PLANE + "s.t. diamond: (if x < 0 then -x else x) + abs(y) <= 1;");
    String reason = Soundness.explainFailure(diamond.formulation().structure()).orElseThrow();
    assertTrue(reason.startsWith("diamond uses if"), reason);
    assertEquals(
        Optional.empty(), Soundness.explainFailure(Papers.model("P4").formulation().structure()));
  }

  @Test
  void aBoundThatItsConditionLacksIsNamedAsAReasonForFailure() {
    Model plant = ModelReader.parse("var x <= 2; s.t. c: x >= 0 complements x - 5 >= 0;");
    String reason = Soundness.explainFailure(plant.formulation().structure()).orElseThrow();
    assertTrue(reason.startsWith("x has an upper bound that its condition c lacks"), reason);
  }

  @Test
  void thePapersProblemsNeedNoSearchAtTheirSolutions() {
    for (String name : Papers.names()) {
      Problem problem = Papers.model(name).formulation().problem();
      assertEquals(List.of(), Soundness.check(problem, 1e-8), name);
      for (double[] x : Papers.solutions(name)) {
        Candidate candidate = new Verifier(problem, 1e-7).judge(x);
        assertTrue(candidate.isSolution(), name);
        assertEquals(Verdict.SOUND, candidate.verdict(), name);
        double[] listed = Papers.multipliers(name);
        assertArrayEquals(
            listed,
            Arrays.copyOfRange(candidate.point(), x.length, x.length + listed.length),
            1e-7);
      }
    }
  }

  /** Dense work on these would take gigabytes. */
  @Test
  @Tag("slow")
  void largeSparseModelsAreCheckedToo() {
    String pairs =
        """
        var x {1..20000} >= 0; map F {i in 1..20000} on x[i]: x[i] + 1;
        s.t. pair {i in 1..10000}: x[2*i - 1] + x[2*i] >= 2;
        """;
    Problem problem = ModelReader.parse(pairs).formulation().problem();
    assertEquals(List.of(), Soundness.check(problem, 1e-8));
    double[] ones = new double[problem.size()];
    Arrays.fill(ones, 1);
    assertEquals(2, Multipliers.append(problem, ones)[problem.size()], 1e-9);
    String message = refusal(pairs + "s.t. cap: x[7] + x[8] <= 1;");
    assertTrue(message.contains("pair[4], cap together"), message);
  }

  private static Result solve(String text) {
    return Gapzero.solve(ModelReader.parse(text));
  }

  private static String refusal(String text) {
    Model model = ModelReader.parse(text);
    return assertThrows(InputException.class, () -> Gapzero.solve(model)).getMessage();
  }
}
