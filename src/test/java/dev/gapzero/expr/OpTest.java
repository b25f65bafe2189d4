package dev.gapzero.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds what {@link Op} states of each function against the function's values. */
class OpTest {
  private static final double STEP = 1e-4;

  static Stream<Op> functions() {
    return Stream.of(Op.values()).filter(op -> op.arity() == 1 && op != Op.RESULT);
  }

  @ParameterizedTest
  @MethodSource("functions")
  void theStatedFactsAgreeWithTheValues(Op op) {
    Expr x = new Graph().variable(0);
    List<Expr> formulas =
        List.of(op.slope(x, x.graph().unary(op, x)), op.domainSlack(x).orElse(x.square()));
    for (double a = -4.05; a < 4; a += 0.1) {
      String where = op + " at " + a;
      double value = op.apply(a);
      double[] stated = Interpreter.evaluate(formulas, new double[] {a}, new double[0]);
      assertEquals(op.domain().contains(a), !Double.isNaN(value), where);
      assertEquals(op.domain().contains(a), stated[1] > 0, where);
      if (Double.isNaN(value)) {
        continue;
      }
      assertTrue(op.range().contains(value), where);
      double below = op.apply(a - STEP);
      double above = op.apply(a + STEP);
      assertEquals((above - below) / (2 * STEP), stated[0], 2e-3 * Math.abs(stated[0]), where);
      assertTrue(
          switch (op.trend()) {
            case RISING -> above > below;
            case FALLING -> above < below;
            case EVEN -> value == op.apply(-a) && (above - below) * a > 0;
            case STEPS -> above == below && op.apply(a + 1) >= value;
            case OTHER -> true;
          },
          where);
      double bend = above - 2 * value + below;
      assertTrue(op.bend() != Op.Bend.CONVEX || bend > -1e-14, where);
      assertTrue(op.bend() != Op.Bend.CONCAVE || bend < 1e-14, where);
    }
  }
}
