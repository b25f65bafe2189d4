package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.Workers;
import dev.gapzero.io.ModelReader;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.tree.BranchAndPrune;
import dev.gapzero.method.enumeration.tree.OpenSubtrees;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Solve;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;

class BranchAndPruneTest {
  /** No sum of zeros and ones is 6.5, which only a wide tree shows. */
  private static final String PARITY =
      """
      var x {1..13} >= 0, <= 1;  var y >= 0, <= 0.1;
      binary_digit {i in 1..13}: x[i] * (x[i] - 1) = 0;
      total: y + sum {i in 1..13} x[i] = 6.5;
      """;

  @Test
  void aFullQueueStopsGrowingAndTheSearchStillEnds() {
    int free = longestQueue(100_000);
    int bounded = longestQueue(20);
    assertTrue(free > 100 && bounded <= 20 + 14, free + " and " + bounded);
  }

  private static int longestQueue(int capacity) {
    Problem problem = ModelReader.parse(PARITY).formulation().problem();
    Growing growing = new Growing(capacity, new IntSummaryStatistics());
    Solve.run(growing, problem, problem.start(), ExpectedSolutions.ALL);
    return growing.lengths.getMax();
  }

  private record Growing(int capacity, IntSummaryStatistics lengths) implements Method {
    @Override
    public String name() {
      return "growing";
    }

    @Override
    public String summary() {
      return "grows a tree, and notes the lengths of its queue";
    }

    @Override
    public void solve(Run run) {
      Conditions conditions =
          new Conditions(run.problem(), SearchUnits.asStated(run.problem(), run.problem()));
      try (Workers workers = new Workers(1);
          BranchAndPrune tree =
              new BranchAndPrune(
                  run,
                  new OpenSubtrees(conditions, conditions.whole()),
                  workers,
                  seen -> {},
                  capacity)) {
        tree.grow(
            work -> {
              lengths.accept(tree.unexplored().size());
              return true;
            });
        assertTrue(tree.isFinished());
        assertEquals(List.of(), tree.leaves());
      }
    }
  }
}
