package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.interval.Samples;
import dev.gapzero.kernel.Backend;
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
            Answers.ALL.withMethod("interval").withBackend(backend).withMaxEvaluations(400));
    assertTrue(
        Answers.covers(result, planted.solution),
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
    Explorer explorer = new Explorer(conditions, () -> false);
    Deque<Cell> cells = new ArrayDeque<>(List.of(conditions.whole()));
    boolean kept = false;
    while (!kept) {
      assertFalse(cells.isEmpty(), "seed " + seed);
      Cell cell = cells.pop();
      Explorer.Outcome outcome = explorer.explore(cell);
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
  void theSieveNeverDiscardsIt(String name) {
    try (Backend backend = Installed.open(name)) {
      assertSieveKeepsSolutions(backend, name.equals("java") ? 60 : 2);
    }
  }

  /** Sifts again and again, down to where rounding decides. */
  public static void assertSieveKeepsSolutions(Backend backend, int problems) {
    int narrowed = 0;
    for (int seed = 0; seed < problems; seed++) {
      Planted planted = plant(seed);
      Problem problem = planted.model.formulation().problem();
      Conditions conditions = new Conditions(problem, SearchUnits.asStated(problem, problem));
      try (Sieve sieve = new Sieve(backend, conditions)) {
        Cell cell = conditions.whole();
        for (int pass = 0; pass < 60; pass++) {
          cell = sieve.sift(List.of(cell))[0];
          assertTrue(
              cell != null && Regions.holds(cell.region(), Regions.at(planted.solution)),
              "seed " + seed + ", pass " + pass);
        }
        narrowed += Regions.holds(cell.region(), conditions.domain()) ? 0 : 1;
      }
    }
    assertTrue(narrowed > problems / 4, narrowed + " were narrowed");
  }

  @Test
  void theSieveTakesMoreCellsThanFitInABatch() {
    Model model = new Model();
    model.equation("e", model.variable("x", 0, 20_000).times(Math.PI / 4).sin().minus(0.9));
    Problem problem = model.formulation().problem();
    List<Cell> cells = new ArrayList<>();
    for (int k = 0; k < 20_000; k++) {
      cells.add(
          new Cell(new double[] {k}, new double[] {k + 1}, new byte[] {Cases.ZERO}, 0, 0, false));
    }
    try (Backend backend = Installed.open("java");
        Sieve sieve =
            new Sieve(backend, new Conditions(problem, SearchUnits.asStated(problem, problem)))) {
      Cell[] left = sieve.sift(cells);
      for (int k = 0; k < left.length; k++) {
        assertEquals(k % 8 == 1 || k % 8 == 2, left[k] != null, "cell " + k);
      }
    }
  }

  static Planted plant(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Samples samples = new Samples(seed);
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

  private static Expr definedAt(double a, double b, Samples samples, int depth) {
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
