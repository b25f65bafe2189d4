package dev.gapzero.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ModelReader;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiftingTest {
  private static final String MARKETS = "set F := 1..20; set T := 1..10; var q {F, T} >= 0;";
  private static final String ROW = "s.t. e {f in F, t in T}: q[f,t] >= 0 complements ";

  /** Ten markets of twenty firms have 4,000 entries, and 610 with each market's total lifted. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "var Q {t in T} = sum {g in F} q[g,t];" + ROW + "Q[t] + f*q[f,t] >= 9;",
        ROW + "sum {g in F} q[g,t] + f*q[f,t] >= 9;",
        ROW + "sum {g in F} g*q[g,t]^1.5 + f*q[f,t] >= 9;",
        ROW + "sum {g in F: g != f} q[g,t] + f*q[f,t] >= 9;",
        ROW + "sum {g in F} (if g = f then 7 else 0.1*f*g)*q[g,t] >= 9;",
        ROW + "q[f,t] >= 9 / sqrt(1 + sum {g in F: g != f} q[g,t]);",
        ROW + "f*q[f,t] >= prod {g in F} q[g,t]^0.05;"
      })
  void aSharedTotalIsLiftedHoweverItIsWritten(String rows) {
    Problem box = ModelReader.parse(MARKETS + rows).formulation().problem();
    Problem lifted = Lifting.of(box);
    assertEquals(210, lifted.size());
    assertTrue(lifted.structure().jacobian().columns().length <= 1000);
    double[] x = new SplittableRandom(1).doubles(box.size(), 0.5, 2).toArray();
    double[] before = values(box, x);
    double[] after = values(lifted, Lifting.extend(box, x));
    for (int i = 0; i < after.length; i++) {
      double expected = i < before.length ? before[i] : 0;
      assertEquals(expected, after[i], 1e-11 * (1 + Math.abs(expected)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ROW + "sum {g in F} sin(f*g)*q[g,t] >= 9;",
        ROW + "4*q[f,t] - q[f mod 20 + 1,t] - q[f,t mod 10 + 1] >= 9;",
        ROW + "q[f,t] >= if q[1,t] > 1 then sum {g in F} log(q[1,t] - 1 + q[g,t]);",
        "var y {k in 1..150} = sum {f in F, t in T} sin(k*(f + 20*t))*q[f,t];"
            + ROW
            + "sum {k in 1..150} cos(k*(f + 20*t))*exp(y[k]) >= 9;"
      })
  void nothingIsLiftedWhereThatSavesNothingOrMayBeUndefined(String rows) {
    Structure box = ModelReader.parse(MARKETS + rows).formulation().structure();
    assertSame(box, Lifting.of(box));
  }

  @Test
  void aRunningTotalGivesABand() {
    Structure box =
        ModelReader.parse(
                """
                var x {1..1000}; var stock {t in 0..1000} = if t > 0 then stock[t-1] + x[t];
                s.t. e {t in 1..1000}: x[t] = exp(-stock[t]);
                """)
            .formulation()
            .structure();
    assertTrue(Lifting.of(box).jacobian().columns().length < 30_000);
  }

  private static double[] values(Problem problem, double[] x) {
    return new Interpreter(problem.structure().mapTape(), problem.parameters()).evaluate(x);
  }
}
