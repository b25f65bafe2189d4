package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.expr.Expr;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.support.Installed;
import dev.gapzero.sweep.Row;
import dev.gapzero.sweep.RowStatus;
import dev.gapzero.sweep.Scenarios;
import dev.gapzero.sweep.Sweep;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sweeps for all solutions, whose rows share the launches of a kernel. */
class SharedSearchTest {
  /** On 0 ≤ x ≤ 2, in the given unit, x is 0 if p ≥ 0, or √p, or 2 if p ≤ 4. */
  private static Model pitchfork(double unit) {
    Model model = new Model();
    Expr p = model.parameter("p", 1);
    Expr x = model.variable("x", 0, 2 * unit);
    Expr y = model.variable("y", -10, 10);
    Expr scaled = x.dividedBy(unit);
    model.complements("a", x, p.minus(y).times(scaled.plus(1).exp()));
    model.complements("b", y, y.minus(scaled.square()));
    return model;
  }

  private static List<Row> sweep(Model model, Scenarios scenarios, Options options) {
    List<Row> rows = new ArrayList<>();
    Sweep.of(model).withOptions(options).run(scenarios, rows::add);
    return rows;
  }

  @ParameterizedTest
  @ValueSource(strings = {"java", "native", "opencl"})
  void eachRowHasItsOwnSolutions(String backend) {
    Installed.open(backend).close();
    for (double unit : backend.equals("java") ? new double[] {1, 1e-7} : new double[] {1}) {
      Scenarios grid = Scenarios.grid("p", -1.05, 5.85, 70);
      for (Row row : sweep(pitchfork(unit), grid, ExpectedSolutions.ALL.withBackend(backend))) {
        double p = row.parameter("p");
        List<Double> expected =
            p < 0 ? List.of(2.0) : p > 4 ? List.of(0.0) : List.of(0.0, Math.sqrt(p), 2.0);
        assertTrue(row.complete(), row::toString);
        assertEquals(expected.size(), row.solutions().size(), row::toString);
        for (int k = 0; k < expected.size(); k++) {
          assertEquals(expected.get(k), row.solutions().get(k).value("x") / unit, 1e-12);
        }
      }
    }
  }

  @Test
  void threadsChangeNoDigit() {
    Scenarios grid = Scenarios.grid("p", 0.1, 3.3, 50);
    assertEquals(
        values(sweep(pitchfork(1), grid, ExpectedSolutions.ALL)),
        values(sweep(pitchfork(1), grid, ExpectedSolutions.ALL.withThreads(3))));
  }

  private static List<Double> values(List<Row> rows) {
    return rows.stream().flatMap(row -> row.solutions().stream()).map(s -> s.value("x")).toList();
  }

  @Test
  void aRowWithoutASolutionOrWithADoubleRootKeepsItsVerdict() {
    Model model = new Model();
    Expr x = model.variable("x", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    model.complements("e", x, x.minus(1).square().minus(model.parameter("p", 1)));
    List<Row> rows = sweep(model, Scenarios.grid("p", -4, 4, 3), ExpectedSolutions.ALL);
    assertEquals(RowStatus.NO_SOLUTION, rows.get(0).status());
    assertEquals(1, rows.get(1).solution().value("x"), 1e-6);
    assertFalse(rows.get(1).complete());
    assertEquals(List.of(-1.0, 3.0), values(rows.subList(2, 3)));
    assertTrue(rows.get(2).complete());
  }
}
