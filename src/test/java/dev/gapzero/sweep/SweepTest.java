package dev.gapzero.sweep;

import static dev.gapzero.sweep.Markets.INFINITY;
import static dev.gapzero.sweep.Markets.rows;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class SweepTest {
  private static final Options JAVA = Options.defaults().withBackend("java");

  @Test
  void cournotMatchesSiconos() {
    // benchmarks/siconos/cournot.c prints this sum of q[1] for three rows.
    for (boolean cold : new boolean[] {true, false}) {
      Sweep sweep = Sweep.of(Markets.cournot(10)).withColdStarts(cold);
      double sum =
          rows(sweep, Scenarios.grid("demand", 2500, 7500, 3)).stream()
              .mapToDouble(row -> row.solution().value("q[1]"))
              .sum();
      assertEquals(21.781455621653286, sum, 1e-7);
    }
  }

  @Test
  void answersAreTheSameOnAnyNumberOfThreads() {
    Scenarios grid = Scenarios.grid("gamma", 1.1, 2, 70).by("demand", 100, 9000, 71);
    Sweep sweep = Sweep.of(Markets.cournot(4));
    assertEquals(
        digits(rows(sweep.withOptions(JAVA.withThreads(1)), grid)),
        digits(rows(sweep.withOptions(JAVA.withThreads(5)), grid)));
  }

  private static List<String> digits(List<Row> rows) {
    return rows.stream()
        .map(row -> row + " " + row.solution().value("q[2]") + " " + row.solution().residual())
        .toList();
  }

  @Test
  void gridsHoldTheDecimalsThatPeopleMeanWithTheLastAxisFastest() {
    Scenarios grid = Scenarios.grid("gamma", 1.1, 1.5, 5).by("demand", 30, 10, 3);
    List<Row> rows = rows(Sweep.of(Markets.cournot(2)), grid);
    assertEquals(
        List.of(1.1, 1.2, 1.3, 1.4, 1.5),
        rows.stream().map(row -> row.parameter("gamma")).distinct().toList());
    assertEquals(
        List.of(30.0, 20.0, 10.0, 30.0),
        rows.stream().limit(4).map(row -> row.parameter("demand")).toList());
    assertEquals(15, rows.get(14).number());
  }

  @Test
  void boundsAreSweptAndOneBadRowStopsNoOther() {
    Model model = new Model();
    Expr x = model.variable("x", model.constant(0), model.parameter("cap", 1));
    model.complements("c", x, x.minus(2));
    double[] caps = {0.3, -1, Double.NaN, INFINITY, 0};
    List<Row> rows =
        rows(
            Sweep.of(model), Scenarios.table(List.of("cap"), 5, k -> new double[] {caps[(int) k]}));
    assertEquals(0.3, rows.get(0).solution().value("x"));
    assertTrue(rows.get(1).toString().contains("leave no room"), rows.get(1).toString());
    assertEquals(RowStatus.INVALID, rows.get(2).status());
    assertEquals(2, rows.get(3).solution().value("x"));
    assertEquals(0, rows.get(4).solution().value("x"));
  }

  @Test
  void aComputedBoundIsMetToTheLastDigit() {
    Model model = new Model();
    Expr cap = model.parameter("cap", 1);
    Expr x = model.variable("x", model.constant(0), cap.times(0.1).plus(0.3));
    model.complements("c", x, x.minus(2));
    for (Row row : rows(Sweep.of(model), Scenarios.grid("cap", 0, 7, 200))) {
      assertEquals(0.1 * row.parameter("cap") + 0.3, row.solution().value("x"));
    }
  }

  @Test
  void aResidualThatIsSmallOnlyByTheBackendsRoundingIsNoSolution() {
    Model model = new Model();
    Expr x = model.variable("x", 0, INFINITY);
    model.start(x, 1000);
    model.equation("c", x.pow(2.5).minus(model.parameter("p", 1)));
    Sweep sweep = Sweep.of(model).withOptions(JAVA.withMaxEvaluations(200).withTolerance(1e-8));
    List<Row> rows = rows(sweep, Scenarios.grid("p", 1e7, 1e8, 300));
    rows.removeIf(row -> row.status() != RowStatus.SOLVED);
    assertTrue(rows.size() > 100);
    for (Row row : rows) {
      assertEquals(row.parameter("p"), Math.pow(row.solution().value("x"), 2.5), 1e-8);
    }
  }

  @Test
  void aGameWithConstraintsSolvesThroughItsKktForm() {
    for (Row row : rows(Sweep.of(Markets.pennies()), Scenarios.grid("a", 0, 9, 100))) {
      assertEquals(2 / (row.parameter("a") + 3), row.solution().value("x[1]"), 1e-7);
      assertEquals(2 / (row.parameter("a") + 3), row.solution().value("y[1]"), 1e-7);
    }
  }

  @Test
  void aResidualThatOnlyFadesIsNoSolution() {
    Model model = new Model();
    Expr x = model.variable("x", 0, INFINITY);
    model.complements("c", x, model.parameter("p", 0).minus(x.negate().exp()));
    List<Row> rows = rows(Sweep.of(model).withColdStarts(true), Scenarios.grid("p", 0, 0.5, 2));
    assertNotEquals(RowStatus.SOLVED, rows.get(0).status());
    assertEquals(Math.log(2), rows.get(1).solution().value("x"), 1e-8);
  }

  @Test
  void aPointThatOnlyNearsAPoleIsNoSolution() {
    Model model = new Model();
    Expr x = model.variable("x", 0, 1);
    model.complements("c", x, model.parameter("p", 1).dividedBy(x));
    Sweep sweep = Sweep.of(model).withOptions(JAVA.withMaxEvaluations(5000));
    assertNotEquals(RowStatus.SOLVED, rows(sweep, Scenarios.grid("p", 1, 1, 1)).get(0).status());
  }

  @Test
  void aStationaryPointOfAConcaveBifunctionIsNoSolution() {
    Model model = new Model();
    Expr x = model.variable("x", -1, 1);
    Expr y = model.trial(x);
    model.equilibrium("f", model.parameter("p", 1).times(x.square().minus(y.square())));
    for (Row row : rows(Sweep.of(model), Scenarios.grid("p", 1, 2, 2))) {
      assertEquals(1, Math.abs(row.solution().value("x")));
    }
  }

  @Test
  void aFewRowsOfALargeModelAreSolvedSingly() {
    int n = 400;
    Model model = new Model();
    Expr load = model.parameter("load", 1);
    Expr[] u = new Expr[n + 2];
    for (int i = 0; i < u.length; i++) {
      u[i] = i == 0 || i > n ? model.constant(0) : model.variable("u[" + i + "]", 0, INFINITY);
    }
    for (int i = 1; i <= n; i++) {
      model.complements("c" + i, u[i], u[i].times(2).minus(u[i - 1]).minus(u[i + 1]).minus(load));
    }
    Sweep sweep = Sweep.of(model).withOptions(JAVA.withThreads(3).withStart("u", 1));
    for (Row row : rows(sweep, Scenarios.grid("load", 0.001, 0.002, 20))) {
      assertEquals(row.parameter("load") * 100 * 301 / 2, row.solution().value("u[100]"), 1e-6);
    }
  }

  @Test
  void aMapInJavaCodeIsSweptToo() {
    Model model = new Model();
    Expr x = model.variable("x", 0, 10);
    Expr y = model.variable("y", model.parameter("floor", 0), model.constant(10));
    model.map(
        "F",
        List.of(x, y),
        (z, f) -> {
          f[0] = z[0] - z[1];
          f[1] = 1;
        });
    for (Row row : rows(Sweep.of(model), Scenarios.grid("floor", 1, 3, 3))) {
      assertEquals(row.parameter("floor"), row.solution().value("x"), 1e-8);
    }
  }

  @Test
  void cancellationEndsTheSweepEarly() {
    AtomicBoolean stop = new AtomicBoolean();
    long rows =
        Sweep.of(Markets.cournot(2))
            .withOptions(JAVA.withCancellation(stop::get))
            .run(Scenarios.grid("demand", 1, 2, 1L << 40), row -> stop.set(true));
    assertTrue(rows > 0 && rows < 100_000, rows + " rows");
  }

  @Test
  void mistakesAreNamed() {
    Sweep sweep = Sweep.of(Markets.cournot(2));
    assertRefused("did you mean gamma", sweep, Scenarios.grid("gama", 1, 2, 2));
    assertRefused("swept twice", sweep, Scenarios.grid("gamma", 1, 2, 2).by("gamma", 1, 2, 2));
    assertRefused(
        "no method", sweep.withOptions(JAVA.withMethod("nwton")), Scenarios.grid("gamma", 1, 2, 2));
    assertRefused(
        "a value for each", sweep, Scenarios.table(List.of("gamma"), 1, k -> new double[2]));
  }

  private static void assertRefused(String words, Sweep sweep, Scenarios scenarios) {
    String message = assertThrows(InputException.class, () -> rows(sweep, scenarios)).getMessage();
    assertTrue(message.contains(words), message);
  }
}
