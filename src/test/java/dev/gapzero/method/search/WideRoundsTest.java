package dev.gapzero.method.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.History;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.support.Papers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class WideRoundsTest {
  static final List<String> METHODS =
      List.of("direct", "lipschitz-direct", "evolution", "branch-and-bound");

  @ParameterizedTest
  @FieldSource("METHODS")
  void findsAPublishedSolution(String method) {
    for (String name : List.of("P2", "P3", "P5", "kojshin")) {
      Papers.assertListed(name, Gapzero.solve(Papers.model(name), wide(method)));
    }
  }

  /** The sine has a root at 0.3 only, and the linear rows then give the rest. */
  @ParameterizedTest
  @FieldSource("METHODS")
  void closesInOnAnInnerSolutionWithoutNewtonsMethod(String method) {
    Model model =
        ModelReader.parse(
            """
            var x >= -1, <= 2; var y >= -1, <= 2;
            map F on x: 2 * (x - 0.3) + sin(9 * (x - 0.3)) / 2 + (y - 0.7);
            map G on y: 3 * (y - 0.7) + (x - 0.3);
            """);
    Options options = wide(method).withSetting("polish", "false").withMaxEvaluations(600_000);
    Result result = Gapzero.solve(model, options.withTolerance(1e-6));
    assertEquals(0.3, result.solution().value("x"), 1e-5);
    assertEquals(0.7, result.solution().value("y"), 1e-5);
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void roundsHaveTheWidthAskedForAndKeepToTheBudget(String method) {
    Options options = wide(method).withSetting("polish", "false").withMaxEvaluations(60_001);
    Result result = Gapzero.solve(RandomClass.HARD.model(30, 1), options);
    assertEquals(60_001, result.evaluations());
    assertTrue(widestRound(result) >= 4096, "widest round: " + widestRound(result));
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void roundsWidenByDefaultOnceManyEvaluationsAreSpent(String method) {
    Options options = wide(method).withSetting("batch", "0").withSetting("polish", "false");
    Model model = RandomClass.HARD.model(30, 1);
    assertTrue(widestRound(Gapzero.solve(model, options.withMaxEvaluations(10_000))) < 1800);
    // Without local searches and tunnels, the whole budget goes to the rounds.
    options = method.equals("evolution") ? options.withSetting("stall", "1000") : options;
    options = method.endsWith("direct") ? options.withSetting("local", "0") : options;
    assertTrue(widestRound(Gapzero.solve(model, options.withMaxEvaluations(100_000))) >= 1800);
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void neverLeavesTheBounds(String method) {
    Model model = new Model();
    List<Expr> x = new ArrayList<>();
    for (int i = 0; i < 7; i++) {
      x.add(model.variable("x" + i, 0.1 * i, 0.7 + 0.3 * i));
    }
    AtomicInteger outside = new AtomicInteger();
    model.map(
        "F",
        x,
        (in, out) -> {
          for (int i = 0; i < 7; i++) {
            if ((in[i] < 0.1 * i || in[i] > 0.7 + 0.3 * i) && isInABatch()) {
              outside.incrementAndGet();
            }
            out[i] = i == 3 ? Math.copySign(1, in[i] - 1.1) : i % 2 - 0.5;
          }
        });
    Options options = wide(method).withSetting("polish", "false").withMaxEvaluations(40_000);
    assertTrue(Gapzero.solve(model, options).evaluations() > 4096);
    assertEquals(0, outside.get());
  }

  @Test
  void wideBranchAndBoundLosesNoSolutionAndStillRulesBoxesOut() {
    Options options = wide("branch-and-bound").withAll(true).withMaxEvaluations(200_000);
    for (String name : List.of("P3", "P4", "P5")) {
      Result result = Gapzero.solve(Papers.model(name), options);
      assertEquals(Papers.solutions(name).size(), result.solutions().size(), name);
    }
    Result none = Gapzero.solve(ModelReader.parse("var x >= -3, <= 3; e: x^2 + 1 = 0;"), options);
    assertEquals(Status.NOT_FOUND, none.status());
    assertTrue(none.evaluations() < 1000, none.evaluations() + " evaluations");
  }

  /** Each sine has seven roots, so there are 343 solutions. */
  @Test
  void wideEvolutionRunsNewtonsMethodFromAllMembersAtOnce() {
    Model model =
        ModelReader.parse("var x {1..3} >= 0.5, <= 7.5; e {i in 1..3}: sin(acos(-1) * x[i]) = 0;");
    List<String> trace = new ArrayList<>();
    Options options = wide("evolution").withSetting("population", "3000").withTrace(trace::add);
    Result result =
        Gapzero.solve(
            model,
            options.withAll(true).withSetting("solutions", "300").withMaxEvaluations(400_000));
    assertEquals(300, result.solutions().size());
    assertTrue(trace.stream().anyMatch(line -> line.contains("from 3000 points at once")));
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void findsAFarRootInAnyUnits(String method) {
    for (double unit : new double[] {1e-9, 1, 1e9}) {
      String text =
          "param u := %s; var x := u; e: atan(x / u - 7) + sin(3 * (x / u - 7)) / 9 = 0;"
              .formatted(unit);
      Result result =
          Gapzero.solve(ModelReader.parse(text), wide(method).withSetting("batch", "0"));
      assertEquals(7, result.solution().value("x") / unit, 1e-6, "unit " + unit);
    }
  }

  /** The verifier's difference quotients may step outside. */
  private static boolean isInABatch() {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(f -> f.getClassName().startsWith("dev.gapzero.kernel")));
  }

  /** Local searches are left out, since their iterations are not rounds. */
  private static long widestRound(Result result) {
    long widest = 0;
    History.Sample last = null;
    for (History.Sample step : result.outcome().history().steps()) {
      if (last != null && !step.stage().equals("sdbox")) {
        long rounds = step.iteration() - last.iteration();
        widest = Math.max(widest, (step.evaluations() - last.evaluations()) / rounds);
      }
      last = step;
    }
    return widest;
  }

  private static Options wide(String method) {
    return Options.defaults().withMethod(method).withBackend("java").withSetting("batch", "4096");
  }
}
