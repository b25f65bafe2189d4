package dev.gapzero.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ch.obermuhlner.math.big.BigDecimalMath;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FoldingTest {
  private final Graph graph = new Graph();

  @Test
  void everyDecimalOfFifteenDigitsIsReadAsWritten() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 5000; trial++) {
      long digits = random.nextLong(1, (long) Math.pow(10, 1 + trial % 15));
      BigDecimal written =
          BigDecimal.valueOf(trial % 2 == 0 ? digits : -digits, random.nextInt(-40, 50));
      assertEquals(Rational.of(written), Real.of(written.doubleValue()).rational());
    }
    assertEquals(Rational.of(-5, 7), Real.of(-5.0 / 7).rational());
  }

  @Test
  void aResultIsTheExactFractionOrEnclosesIt() {
    SplittableRandom random = new SplittableRandom(2);
    int[] kinds = new int[2];
    for (int chain = 0; chain < 300; chain++) {
      List<Real> folded = new ArrayList<>();
      List<Rational> truths = new ArrayList<>();
      for (int k = 0; k < 4; k++) {
        BigDecimal written = BigDecimal.valueOf(random.nextInt(-999, 1000), random.nextInt(-2, 6));
        folded.add(Real.of(written.doubleValue()));
        truths.add(Rational.of(written));
      }
      for (int step = 0; step < 10; step++) {
        int i = random.nextInt(folded.size());
        int j = folded.size() - 1;
        Rational a = truths.get(i);
        Rational b = truths.get(j);
        int choice = random.nextInt(b.signum() == 0 ? 4 : 6);
        Real x = folded.get(i);
        Real y = folded.get(j);
        Real result =
            switch (choice) {
              case 0 -> Folding.EXACT.plus(x, y);
              case 1 -> Folding.EXACT.plus(x, y.negate());
              case 2 -> Folding.EXACT.times(x, y);
              case 3 -> Folding.EXACT.apply(Op.MAX, x, y);
              case 4 -> Folding.EXACT.apply(Op.DIV, x, y);
              default -> Folding.EXACT.apply(Op.POW, y, Real.of(-2));
            };
        Rational truth =
            switch (choice) {
              case 0 -> a.plus(b);
              case 1 -> a.minus(b);
              case 2 -> a.times(b);
              case 3 -> a.compareTo(b) > 0 ? a : b;
              case 4 -> a.times(b.inverse());
              default -> b.times(b).inverse();
            };
        if (!(Math.abs(result.doubleValue()) < 1e100)) {
          break;
        }
        assertTrue(holds(result.enclosure(), truth), result + " for " + truth);
        if (result.rational() != null) {
          assertEquals(truth, result.simplest().rational());
          assertEquals(truth.toDouble(), result.doubleValue());
        }
        kinds[result.rational() == null ? 0 : 1]++;
        folded.add(result.simplest());
        truths.add(truth);
      }
    }
    assertTrue(kinds[0] > 300 && kinds[1] > 300);
  }

  private static boolean holds(Interval range, Rational number) {
    return (Double.isInfinite(range.lower()) || Rational.of(range.lower()).compareTo(number) <= 0)
        && (Double.isInfinite(range.upper()) || Rational.of(range.upper()).compareTo(number) >= 0);
  }

  @Test
  void cancellationWidensAnEnclosure() {
    Real folded = graph.constant(1e-9).exp().minus(1).times(1e9).exactValue();
    BigDecimal truth =
        BigDecimalMath.exp(new BigDecimal("1e-9"), new MathContext(60))
            .subtract(BigDecimal.ONE)
            .movePointRight(9);
    assertTrue(holds(folded.enclosure(), Rational.of(truth)));
  }

  @Test
  void equalNumbersShareANodeAndOthersDoNot() {
    assertSame(graph.constant(0.8), graph.constant(0.1).plus(0.7));
    assertSame(graph.constant(0.2), graph.constant(0.04).sqrt());
    assertSame(graph.constant(0), graph.constant(2).sqrt().minus(graph.constant(2).sqrt()));
    assertSame(graph.constant(0), graph.binary(Op.MOD, graph.constant(0.3), graph.constant(0.1)));
    assertNotSame(graph.constant(1e-20).exp(), graph.constant(2e-20).exp());
    assertNotSame(graph.variable(0), graph.variable(0).times(graph.constant(1e-20).exp()));
  }

  @Test
  void roundedFoldingIsThatOfDoubles() {
    assertEquals(0.1 + 0.7, Folding.rounded(Graph::new).constant(0.1).plus(0.7).value());
  }
}
