package dev.gapzero.expr.interval;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Polynomial;
import dev.gapzero.expr.exact.PolynomialExpansion;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class MonomialsTest {
  private static final double[] SCALES = {1, -1, 2, 3, 0.1, 1.0 / 3};

  private final Graph graph = new Graph();
  private final Expr x = graph.variable(0);
  private final Expr y = graph.variable(1);

  @Test
  void productsOfTheSameFactorsShareANode() {
    List<Expr> shared =
        Monomials.share(List.of(x.times(2).times(y).times(x), y.times(x).times(3).times(x)));
    assertSame(x.square().times(y), shared.get(0).operand(0));
    assertSame(x.square().times(y), shared.get(1).operand(0));
  }

  @Test
  void noConstantIsRounded() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      Expr formula = polynomial(random, 3);
      Expr shared = Monomials.share(List.of(formula)).get(0);
      List<Polynomial> both =
          PolynomialExpansion.of(List.of(formula, shared), new double[0], new Real[2]);
      assertEquals(both.get(0), both.get(1), () -> formula + " became " + shared);
    }
  }

  private Expr polynomial(SplittableRandom random, int depth) {
    if (depth == 0) {
      return random.nextBoolean() ? x : y;
    }
    Expr a = polynomial(random, depth - 1).times(SCALES[random.nextInt(SCALES.length)]);
    Expr b = polynomial(random, random.nextInt(depth));
    return random.nextInt(3) == 0 ? a.plus(b) : a.times(b);
  }
}
