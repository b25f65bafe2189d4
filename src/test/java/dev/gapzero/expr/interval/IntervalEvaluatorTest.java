package dev.gapzero.expr.interval;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class IntervalEvaluatorTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double[] NONE = {};

  private final Graph graph = new Graph();
  private final Expr x = graph.variable(0);

  @Test
  void eachOperationHoldsItsExactValue() {
    IntervalSamples samples = new IntervalSamples(1);
    for (Op op : IntervalSamples.FUNCTIONS) {
      int checked = 0;
      for (int trial = 0; trial < 120; trial++) {
        checked += check(samples.single(op), samples.box());
      }
      assertTrue(checked > 20, op + " was checked " + checked + " times");
    }
  }

  @Test
  void formulasHoldTheirExactValues() {
    IntervalSamples samples = new IntervalSamples(2);
    int checked = 0;
    for (int trial = 0; trial < 1500; trial++) {
      checked += check(samples.formula(3), samples.box());
    }
    assertTrue(checked > 500, "checked " + checked);
  }

  private static int check(Expr formula, IntervalSamples.Box box) {
    IntervalEvaluator evaluator =
        new IntervalEvaluator(new IntervalTape(List.of(formula), 2), NONE);
    evaluator.evaluate(box.lower(), box.upper());
    BigDecimal exact = Reference.value(formula, box.point());
    if (exact == null) {
      return 0;
    }
    assertTrue(
        Reference.holds(evaluator.lower(0), evaluator.upper(0), exact),
        () -> formula + " on " + box + ": " + exact + " is not in " + evaluator.range(0));
    return 1;
  }

  @Test
  void aContinuousOperationIsDefined() {
    IntervalSamples samples = new IntervalSamples(3);
    for (Op op : IntervalSamples.FUNCTIONS) {
      List<Expr> formula = List.of(samples.single(op));
      IntervalEvaluator evaluator = new IntervalEvaluator(new IntervalTape(formula, 2), NONE);
      for (int trial = 0; trial < 500; trial++) {
        IntervalSamples.Box box = samples.box();
        evaluator.evaluate(box.lower(), box.upper());
        boolean undefined = Double.isNaN(Interpreter.evaluate(formula, box.point(), NONE)[0]);
        assertFalse(undefined && evaluator.isContinuous(0), () -> op + " on " + box);
      }
    }
  }

  @Test
  void polesJumpsAndDomainsBreakContinuity() {
    assertFalse(over(x.tan(), 1, 2).isContinuous(0));
    assertTrue(over(x.tan(), 2, 4).isContinuous(0));
    assertFalse(over(x.pow(-2), -1, 1).isContinuous(0));
    assertFalse(over(x.log(), 0, 1).isContinuous(0));
    assertFalse(over(x.floor(), 0.5, 1).isContinuous(0));
    assertTrue(over(x.floor(), 1, 1.5).isContinuous(0));
    assertFalse(over(x.lessThan(0).choose(x, x.plus(1)), -1, 1).isContinuous(0));
    assertTrue(over(x.lessThan(0).choose(x.log(), x), 0, 1).isContinuous(0));
    assertFalse(over(x.log().minus(x.log()), -1, 1).isContinuous(0));
    Expr lambda = graph.call((in, out) -> out[0] = in[0], List.of(x), 1).get(0);
    assertFalse(over(lambda, 0, 1).isContinuous(0));
    assertEquals(Interval.ALL, over(lambda, 0, 1).range(0));
  }

  @Test
  void exactEndsStayExact() {
    assertTrue(over(x.square().negate().plus(1).sqrt(), -1, 1).isContinuous(0));
    assertEquals(0, over(x.times(0.1).plus(x.exp().times(x)), 0, INFINITY).lower(0), 0);
    assertTrue(over(x.sqrt(), -2, -1).range(0).isEmpty());
    assertTrue(over(x.pow(-1), 0, 0).range(0).isEmpty());
  }

  @Test
  void aPoleThatTheInterpreterAbsorbsIsNotUndefined() {
    assertTrue(over(x.pow(-1).plus(1).pow(-1), 0, 0).range(0).contains(0));
  }

  @Test
  void aDecimalIsEnclosedAsWritten() {
    Interval range = over(x.minus(0.1), 0.125, 0.125).range(0);
    assertTrue(Reference.holds(range.lower(), range.upper(), new BigDecimal("0.025")));
  }

  private static IntervalEvaluator over(Expr formula, double lower, double upper) {
    IntervalEvaluator evaluator =
        new IntervalEvaluator(new IntervalTape(List.of(formula), 1), NONE);
    evaluator.evaluate(new double[] {lower}, new double[] {upper});
    return evaluator;
  }
}
