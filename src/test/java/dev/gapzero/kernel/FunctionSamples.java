package dev.gapzero.kernel;

import ch.obermuhlner.math.big.BigDecimalMath;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.support.TrueValues;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.SplittableRandom;

/** Arguments that are hard on the elementary functions, and their true values. */
public final class FunctionSamples {
  private static final MathContext DIGITS = new MathContext(24);

  /** Each comes with both signs: ends of domains and of ranges, and near multiples of π/2. */
  private static final double[] EDGES = {
    0,
    Double.MIN_VALUE,
    3e-310,
    Double.MIN_NORMAL,
    1e-200,
    1e-17,
    1e-9,
    0.5,
    Math.nextDown(1.0),
    1,
    Math.nextUp(1.0),
    Math.PI / 2,
    2,
    3,
    Math.PI,
    45.553093477052,
    355,
    708.5,
    709.7,
    709.9,
    710.4,
    745,
    1024,
    321307.9594422229,
    5419351,
    0x1p52 + 1,
    0x1p53,
    1e22,
    1e200,
    Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NaN
  };

  private FunctionSamples() {}

  /** Each of {@link RandomGraph#FUNCTIONS}, of a pair or of its first number. */
  public static List<Expr> formulas(Graph graph) {
    Expr x = graph.variable(0);
    Expr y = graph.variable(1);
    return RandomGraph.FUNCTIONS.stream()
        .map(op -> op.arity() == 1 ? graph.unary(op, x) : graph.binary(op, x, y))
        .toList();
  }

  /** Every pair of edges, and then pairs of all sizes. */
  public static Batch wide(int randomPairs) {
    Batch pairs = new Batch(2, 0);
    for (double a : EDGES) {
      for (double b : EDGES) {
        for (int signs = 0; signs < 4; signs++) {
          pairs.add(new double[] {signs % 2 == 0 ? a : -a, signs / 2 == 0 ? b : -b});
        }
      }
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < randomPairs; k++) {
      double a = Math.scalb(random.nextDouble(-1, 1), random.nextInt(-12, k % 8 == 0 ? 900 : 24));
      double b = random.nextDouble(-700, 700) / Math.log(Math.abs(a)); // a^b spans all doubles
      pairs.add(new double[] {k % 4 == 1 ? 1 + a % 0.3 : a, k % 3 == 0 ? Math.rint(b) : b});
    }
    return pairs;
  }

  /** Pairs of modest size, for which the true values come quickly. */
  static Batch modest(int count) {
    SplittableRandom random = new SplittableRandom(2);
    Batch pairs = new Batch(2, 0);
    for (int k = 0; k < count; k++) {
      pairs.add(
          new double[] {random.nextDouble(-1, k % 2 == 0 ? 1 : 20), random.nextDouble(-9, 9)});
    }
    return pairs;
  }

  static boolean isCorrectlyRounded(Op op) {
    return switch (op) {
      case MUL, DIV, MIN, MAX, MOD, LESS, LESS_EQUAL, EQUAL, OR_ELSE, SQUARE, ABS, FLOOR, SQRT ->
          true;
      default -> false;
    };
  }

  /** How far a result is from the true value, in units in the last place. */
  static double ulpsOff(Op op, double first, double second, double result) {
    BigDecimal a = new BigDecimal(first);
    BigDecimal b = new BigDecimal(second);
    BigDecimal exact =
        switch (op) {
          case POW -> BigDecimalMath.pow(a, b, DIGITS);
          case ATAN2 -> BigDecimalMath.atan2(a, b, DIGITS);
          case EXP -> BigDecimalMath.exp(a, DIGITS);
          case LOG -> BigDecimalMath.log(a, DIGITS);
          case LOG10 -> BigDecimalMath.log10(a, DIGITS);
          case SIN -> BigDecimalMath.sin(a, DIGITS);
          case COS -> BigDecimalMath.cos(a, DIGITS);
          case TAN -> BigDecimalMath.tan(a, DIGITS);
          case ASIN -> BigDecimalMath.asin(a, DIGITS);
          case ACOS -> BigDecimalMath.acos(a, DIGITS);
          case ATAN -> BigDecimalMath.atan(a, DIGITS);
          case SINH -> BigDecimalMath.sinh(a, DIGITS);
          case COSH -> BigDecimalMath.cosh(a, DIGITS);
          case TANH -> BigDecimalMath.tanh(a, DIGITS);
          case ASINH -> BigDecimalMath.asinh(a, DIGITS);
          case ACOSH -> BigDecimalMath.acosh(a, DIGITS);
          case ATANH -> BigDecimalMath.atanh(a, DIGITS);
          case EXPM1, LOG1P, ERF, ERFC -> TrueValues.of(op, a, DIGITS);
          default -> throw new IllegalArgumentException(op + " is correctly rounded");
        };
    return exact.subtract(new BigDecimal(result)).abs().doubleValue() / Math.ulp(result);
  }
}
