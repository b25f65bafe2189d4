package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs a search for all solutions, and compares its answer with a known one. */
final class ExpectedSolutions {
  static final Options ALL = Options.defaults().withAll(true).withThreads(1);

  private ExpectedSolutions() {}

  static Result all(Model model) {
    return Gapzero.solve(model, ALL);
  }

  static Result all(String text) {
    return all(ModelReader.parse(text));
  }

  static double[] values(Point point) {
    return values(point.values());
  }

  private static double[] values(Map<String, Double> named) {
    return named.values().stream().mapToDouble(value -> value).toArray();
  }

  static void assertSolutions(List<double[]> expected, Result result) {
    assertEquals(expected.size(), result.solutions().size(), result::toString);
    for (double[] solution : expected) {
      assertTrue(lists(result, solution), () -> Arrays.toString(solution) + " is not in " + result);
    }
  }

  static void assertComplete(Result result, double[]... expected) {
    assertSolutions(List.of(expected), result);
    assertTrue(result.complete(), () -> result.undecided() + " " + result.notes());
    assertTrue(result.solutions().stream().allMatch(Point::proved), result::toString);
  }

  static boolean lists(Result result, double... x) {
    return result.solutions().stream().anyMatch(p -> holds(Regions.at(values(p)), x, 1e-6));
  }

  /** Whether a point is listed or lies in an undecided box. */
  static boolean covers(Result result, double... x) {
    return lists(result, x)
        || result.undecided().stream()
            .anyMatch(box -> holds(new Region(values(box.lower()), values(box.upper())), x, 1e-12));
  }

  private static boolean holds(Region box, double[] x, double margin) {
    return IntStream.range(0, x.length)
        .allMatch(
            j ->
                Math.max(box.lower()[j] - x[j], x[j] - box.upper()[j])
                    <= margin * Math.max(1, Math.abs(x[j])));
  }
}
