package dev.gapzero.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ModelReader;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.GpuRates;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Verifier;
import dev.gapzero.sweep.Markets;
import dev.gapzero.verify.Tolerance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lanes by themselves, with no single solve to cover for them. */
class BatchSolverTest {
  private static final BackendChoice JAVA = new BackendChoice("java", -1, 1, note -> {});
  private static final Backend HOST = Backends.open(JAVA);
  private static final Tolerance TOLERANCE = new Tolerance(1e-8, false);

  @Test
  void newtonLeavesAnUndefinedStartAndSolvesCournot() {
    ParametricProblem parametric = parametric(Markets.cournot(10));
    try (BatchSolver lanes = solver(parametric, 3)) {
      ReferencePoint start =
          new ReferencePoint(parametric, new double[] {5000}, new double[10], false);
      lanes.solve(Algorithm.NEWTON, start, scenarios(2500, 5000, 7500), true);
      assertAllPass(lanes, 3);
      assertEquals(7.44154669706, point(lanes, parametric, 1)[0], 1e-9); // MCPLIB's nash
    }
  }

  @Test
  void rowExchangesSolveAGameWithAZeroDiagonal() {
    ParametricProblem parametric = parametric(Markets.pennies());
    try (BatchSolver lanes = solver(parametric, 2)) {
      ReferencePoint start =
          new ReferencePoint(parametric, new double[] {1}, new double[] {1, 1, 1, 1, 0, 0}, false);
      lanes.solve(Algorithm.FISCHER_BURMEISTER, start, scenarios(2, 5), true);
      assertAllPass(lanes, 2);
      assertEquals(0.25, point(lanes, parametric, 1)[0], 1e-9);
    }
  }

  @Test
  void anAggregativeGameCostsInProportionToItsPlayers() {
    double small = new BatchProblem(parametric(Markets.cournot(20)), null).cost();
    double large = new BatchProblem(parametric(Markets.cournot(200)), null).cost();
    assertTrue(large < 11 * small, small + " and " + large);
  }

  @ParameterizedTest
  @ValueSource(strings = {"trade.mod sigma 3.5 5.5", "armington.mod tariff 0.18 0.32"})
  void sharedFactorsSolveEveryLaneAsTheVerifierWould(String words) throws IOException {
    String[] parts = words.split(" ", -1);
    Model model = benchmark(parts[0], parts[1]);
    ParametricProblem parametric = parametric(model);
    double from = Double.parseDouble(parts[2]);
    double step = (Double.parseDouble(parts[3]) - from) / 19;
    double[] values = IntStream.range(0, 20).mapToDouble(k -> from + k * step).toArray();
    try (BatchSolver lanes = solver(parametric, values.length)) {
      lanes.solve(Algorithm.CHORD, reference(model, parametric), scenarios(values), false);
      assertAllPass(lanes, values.length);
      for (int lane = 0; lane < values.length; lane++) {
        double[] x = point(lanes, parametric, lane);
        Problem problem = new Problem(parametric.box(), new double[] {values[lane]});
        double[] refined = new Verifier(problem, TOLERANCE).judgeConverged(x).point();
        for (int i = 0; i < x.length; i++) {
          assertEquals(refined[i], x[i], 1e-8 * Math.abs(refined[i]));
        }
      }
    }
  }

  @Test
  void strengthReductionKeepsTheValuesAndSavesMostPowers() throws IOException {
    LaneProblem problem = new LaneProblem(parametric(benchmark("trade.mod", "sigma")));
    List<Expr> restated = StrengthReduction.of(problem);
    assertTrue(
        2 * StrengthReduction.cost(restated, problem)
            < StrengthReduction.cost(problem.map, problem));
    double[] state = new SplittableRandom(1).doubles(problem.rows(), 2, 3).toArray();
    assertArrayEquals(
        Interpreter.evaluate(problem.map, state, new double[1]),
        Interpreter.evaluate(restated, state, new double[1]),
        1e-12);
  }

  @Test
  void interiorStepsCrossManyChangesOfADegenerateActiveSet() throws IOException {
    String text = Files.readString(Path.of("benchmarks/models/power.mod"));
    Model model =
        ModelReader.defaults()
            .withParameter("demand")
            .load(text.replace("T default 24", "T default 6"));
    ParametricProblem parametric = parametric(model);
    ReferencePoint reference = reference(model, parametric);
    Batch levels = scenarios(0.53, 0.71, 0.87, 1.13, 1.37, 1.93);
    try (BatchSolver lanes = solver(parametric, levels.size())) {
      lanes.solve(Algorithm.INTERIOR, reference, levels, false);
      Batch points = new Batch(parametric.box().size(), 0);
      lanes.readPoints(0, levels.size(), points);
      lanes.solve(Algorithm.NEWTON, reference, levels, points);
      assertAllPass(lanes, levels.size());
      assertTrue(
          new Audit(parametric)
              .passes(lanes, levels.size(), 0, k -> new double[] {levels.get(0, k)}));
    }
  }

  /**
   * The reference point's slope is a thousand million times that at the root, where F is nearly
   * flat.
   */
  @Test
  void aChordCorrectionThatUnderstatesTheErrorDoesNotPass() {
    Model model =
        ModelReader.defaults()
            .withParameter("p")
            .load("param p := 1; var x := 1; s.t. c: 1 + p * (x - 1) = 1 + (1 - p) * 1e-9;");
    ParametricProblem parametric = parametric(model);
    try (BatchSolver lanes = solver(parametric, 2)) {
      lanes.solve(Algorithm.CHORD, reference(model, parametric), scenarios(0.9, 1e-9), true);
      assertEquals(LaneStatus.PASSED, lanes.outcome(0));
      assertNotEquals(LaneStatus.PASSED, lanes.outcome(1));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "var x; s.t. c: exp(-x) = 0;",
        "var x; s.t. c: 2^(-(x - 1000)^2) = 0;",
        "var x; s.t. c: sqrt(x^2 + 1) - x = 0;",
        "var x; s.t. c: 1e9 * x * exp(-x^2) = 0;",
        "var x; s.t. c: 1e12 * (tanh(x) - 1) = 0;",
        "var x; s.t. c: 1e-12 * (x^2 + 1) = 0;",
        "var x; s.t. c: (1 + 1 / x)^x = exp(1);",
        "var x; s.t. c: 1e8 * sin(x) + 1e7 * atan(x) = 3e6;",
        "var x; s.t. c: (if exp(x) < 3 then x - log(3) else x - log(3) + 1) = 0;",
        "var x; var y; s.t. c: x * y = 1; s.t. d: x = 0;",
        "var x; var y; s.t. c: 1e-10 * (x + y) = 1e-10; s.t. d: x + y = 2;",
        "var x; var y; s.t. c: 0.1 * x + 0.7 * y = 1e9; s.t. d: 0.3 * x = 1.1 * y;",
        "var x >= 0; s.t. c: x >= 0 complements 1 / x >= 0;",
        "var x >= 0; s.t. c: x >= 0 complements -1 / log(x + 2) >= 0;",
        "var x >= 0; var y; s.t. c: x >= 0 complements x * y >= 1; s.t. d: y = exp(-x^2);",
        "var c >= 0; maximize u: log(c - 1) - c;"
      })
  void whatTheBatchedCheckPassesTheVerifierAcceptsToo(String statements) {
    Model model = ModelReader.defaults().withParameter("p").load("param p := 0; " + statements);
    ParametricProblem parametric = parametric(model);
    Problem problem = model.formulation().problem();
    int n = parametric.box().size();
    SplittableRandom random = new SplittableRandom(3);
    Batch starts = new Batch(n, 0);
    while (starts.size() < 200) {
      double scale = Math.pow(10, random.nextDouble(-10, 18));
      starts.add(random.doubles(n, -scale, scale).toArray());
    }
    Verifier verifier = new Verifier(problem, TOLERANCE);
    ReferencePoint reference =
        new ReferencePoint(parametric, new double[1], problem.kktForm().start(), false);
    try (BatchSolver lanes = solver(parametric, starts.size())) {
      for (Algorithm algorithm : List.of(Algorithm.NEWTON, Algorithm.FISCHER_BURMEISTER)) {
        lanes.solve(algorithm, reference, new Batch(1, starts.size()), starts);
        for (int lane = 0; lane < starts.size(); lane++) {
          double[] point = point(lanes, parametric, lane);
          assertTrue(
              lanes.outcome(lane) != LaneStatus.PASSED || verifier.judge(point).isSolution(),
              () -> algorithm + " " + Arrays.toString(point));
        }
      }
    }
  }

  @Test
  void theAuditFindsALaneThatSolvedAnotherScenario() {
    Model model = Markets.cournot(4);
    ParametricProblem parametric = parametric(model);
    try (BatchSolver lanes = solver(parametric, 1)) {
      lanes.solve(Algorithm.NEWTON, reference(model, parametric), scenarios(4000), false);
      assertTrue(new Audit(parametric).passes(lanes, 1, 0, lane -> new double[] {4000}));
      assertFalse(new Audit(parametric).passes(lanes, 1, 0, lane -> new double[] {4000.01}));
    }
  }

  @Test
  void manyStartsFindEveryRoot() {
    Model model =
        ModelReader.defaults()
            .load("var x; var y; s.t. a: x^2 + y^2 = 25; s.t. b: 1e-9 * x * y = 12e-9;");
    Problem problem = model.formulation().problem();
    Batch points = new Batch(2, 0);
    SplittableRandom random = new SplittableRandom(5);
    IntStream.range(0, 700).forEach(k -> points.add(random.doubles(2, -9, 9).toArray()));
    try (ManyStarts newton =
        ManyStarts.of(problem, new double[] {1, 1}, TOLERANCE, JAVA, 100).orElseThrow()) {
      LaneStatus[] outcomes = newton.solve(points);
      Set<Long> roots = new TreeSet<>();
      for (int k = 0; k < outcomes.length; k++) {
        if (outcomes[k] == LaneStatus.PASSED) {
          assertEquals(12, points.get(0, k) * points.get(1, k), 1e-7);
          roots.add(Math.round(points.get(0, k)));
        }
      }
      assertEquals(Set.of(-4L, -3L, 3L, 4L), roots);
      assertTrue(Arrays.stream(outcomes).filter(LaneStatus.PASSED::equals).count() > 650);
    }
  }

  @Test
  void aGpuIsChosenOnlyWhereItWinsEndToEnd() {
    GpuRates forComputing = new GpuRates(4.8e12, 110_000);
    GpuRates forGraphics = new GpuRates(6e10, 22_000);
    DeviceChoice resident = new DeviceChoice(1e9, 8000, true, 1 << 18, 8, 8);
    assertTrue(resident.gpuSeconds(forComputing) < resident.hostSeconds());
    assertTrue(resident.gpuSeconds(forGraphics) > resident.hostSeconds());
    for (DeviceChoice loses :
        List.of(
            new DeviceChoice(1e7, 8000, true, 1 << 18, 8, 8), // too short for the compiler
            new DeviceChoice(1e9, 8000, true, 1 << 18, 400, 8), // too much for the bus
            new DeviceChoice(1e9, 8000, true, 1024, 8, 8))) { // too few lanes at once
      assertTrue(loses.gpuSeconds(forComputing) > loses.hostSeconds(), loses::toString);
    }
  }

  private static void assertAllPass(BatchSolver lanes, int count) {
    assertEquals(
        count,
        lanes.nextUnsolved(0),
        () -> IntStream.range(0, count).mapToObj(lanes::outcome).toList().toString());
  }

  private static Model benchmark(String file, String parameter) throws IOException {
    return ModelReader.defaults()
        .withParameter(parameter)
        .load(Files.readString(Path.of("benchmarks/models", file)));
  }

  /** The model's first parameter is swept. */
  private static ParametricProblem parametric(Model model) {
    Structure own = model.formulation().structure();
    double[] parameters = model.formulation().parameters();
    int[] columnOf = IntStream.range(0, parameters.length).map(k -> k == 0 ? 0 : -1).toArray();
    List<Expr> defined = own.mustBeDefined().formulas();
    return new ParametricProblem(
        own.kktForm(),
        parameters,
        1,
        columnOf,
        List.of(),
        new int[0],
        defined,
        List.of(),
        TOLERANCE);
  }

  private static ReferencePoint reference(Model model, ParametricProblem parametric) {
    double[] values =
        Gapzero.solve(model, Options.defaults()).solution().values().values().stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    double[] x = new double[parametric.box().size()];
    List<Expr> variables = model.formulation().variables();
    IntStream.range(0, variables.size())
        .filter(k -> variables.get(k).hasVariable())
        .forEach(k -> x[variables.get(k).index()] = values[k]);
    return new ReferencePoint(parametric, new double[] {parametric.parameters()[0]}, x, true);
  }

  private static BatchSolver solver(ParametricProblem parametric, int lanes) {
    return new BatchSolver(new BatchProblem(parametric, null), HOST, lanes, lanes);
  }

  private static Batch scenarios(double... values) {
    Batch scenarios = new Batch(1, 0);
    Arrays.stream(values).forEach(value -> scenarios.add(new double[] {value}));
    return scenarios;
  }

  private static double[] point(BatchSolver lanes, ParametricProblem parametric, int lane) {
    Batch points = new Batch(parametric.box().size(), 0);
    lanes.readPoints(lane, 1, points);
    double[] point = new double[points.rows()];
    points.getPoint(0, point);
    return point;
  }
}
