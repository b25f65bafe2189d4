package dev.gapzero.method.newton;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gapzero.solve.History;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Solve;
import dev.gapzero.support.Mcplib;
import dev.gapzero.support.Needs;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class HybridNewtonTest {
  private static final Options HYBRID = Options.defaults().withMethod("hybrid-newton");
  private static final double[][] STARTS = {
    {0, 0, 0, 0}, {1, 1, 1, 1}, {100, 100, 100, 100}, {1, 0, 1, 0}, {1, 0, 0, 0}, {0, 1, 1, 0}
  };

  /** A row of Peng, Kanzow and Fukushima's Table 1. */
  private record Row(String model, double[] start, int steps, int evaluations, double gap) {}

  private static final List<Row> TABLE =
      List.of(
          new Row("josephy", STARTS[0], 10, 23, 2.9e-17),
          new Row("josephy", STARTS[1], 7, 15, 4.5e-22),
          new Row("josephy", STARTS[2], 11, 24, 2.9e-17),
          new Row("josephy", STARTS[3], 4, 5, 4.2e-15),
          new Row("josephy", STARTS[4], 3, 4, 4.3e-15),
          new Row("josephy", STARTS[5], 6, 12, 2.2e-15),
          new Row("kojshin", STARTS[0], 9, 22, 1.2e-20),
          new Row("kojshin", STARTS[1], 7, 14, 1.3e-23),
          new Row("kojshin", STARTS[2], 10, 23, 1.2e-20),
          new Row("kojshin", STARTS[3], 1, 2, 0),
          new Row("kojshin", STARTS[4], 3, 4, 4.3e-15),
          new Row("kojshin", STARTS[5], 5, 7, 6.3e-16),
          new Row("nash", ten(1), 6, 7, 3.8e-17),
          new Row("nash", ten(10), 12, 39, 6.1e-15));

  @Test
  void reproducesThePublishedRows() {
    for (Row row : TABLE) {
      Mcplib model = Mcplib.read(Needs.shared("models/mcplib"), row.model);
      Solve.Ending outcome = model.solve(row.start, HYBRID);
      String name = row.model + " from " + Arrays.toString(row.start);
      assertEquals(Mcplib.Ending.LISTED, model.ending(outcome), name);
      // The paper stops once g ≤ 1e-11, which by (30) its other test, ‖r‖ ≤ 1e-6, implies.
      History.Sample last =
          outcome.history().steps().stream()
              .filter(step -> step.merit() <= 1e-11)
              .findFirst()
              .orElseThrow();
      double lastDigit = row.gap == 0 ? 1e-30 : Math.pow(10, Math.floor(Math.log10(row.gap)) - 1);
      assertEquals(row.steps, last.iteration(), name);
      assertEquals(row.evaluations, last.evaluations(), name);
      assertEquals(row.gap, last.merit(), lastDigit, name);
    }
  }

  @Test
  void theHybridPhaseSolvesWithoutThePreprocessor() {
    for (Row row : TABLE) {
      Mcplib model = Mcplib.read(Needs.shared("models/mcplib"), row.model);
      Solve.Ending outcome = model.solve(row.start, HYBRID.withSetting("preprocessor", "false"));
      assertEquals(Mcplib.Ending.LISTED, model.ending(outcome), Arrays.toString(row.start));
    }
  }

  private static double[] ten(double value) {
    double[] start = new double[10];
    Arrays.fill(start, value);
    return start;
  }
}
