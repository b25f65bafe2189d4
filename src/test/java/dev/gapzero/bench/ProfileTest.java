package dev.gapzero.bench;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gapzero.io.report.Axis;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Solve;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProfileTest {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  @Test
  void costsAreScaledAsMoreAndWildDefine() {
    SuiteResults standings =
        new SuiteResults(
            "suite",
            List.of("a", "b"),
            List.of(
                List.of(trial(10), trial(30)),
                List.of(trial(NEVER), trial(5)),
                List.of(trial(NEVER), trial(NEVER))));
    assertArrayEquals(new double[] {1, NEVER, NEVER}, standings.performanceRatios(0));
    assertArrayEquals(new double[] {3, 1, NEVER}, standings.performanceRatios(1));
    assertArrayEquals(new double[] {6, 1, NEVER}, standings.simplexGradients(1));
  }

  @Test
  void aCurveRisesByOneProblemAtEachCost() {
    double[][] curve = Profile.staircase(new double[] {1, 3}, 4, Axis.logarithmic("", 1, 3));
    assertArrayEquals(new double[] {1, 1, 1, 3, 3, 10}, curve[0]);
    assertArrayEquals(new double[] {0, 0, 0.25, 0.25, 0.5, 0.5}, curve[1]);
  }

  @Test
  void theCostIsThatOfTheFirstIterateWithinTheTarget() {
    Method counting =
        new Method() {
          @Override
          public String name() {
            return "counting";
          }

          @Override
          public String summary() {
            return "";
          }

          @Override
          public void solve(Run run) {
            for (double gap : new double[] {5, 0.5, 2, 0.1}) {
              run.countEvaluations(10);
              run.iterated(new double[] {gap}, 0);
            }
          }
        };
    GapRecord record = new GapRecord(counting, point -> point[0]);
    Problem problem = RandomClass.AFFINE.model(1, 0).formulation().problem();
    Solve.run(record, problem, problem.start(), Options.defaults().withProgress(record));
    assertEquals(20, record.costOf(3));
    assertEquals(40, record.costOf(0.1));
    assertEquals(NEVER, record.costOf(0.01));
  }

  private static Trial trial(double cost) {
    return new Trial("problem", 4, "method", "limit", 0, 0, 0, 0, cost);
  }
}
