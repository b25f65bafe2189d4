package dev.gapzero.expr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DerivativeTest {
  private static final double[] NONE = {};
  private static final List<Op> FUNCTIONS =
      Stream.of(Op.values()).filter(op -> op.arity() > 0 && op != Op.RESULT).toList();

  private final Graph graph = new Graph();
  private final Expr x = graph.variable(0);
  private final Expr y = graph.variable(1);
  private final Expr z = graph.variable(2);

  @Test
  void eachOperationHasTheSlopesOfItsFormulasAlsoOnKinksAndPoles() {
    double[] values = {0, 1, -1, 0.3, -2, 3, 1e-200, Double.NaN};
    for (Op op : FUNCTIONS) {
      Derivative derivative = derivative(List.of(apply(op, x, y, z)));
      Interpreter numbers = new Interpreter(derivative.tape(), NONE);
      for (double a : values) {
        for (double b : values) {
          double[] point = {a, b, 5};
          double[] expected = Interpreter.evaluate(derivative.jacobian().entries(), point, NONE);
          double[] actual = numbers.evaluate(point);
          for (int k = 0; k < expected.length; k++) {
            String where = op + " at " + a + ", " + b;
            if (Double.isFinite(expected[k])) {
              assertEquals(expected[k], actual[k], 1e-12 * Math.abs(expected[k]), where);
            } else {
              assertTrue(!Double.isFinite(actual[k]) || (op == Op.POW && b == 0), where);
            }
          }
        }
      }
    }
  }

  @Test
  void randomRowsThatShareTheirPartsAgreeWithTheirFormulas() {
    SplittableRandom random = new SplittableRandom(1);
    int compared = 0;
    for (int trial = 0; trial < 300; trial++) {
      List<Expr> parts = new ArrayList<>(List.of(x, y, z, graph.parameter(0)));
      for (int k = 0; k < 12; k++) {
        Expr a = parts.get(random.nextInt(parts.size()));
        Expr b = parts.get(random.nextInt(parts.size()));
        Op op = FUNCTIONS.get(random.nextInt(FUNCTIONS.size()));
        parts.add(random.nextBoolean() ? a.times(0.7).minus(b) : apply(op, a, b, x));
      }
      Derivative derivative = derivative(parts);
      Jacobian full = Jacobian.of(parts, graph.variables(0, 3));
      Interpreter numbers = new Interpreter(derivative.tape(), new double[] {9});
      for (int round = 0; round < 4; round++) {
        double[] parameters = {round < 2 ? 0.2 : 1.2};
        double[] point = random.doubles(3, 0.1, 0.9).toArray();
        if (round % 2 == 0) {
          numbers.setParameters(parameters);
        }
        double[] values = Interpreter.evaluate(parts, point, parameters);
        double[] expected = dense(full, Interpreter.evaluate(full.entries(), point, parameters));
        double[] actual = dense(derivative.jacobian(), numbers.evaluate(point));
        for (int k = 0; k < expected.length; k++) {
          if (Double.isFinite(expected[k] + values[k / 3] + actual[k])) {
            assertEquals(expected[k], actual[k], 1e-9 * (1 + Math.abs(expected[k])));
            compared++;
          }
        }
      }
    }
    assertTrue(compared > 50_000, compared + " compared");
  }

  @Test
  void aBranchThatIsNotTakenMayHaveNoSlope() {
    Derivative derivative =
        derivative(List.of(x.lessThan(1).choose(x.times(3), x.sqrt().times(y)), x.sqrt().max(2)));
    double[] slopes = new Interpreter(derivative.tape(), NONE).evaluate(new double[3]);
    assertArrayEquals(new double[] {3, 0, 0}, slopes);
  }

  @Test
  void thePatternAndTheValuesAddNothingToTheGraph() {
    List<Expr> rows = List.of(x.pow(1.5).dividedBy(z), y.floor().plus(z.sin()));
    int nodes = graph.size();
    Derivative derivative = derivative(rows);
    new Interpreter(derivative.tape(), NONE).evaluate(new double[] {1, 2, 3});
    assertArrayEquals(new int[] {0, 2, 2}, derivative.jacobian().columns());
    assertEquals(nodes, graph.size());
  }

  private Expr apply(Op op, Expr a, Expr b, Expr c) {
    return op.arity() == 1
        ? graph.unary(op, a)
        : op.arity() == 2 ? graph.binary(op, a, b) : graph.select(a, b, c);
  }

  private static Derivative derivative(List<Expr> rows) {
    return Derivative.of(rows, new Tape(rows), 3);
  }

  private static double[] dense(Jacobian pattern, double[] entries) {
    int rows = pattern.rowStart().length - 1;
    double[] matrix = new double[3 * rows];
    for (int row = 0; row < rows; row++) {
      for (int k = pattern.rowStart()[row]; k < pattern.rowStart()[row + 1]; k++) {
        matrix[3 * row + pattern.columns()[k]] = entries[k];
      }
    }
    return matrix;
  }
}
