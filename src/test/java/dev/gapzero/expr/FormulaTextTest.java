package dev.gapzero.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class FormulaTextTest {
  private final Graph graph = new Graph();
  private final Expr x = graph.variable(0);
  private final Expr y = graph.variable(1);

  @Test
  void bracketsStandOnlyWhereTheyAreNeeded() {
    graph.nameLeaves(leaf -> leaf == x ? "price" : null);
    assertEquals("3*price - 6", x.times(3).minus(6).toString());
    assertEquals(
        "-(price - 0.1)^2 + exp(x1)", x.minus(0.1).square().negate().plus(y.exp()).toString());
    assertEquals("price - (x1 + 1)", x.minus(y.plus(1)).toString());
    assertEquals("price/(2*x1)", x.dividedBy(y.times(2)).toString());
    assertEquals("(-price)^(-1.5)", x.negate().pow(-1.5).toString());
    assertEquals(
        "2*(if price < p0 then x1 else 1e-9)",
        x.lessThan(graph.parameter(0)).choose(y, graph.constant(1e-9)).times(2).toString());
  }

  @Test
  void anExponentiallyLongOrVeryDeepFormulaIsCutOff() {
    Expr formula = x;
    for (int k = 0; k < 100_000; k++) {
      formula = formula.sin().times(formula.cos());
    }
    String text = formula.toString();
    assertTrue(text.length() < 5000 && text.endsWith("..."));
  }
}
