package dev.gapzero.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ModelReader;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedundancyTest {
  private static final String EXCHANGE =
      "var x >= 0, := 1; var y >= 0, := 1; s.t. simplex: x + y = 1;"
          + "var first = 1 - (0.25*x + 0.5*y)/x; var second = 1 - (0.75*x + 0.5*y)/y;";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        EXCHANGE + "s.t. a: first = 0; s.t. b: second = 0; | 0.4 | 0.6",
        EXCHANGE
            + "a: x >= 0 complements first >= 0; b: y >= 0 complements second >= 0; | 0.4 | 0.6",
        "var x >= 0; var y >= 0; a: -x^2 + 2*y = 0; b: x^2 - 2*y = 0; total: x + y = 4; | 2 | 2",
        "var x; var y; a: x = 1; b: x = 1; c: 2*x = 2; d: x + y = 3; e: 0*y = 0; | 1 | 2",
        "var x := 1; var y := 1; a: x^2 = 4; b: x*y = -6; c: x + y = 1; d: y^2 = 9; e: y - x = 5; | -2 | 3"
      })
  void consistentEquationsAreSolved(String text, double x, double y) {
    Point solution = Gapzero.solve(ModelReader.parse(text)).solution();
    assertEquals(List.of("x", "y"), List.copyOf(solution.values().keySet()));
    assertEquals(x, solution.value("x"), 1e-7);
    assertEquals(y, solution.value("y"), 1e-7);
  }

  @Test
  void noRowMayBeBroken() {
    for (int broken = 0; broken < 3; broken++) {
      Model model = new Model();
      Expr x = model.variable("x");
      Expr y = model.variable("y");
      List<Expr> rows = List.of(x.plus(y).minus(3), x.minus(y).plus(1), x.times(2).minus(y));
      for (int k = 0; k < 3; k++) {
        model.equation("row", rows.get(k).plus(k == broken ? 1e-5 : 0));
      }
      assertNotEquals(Status.SOLVED, Gapzero.solve(model).status());
    }
  }

  /** Rings whose states are left at the rates 1, 2, 3 have the shares 6/11, 3/11, 2/11. */
  @Test
  void manyChainsAreSolvedInAnyOrderAndSignAndStaySparse() {
    Random random = new Random(1);
    Model model = new Model();
    List<Expr> rows = new ArrayList<>();
    int chains = 200;
    for (int c = 0; c < chains; c++) {
      List<Expr> share = new ArrayList<>();
      for (int s = 0; s < 3; s++) {
        share.add(model.variable("p[" + c + "," + s + "]", 0, 1));
      }
      for (int s = 0; s < 3; s++) {
        int before = (s + 2) % 3;
        rows.add(share.get(s).times(s + 1).minus(share.get(before).times(before + 1)));
      }
      rows.add(Expr.sum(share).minus(1));
    }
    Collections.shuffle(rows, random);
    for (Expr row : rows) {
      double unit = Math.pow(10, random.nextInt(-4, 5));
      model.equation("row", row.times(random.nextBoolean() ? unit : -unit));
    }
    Point solution = Gapzero.solve(model).solution();
    for (int c = 0; c < chains; c++) {
      assertEquals(6.0 / 11, solution.value("p[" + c + ",0]"), 1e-7);
    }
    assertEquals(13 * chains, model.formulation().structure().jacobian().columns().length);
  }

  @Test
  void oneBlockMayHaveManySpareEquations() {
    String text =
        """
        var v {0..40}; s.t. ground: v[0] = 0;
        s.t. drop1 {i in 1..40}: v[i] - v[i-1] = 1; s.t. drop2 {i in 2..40}: v[i] - v[i-2] = 2;
        """;
    assertEquals(40, Gapzero.solve(ModelReader.parse(text)).solution().value("v[40]"), 1e-7);
  }

  /** Arrivals come at half the rate of service, so each length is half as likely as the last. */
  @Test
  void theTailOfAQueueKeepsItsDigits() {
    String text =
        """
        param n := 200; var p {0..n} >= 0; s.t. total: sum {j in 0..n} p[j] = 1;
        s.t. balance {j in 0..n}: p[j] * ((if j < n then 0.5) + (if j > 0 then 1))
          = (if j > 0 then 0.5*p[j-1]) + (if j < n then p[j+1]);
        """;
    Point solution = Gapzero.solve(ModelReader.parse(text)).solution();
    assertEquals(1, Math.scalb(solution.value("p[200]"), 201), 1e-8);
  }

  @Test
  void anIdentityIsAnEquationForAVariableThatHasNoOther() {
    Model model = ModelReader.parse("var m >= 1, <= 2; s.t. budget: 0.5*m + 0.5*m = m;");
    assertTrue(model.formulation().structure().map().get(0).isConstant(0));
  }
}
