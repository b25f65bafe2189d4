package dev.gapzero.method.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.io.ModelReader;
import dev.gapzero.method.Methods;
import dev.gapzero.method.newton.Multistart;
import dev.gapzero.method.newton.Presolve;
import dev.gapzero.method.newton.PseudoTransient;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Solve;
import dev.gapzero.solve.Status;
import dev.gapzero.solve.Verifier;
import dev.gapzero.support.Papers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class AutoTest {
  @Test
  void solvesEveryRandomBoxProblem() {
    for (RandomClass kind : List.of(RandomClass.AFFINE, RandomClass.MILD, RandomClass.HARD)) {
      for (int n : new int[] {5, 10, 20}) {
        Structure template = kind.template(n).formulation().structure();
        for (int seed = 0; seed < 100; seed++) {
          Problem problem = new Problem(template, kind.parameters(n, seed));
          Solve.Ending outcome =
              Solve.run(Methods.named("auto"), problem, problem.start(), Options.defaults());
          assertEquals(Status.SOLVED, outcome.status(), kind + " " + n + ", seed " + seed);
        }
      }
    }
  }

  @Test
  void solvesThePapersProblemsToAListedSolution() {
    for (String name : Papers.names()) {
      Papers.assertListed(name, Gapzero.solve(Papers.model(name)));
    }
  }

  @Test
  void theTraceNamesTheStageThatFoundTheAnswer() {
    assertEquals("newton", finder("var x; c: x >= 0 complements x - 2 >= 0;"));
    assertEquals("interior", finder("var x; c: x >= 0 complements (x - 1)^2 >= 1.01;"));
    // Nothing at the start, or near it, hints at the root.
    assertEquals("interval", finder("var x; c: (if x < 500 then 1 else x - 700) = 0;"));
  }

  /** The likelihood of separable data rises for ever, and its gradient underflows on the way. */
  @Test
  void separableDataHaveNoLogisticFit() {
    Model model =
        ModelReader.parse(
            """
            var w {1..2};
            minimize loss: sum {i in 1..6} log(1 + exp((if i > 3 then -1 else 1)*(w[1]*i + w[2])));
            """);
    Options brief = Options.defaults().withMaxEvaluations(5000);
    assertEquals(List.of(), Gapzero.solve(model, brief).solutions());
    Verifier verifier = new Verifier(model.formulation().problem(), 1e-8);
    for (double slope = 1e5; slope < 1e30; slope *= 30) {
      Candidate candidate = verifier.judge(new double[] {slope, -3.001 * slope});
      assertTrue(candidate.residual() <= 1e-8 && !candidate.isSolution(), "at " + slope);
    }
  }

  /** Unloaded, a row is off by 1e-10. Without the floor the middle would sag by 100/384. */
  @Test
  void aBeamComesToRestOnTheFloorThoughTheStartIsWithinTheTolerance() {
    Point point =
        solve(
                """
                param N := 1000;
                var u {i in -1..N+2} >= if i < 1 or i > N then 0 else -0.01,
                  <= if i < 1 or i > N then 0 else Infinity;
                bend {i in 1..N}: u[i] >= -0.01 complements
                  u[i-2] - 4*u[i-1] + 6*u[i] - 4*u[i+1] + u[i+2] + 100/N^4 >= 0;
                """)
            .solution();
    assertEquals(-0.01, point.value("u[500]"), 1e-7);
  }

  /** Its own Jacobian would have 400 million entries. Each firm makes q with q = 6/q - 1. */
  @Test
  @Tag("slow")
  void aTotalThatEveryRowSharesLeavesTheModelSparse() {
    Point point =
        solve(
                """
                param N := 20000;  var q {1..N} >= 0, := 1;  var total = sum {i in 1..N} q[i];
                firm {i in 1..N}: q[i] >= 0 complements q[i] >= 6*N/total - 1;
                """)
            .solution();
    assertEquals(2, point.value("q[777]"), 1e-9);
  }

  @Test
  void entersADomainThatRandomPointsWouldMiss() {
    Point point =
        solve("var x {1..200}; gap {i in 1..199}: log(x[i+1] - x[i]) = 1; first: x[1] = 0;")
            .solution();
    assertEquals(199 * Math.E, point.value("x[200]"), 1e-7);
  }

  /** Each firm's condition is 99 - Q - q = 0. */
  @Test
  @Tag("slow")
  void aGameTooLargeToProveConvexSolvesAndSaysSo() {
    Result result =
        solve(
            """
            param N := 1100;  var q {1..N} >= 0;  var total = sum {i in 1..N} q[i];
            maximize profit {i in 1..N} over q[i]: q[i]*(100 - total) - q[i];
            """);
    assertEquals(99.0 / 1101, result.solution().value("q[1100]"), 1e-9);
    assertTrue(
        result.notes().toString().contains("not known to be global"), result.notes().toString());
  }

  @Test
  void aStageEndsWhenItsWorkIsSpent() {
    Problem problem = ModelReader.parse("var x; c: x^2 + 1 = 0;").formulation().problem();
    Method endless =
        new Only(
            run -> {
              new PseudoTransient(run.within(1e6), Presolve.of(run))
                  .solveFrom(run.start(), Integer.MAX_VALUE);
              assertEquals(1e6, run.work().total(), 1e4);
              assertTrue(run.mayContinue());
            });
    assertEquals(
        Status.NOT_FOUND,
        Solve.run(endless, problem, problem.start(), Options.defaults()).status());
  }

  @Test
  void aBadlyScaledRootIsAccurateThoughTheStartIsWithinTheTolerance() {
    Point point =
        solve("var x := 9; var y; a: 1e-12*(atan(x) - 1) = 0; b: y = 1e6*x^2;").solution();
    assertEquals(Math.tan(1), point.value("x"), 1e-9);
  }

  @Test
  void aFadingResidualEndsUnsolvedWithItsReason() {
    Result result = solve("var x; c: x >= 0 complements -exp(-x) >= 0;");
    assertTrue(result.solutions().isEmpty());
    assertTrue(
        result.notes().toString().contains("fades as x runs off"), result.notes().toString());
  }

  @Test
  void findsTheRootBehindAFadingStart() {
    Point point = solve("var x := 50; c: x >= 0 complements (x - 2)*exp(-x) >= 0;").solution();
    assertEquals(2, point.value("x"), 1e-9);
  }

  @Test
  void saysWhenRoundingAloneExceedsTheTolerance() {
    Model model = ModelReader.parse("var x := 1; c: x >= 0 complements 1e12*(x^2 - 2) >= 0;");
    Result byDefault = Gapzero.solve(model);
    assertEquals(Math.sqrt(2), byDefault.solution().value("x"), 1e-14);
    assertTrue(byDefault.notes().toString().contains("as small as rounding allows"));
    Result result = Gapzero.solve(model, Options.defaults().withTolerance(1e-8));
    assertEquals(Status.NOT_FOUND, result.status());
    assertEquals(Math.sqrt(2), result.best().orElseThrow().value("x"), 1e-14);
    assertTrue(
        result.notes().toString().contains("raise the tolerance"), result.notes().toString());
  }

  /** Mathiesen's economy, whose prices are proportional to (6, 1, 5) with activity 3. */
  @Test
  void solvesAnEconomyThatHasNoNumeraire() {
    Point point =
        solve(
                """
                var p {1..3} >= 0, := 1;  var y >= 0;
                var income = 5*p[2] + 3*p[3];
                good: p[1] >= 0 complements y - 0.9*income/p[1] >= 0;
                labour: p[2] >= 0 complements 5 - y - 0.1*income/p[2] >= 0;
                capital: p[3] >= 0 complements 3 - y >= 0;
                profit: y >= 0 complements p[2] + p[3] - p[1] >= 0;
                """)
            .solution();
    assertEquals(3, point.value("y"), 1e-6);
    assertEquals(6, point.value("p[1]") / point.value("p[2]"), 1e-6);
  }

  @Test
  void definedVariablesNeedNoStart() {
    Model model =
        ModelReader.parse(
            """
            var q >= 0, := 1;  var price;  var cost;
            demand: price = 8/q;  wage: cost = 2*q;
            market: q >= 0 complements log(cost) - log(price) >= 0;
            """);

    Result result = Gapzero.solve(model);

    assertEquals(4, result.solution().value("price"), 1e-9);
    assertEquals(4, result.solution().value("cost"), 1e-9);
    // Without presolve the start would be undefined, and each move from it would be charged.
    assertEquals(result.iterations() + 1, result.evaluations());
  }

  /** Flows by destination are not unique, and most routes tie, so every Jacobian is singular. */
  @Test
  void solvesALargeDegenerateNetwork() {
    Point point =
        solve(
                """
                param K := 6;  set N := 1..K*K;  set D := {1, K, K*K - K + 1, K*K};
                set A := {i in N, j in N:
                  abs(i-j) = K or (abs(i-j) = 1 and floor((i-1)/K) = floor((j-1)/K))};
                var x {A, D} >= 0;  var time {N, D} >= 0;
                route {(i,j) in A, d in D}: x[i,j,d] >= 0 complements
                  1 + (sum {e in D} x[i,j,e]/500)^4 + time[j,d] - time[i,d] >= 0;
                leave {i in N, d in D}: time[i,d] >= 0 complements
                  sum {(i,j) in A} x[i,j,d] - sum {(j,i) in A} x[j,i,d] >= if i = d then -1e6 else 20;
                """)
            .solution();
    // By symmetry, each of a corner's two links carries half of the 35 · 20 trips bound for it.
    assertEquals(350, point.value("x[2,1,1]"), 1e-5);
  }

  @Test
  void sixteenSolvesAtOnceGiveTheirSingleThreadedAnswers() throws Exception {
    Model shared = RandomClass.MILD.template(20);
    List<String> names = RandomClass.MILD.parameterNames(20);
    List<Callable<double[]>> solves =
        IntStream.range(0, 16)
            .<Callable<double[]>>mapToObj(
                k -> {
                  Options options = Options.defaults().withParameter(names.get(k), -3).withSeed(k);
                  return () -> Gapzero.solve(shared, options).solution().candidate().point();
                })
            .toList();
    ExecutorService threads = Executors.newFixedThreadPool(16);
    try {
      List<Future<double[]>> together = threads.invokeAll(solves);
      for (int k = 0; k < 16; k++) {
        assertArrayEquals(solves.get(k).call(), together.get(k).get());
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void aModelWithoutASolutionNamesTheRowsInConflict() {
    Result result =
        solve(
            """
            var x {1..40};  var a;  var b;  var c;
            chain {i in 1..40}: x[i] = i + (if i > 1 then x[i-1]/2 else a);
            first: a + b = 1;  second: 1e6*(b + c) = 2e6;  third: a + 2*b + c = 4;
            """);
    assertTrue(result.solutions().isEmpty());
    String note =
        result.notes().stream().filter(text -> text.contains("conflict")).findFirst().orElseThrow();
    assertTrue(Stream.of("first", "second", "third").allMatch(note::contains), note);
    assertFalse(note.contains("chain"), note);
  }

  /** The starts leave the logarithm undefined, so that the later stages run too. */
  @Test
  void solvingLeavesTheModelAsItWas() {
    Model model =
        ModelReader.parse("var x; var y; a: log(x - y - 50) = 1; b: (x - 1)^2 + exp(y) = 4000;");
    Options all = Options.defaults().withSetting("stages", "domain,logarithms,multistart");
    Gapzero.solve(model, all);
    int nodes = model.formulation().structure().graph().size();
    for (int k = 0; k < 200; k++) {
      Options options = (k % 2 == 0 ? all : Options.defaults()).withStart("x", k / 7.0);
      assertEquals(Status.SOLVED, Gapzero.solve(model, options).status());
    }
    assertEquals(nodes, model.formulation().structure().graph().size());
  }

  /** Newton's method reaches the root only from within 0.03 of it, in a range of 1,000. */
  @Test
  void aBatchOfStartsFindsANarrowBasin() {
    Problem problem =
        ModelReader.parse("var x >= 0, <= 1000; c: 2*exp(-1e4*(x - 321)^2) = 1;")
            .formulation()
            .problem();
    Solve.Ending outcome =
        Solve.run(
            new Only(run -> new Multistart(run).batch(run, 100_000)),
            problem,
            problem.start(),
            Options.defaults().withBackend("java"));
    double x = outcome.findings().solutions().get(0).candidate().point()[0];
    assertEquals(Math.sqrt(Math.log(2) / 1e4), Math.abs(x - 321), 1e-9);
  }

  /** A method that is one piece of code. */
  private record Only(Consumer<Run> search) implements Method {
    @Override
    public String name() {
      return "only";
    }

    @Override
    public String summary() {
      return "one part of the default method";
    }

    @Override
    public void solve(Run run) {
      search.accept(run);
    }
  }

  @Test
  void anUnknownStageIsRefusedWithAHint() {
    Options options = Options.defaults().withSetting("stages", "newton,interoir");
    Model model = ModelReader.parse("var x; c: x = 1;");
    InputException e = assertThrows(InputException.class, () -> Gapzero.solve(model, options));
    assertTrue(e.getMessage().contains("no stage interoir"), e.getMessage());
  }

  private static Result solve(String text) {
    return Gapzero.solve(ModelReader.parse(text));
  }

  private static String finder(String text) {
    List<String> lines = new ArrayList<>();
    Gapzero.solve(ModelReader.parse(text), Options.defaults().withTrace(lines::add));
    return lines.stream()
        .filter(line -> line.contains("found a solution"))
        .map(line -> line.substring(0, line.indexOf(':')))
        .findFirst()
        .orElse("none");
  }
}
