package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.io.ModelReader;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.local.BatchedStarts;
import dev.gapzero.method.enumeration.tree.BatchedSubtrees;
import dev.gapzero.method.enumeration.tree.BoxKernels;
import dev.gapzero.method.enumeration.tree.Subtree;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Solve;
import dev.gapzero.support.Installed;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The parts of a proof that run in batches. */
class BatchedSearchTest {
  /** Each unknown is 0, 1 or 2 at a solution, whatever the others are: 27 solutions. */
  private static final String CORNERS =
      "var x {1..3}; c {i in 1..3}: 0 <= x[i] <= 2 complements (1 - x[i]^3)*(1 + x[1 + i mod 3]^2)/(3 + sin(x[1]));";

  private static List<Subproblem> survivors(String model, String name, int widest, int shaved) {
    Problem problem = ModelReader.parse(model).formulation().problem();
    Conditions conditions = new Conditions(problem, SearchUnits.asStated(problem, problem));
    try (Backend backend = Installed.open(name);
        BatchedSubtrees subtrees =
            new BatchedSubtrees(new BoxKernels(backend, conditions, false))) {
      Subtree subtree = new Subtree(conditions, conditions.whole(), widest, shaved);
      subtrees.search(List.of(subtree), 1, () -> false);
      return subtree.survivors();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"java", "native", "opencl"})
  void aSubtreeEndsInOneNarrowCellForEachSolution(String backend) {
    String model =
        """
        var x; var y >= -3, <= 3;
        a: 0 <= x <= 2 complements (1 - x^3)*(2 + sin(y));
        b: y^2 + log(1 + x*y^2) = 1 + log(1 + x);
        """;
    for (int shaved : new int[] {0, 2}) {
      List<Subproblem> cells = survivors(model, backend, 500, shaved);
      assertNotNull(cells);
      assertEquals(6, cells.size());
      for (int k = 0; k < 6; k++) {
        double[] solution = {k % 3, k < 3 ? -1 : 1};
        assertTrue(
            cells.stream().anyMatch(cell -> Regions.holds(cell.region(), Regions.at(solution))));
      }
    }
  }

  @Test
  void aSubtreeWithAContinuumOrManySolutionsIsGivenUp() {
    assertNull(
        survivors(
            "var x {1..2} >= -2, <= 2; c {i in 1..2}: i*(x[1]^2 + x[2]^2 - 1) = 0;",
            "java",
            200,
            0));
    assertNull(survivors(CORNERS, "java", 5000, 0));
  }

  @Test
  void aSubtreeThatIsNeverBegunIsNotTakenForEmpty() {
    Problem problem = ModelReader.parse(CORNERS).formulation().problem();
    Conditions conditions = new Conditions(problem, SearchUnits.asStated(problem, problem));
    List<Subtree> all =
        Stream.generate(() -> new Subtree(conditions, conditions.whole(), 100, 0))
            .limit(100)
            .toList();
    try (Backend backend = Installed.open("java");
        BatchedSubtrees subtrees =
            new BatchedSubtrees(new BoxKernels(backend, conditions, false))) {
      assertTrue(subtrees.search(all, Long.MAX_VALUE, () -> true) < all.size());
    }
    all.forEach(subtree -> assertNull(subtree.survivors()));
  }

  @Test
  void shavingExcludesABoxWithoutASolution() {
    // x (1 - x) is at most 1/4, which a slice shows and the whole range does not.
    Problem problem =
        ModelReader.parse("var x >= 0, <= 1; e: abs(x) * (1 - x) = 0.4;").formulation().problem();
    Conditions conditions = new Conditions(problem, SearchUnits.asStated(problem, problem));
    try (Backend backend = Installed.open("java");
        BoxKernels kernels = new BoxKernels(backend, conditions, false)) {
      Batch box = new Batch(4, 0);
      box.add(new double[] {0, 1, 0, 0});
      Batch results = new Batch(6, 0);
      results.add(new double[] {0, 1, 0, 0, 0, 0});
      kernels.shave(box, results, new int[] {0}, new int[] {0}, 1);
      assertTrue(results.get(3, 0) > 0);
    }
  }

  @Test
  void batchedStartsReachEverySolutionInAnyUnits() {
    for (String unit : List.of("1", "1e-9")) {
      String model =
          "param U := "
              + unit
              + "; var x {1..3}; c {i in 1..3}: (x[i]/U)^3 = 4*x[i]/U + 0.1*x[1 + i mod 3]/U;";
      Problem problem = ModelReader.parse(model).formulation().problem();
      Solve.Ending outcome =
          Solve.run(new OnlyStarts(), problem, problem.start(), ExpectedSolutions.ALL);
      assertEquals(27, outcome.findings().solutions().size());
    }
  }

  private record OnlyStarts() implements Method {
    @Override
    public String name() {
      return "starts";
    }

    @Override
    public String summary() {
      return "offers the ends of one round of batched starts";
    }

    @Override
    public void solve(Run run) {
      SearchUnits units = SearchUnits.of(run.problem(), run.problem());
      List<Region> whole = List.of(new Conditions(run.problem(), units).domain());
      new BatchedStarts(run, units).search(whole, 1e9, 1024, units.view(run)::offer);
    }
  }
}
