package dev.gapzero.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.support.TrueValues;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpecialFunctionsTest {
  @Test
  void theErrorFunctionsKeepTheirStatedAccuracy() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 400; trial++) {
      double x = random.nextDouble(-0.3, 1) * new double[] {1e-5, 1, 7, 26}[trial % 4];
      for (Op op : List.of(Op.ERF, Op.ERFC)) {
        double value = op.apply(x);
        BigDecimal exact = TrueValues.of(op, new BigDecimal(x), new MathContext(24));
        double off = exact.subtract(new BigDecimal(value)).abs().doubleValue();
        assertTrue(off <= 8 * Math.ulp(value), op + " at " + x);
      }
    }
  }

  /** Each function is positive everywhere, and its double is zero at the start. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "erfc(x)",
        "1e9 * erfc(x - 5)",
        "x * erfc(x^2) / (1 + x)",
        "1 / expm1(30 * x)",
        "1 / cosh(30 * x)"
      })
  void aValueThatUnderflowsIsNoRoot(String formula) {
    Model model = ModelReader.parse("var x >= 1, := 40; s.t. c: " + formula + " = 0;");
    assertNotEquals(Status.SOLVED, Gapzero.solve(model).status());
  }

  /** The quantiles are from tables of the normal distribution. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          var x; c: (1 + erf(x/sqrt(2)))/2 = 0.975;                 | 1.959963984540054
          var x; c: erfc(x/sqrt(2))/2 = 1e-9;                       | 5.997807015007687
          var x; c: expm1(x) = 1e-12;                               | 9.999999999995e-13
          var x; c: log1p(x) = 1;                                   | 1.718281828459045
          var x; c: signpower(x, 1.5) = -8;                         | -4
          var x; c: signpower(x, 2) + x = 0;                        | 0
          var x; c: signpower(x, 1.852) + x = 0;                    | 0
          var x; c: x + sign(x) = -3;                               | -2
          param sign := 2; param erf := 3; var x; c: sign*x = erf;  | 1.5
          var x >= 0, <= 5; maximize f: erf(x) - x/sqrt(4*atan(1)); | 0.8325546111576977
          """)
  void modelsWithThemAreSolvedAndProved(String model, double root) {
    Result result = Gapzero.solve(ModelReader.parse(model), Options.defaults().withAll(true));
    assertEquals(1, result.solutions().size(), result::toString);
    assertEquals(root, result.solution().value("x"), 1e-10 * Math.abs(root));
    assertTrue(result.solution().proved());
  }
}
