package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.interval.IntervalSamples;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.existence.Proof;
import dev.gapzero.method.enumeration.existence.Prover;
import dev.gapzero.method.enumeration.tree.BoxKernels;
import dev.gapzero.method.enumeration.tree.Brancher;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Result;
import dev.gapzero.support.Installed;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random formulas of all operations, shifted so that a chosen point solves them exactly. */
public class PlantedSolutionTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  record Planted(Model model, double[] solution) {}

  @Test
  void theSearchNeverDiscardsIt() {
    int complete = 0;
    for (int seed = 0; seed < 25; seed++) {
      complete += assertCovered(seed, "java") ? 1 : 0;
    }
    assertTrue(complete > 3, complete + " were complete");
  }

  /** Whether the answer was complete too. */
  static boolean assertCovered(int seed, String backend) {
    Planted planted = plant(seed);
    Result result =
        Gapzero.solve(
            planted.model,
            ExpectedSolutions.ALL
                .withMethod("interval")
                .withBackend(backend)
                .withMaxEvaluations(400));
    assertTrue(
        ExpectedSolutions.covers(result, planted.solution),
        () -> "seed " + seed + " lost " + Arrays.toString(planted.solution));
    return result.complete();
  }

  @Test
  void norDoesContractionOrAProof() {
    for (int seed = 0; seed < 500; seed++) {
      assertKeptOnTheWayDown(seed);
    }
  }

  /** Follows just the cells that hold the solution, and so gets much deeper than a search. */
  static void assertKeptOnTheWayDown(int seed) {
    Planted planted = plant(seed);
    Problem problem = planted.model.formulation().problem();
    Conditions conditions = new Conditions(problem, SearchUnits.asStated(problem, problem));
    Region solution = Regions.at(planted.solution);
    Brancher explorer = new Brancher(conditions, () -> false);
    Deque<Subproblem> cells = new ArrayDeque<>(List.of(conditions.whole()));
    boolean kept = false;
    while (!kept) {
      assertFalse(cells.isEmpty(), "seed " + seed);
      Subproblem cell = cells.pop();
      Brancher.Branching outcome = explorer.explore(cell);
      if (outcome.rest() != null && Regions.holds(outcome.rest(), solution)) {
        kept = outcome.children().isEmpty() || cell.depth() > 40;
        outcome.children().stream()
            .filter(c -> Regions.holds(c.region(), solution))
            .forEach(cells::push);
      }
    }
    double[] near = Arrays.stream(planted.solution).map(x -> x + 1e-9).toArray();
    Proof proof = new Prover(conditions).prove(new Region(planted.solution, problem.clamp(near)));
    assertTrue(proof == null || Regions.holds(proof.enclosure(), solution), "seed " + seed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"java", "native", "opencl"})
  void batchedContractionNeverDiscardsIt(String name) {
    try (Backend backend = Installed.open(name)) {
      assertContractionKeepsSolutions(
          backend, Integer.getInteger("problems", name.equals("java") ? 60 : 2));
    }
  }

  /**
   * Contracts and shaves boxes of all widths around the solution again and again, until rounding
   * decides.
   */
  public static void assertContractionKeepsSolutions(Backend backend, int problems) {
    int narrowed = 0;
    for (int seed = 0; seed < problems; seed++) {
      Planted planted = plant(seed);
      Problem problem = planted.model.formulation().problem();
      Conditions conditions = new Conditions(problem, SearchUnits.asStated(problem, problem));
      int n = problem.size();
      try (BoxKernels kernels = new BoxKernels(backend, conditions, seed % 2 == 1)) {
        Batch boxes =
            boxesAround(
                planted.solution,
                problem,
                kernels.constantsOf(conditions),
                new SplittableRandom(seed));
        Batch results = new Batch(5 * n + 1, 0);
        double[] first = boxes.data().clone();
        int[] all = IntStream.range(0, boxes.size()).toArray();
        for (int pass = 0; pass < 6; pass++) {
          kernels.contract(boxes, results);
          if (pass % 2 == 0) {
            kernels.shave(
                boxes, results, all, Arrays.stream(all).map(k -> k % n).toArray(), all.length);
          }
          for (int k = 0; k < boxes.size(); k++) {
            assertFalse(results.get(3 * n, k) > 0, "seed " + seed);
            for (int row = 0; row < 2 * n; row++) {
              double beyond = results.get(row, k) - planted.solution[row / 2];
              assertTrue(row % 2 == 0 ? beyond <= 0 : beyond >= 0, "seed " + seed);
              boxes.set(row, k, results.get(row, k));
            }
          }
        }
        narrowed += Arrays.equals(first, boxes.data()) ? 0 : 1;
      }
    }
    assertTrue(narrowed > problems / 2 - 1, narrowed + " were narrowed");
  }

  private static Batch boxesAround(
      double[] x, Problem problem, double[] constants, SplittableRandom random) {
    int n = x.length;
    Batch boxes = new Batch(4 * n + constants.length, 64);
    for (int k = 0; k < boxes.size(); k++) {
      for (int c = 0; c < constants.length; c++) {
        boxes.set(4 * n + c, k, constants[c]);
      }
      double scale = Math.pow(2, 2 - k * k / 70.0);
      for (int j = 0; j < n; j++) {
        boxes.set(2 * j, k, x[j] - scale * Math.max(0, random.nextDouble(-0.2, 1)));
        boxes.set(2 * j + 1, k, x[j] + scale * Math.max(0, random.nextDouble(-0.2, 1)));
        boxes.set(2 * (n + j), k, x[j] == problem.upper()[j] ? -INFINITY : 0);
        boxes.set(2 * (n + j) + 1, k, x[j] == problem.lower()[j] ? INFINITY : 0);
      }
    }
    return boxes;
  }

  static Planted plant(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    IntervalSamples samples = new IntervalSamples(seed);
    Model model = new Model();
    int n = 2 + random.nextInt(2);
    double[] solution = new double[n];
    int[] sides = new int[n];
    List<Expr> unknowns = new ArrayList<>();
    List<Expr> planted = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      solution[i] = random.nextBoolean() ? random.nextInt(-2, 3) : random.nextInt(-200, 200) / 64.0;
      sides[i] = random.nextBoolean() ? 0 : random.nextInt(-1, 2);
      double lower = solution[i] - (sides[i] < 0 ? 0 : reach(random));
      double upper = solution[i] + (sides[i] > 0 ? 0 : reach(random));
      unknowns.add(model.variable("x" + i, lower, upper));
      planted.add(model.parameter("p" + i, solution[i]));
    }
    for (int i = 0; i < n; i++) {
      Expr formula = definedAt(solution[i], solution[(i + 1) % n], samples, 1 + random.nextInt(3));
      Expr row = moved(formula, unknowns, i).minus(moved(formula, planted, i));
      Expr slope = unknowns.get(i).minus(planted.get(i)).times(random.nextInt(-1, 2));
      model.complements(
          "c" + i, unknowns.get(i), row.plus(slope).minus(sides[i] * random.nextInt(2)));
    }
    return new Planted(model, solution);
  }

  private static double reach(SplittableRandom random) {
    return random.nextInt(5) == 0 ? INFINITY : random.nextDouble(0.1, 4);
  }

  private static Expr definedAt(double a, double b, IntervalSamples samples, int depth) {
    while (true) {
      Expr formula = samples.formula(depth);
      double value = Interpreter.evaluate(List.of(formula), new double[] {a, b}, new double[0])[0];
      if (Math.abs(value) < 1e6) {
        return formula;
      }
    }
  }

  private static Expr moved(Expr formula, List<Expr> onto, int first) {
    return Substitution.apply(
            List.of(formula),
            onto.get(0).graph(),
            leaf ->
                leaf.op() == Op.VARIABLE ? onto.get((first + leaf.index()) % onto.size()) : leaf)
        .get(0);
  }
}
