package dev.gapzero.expr.interval;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

class IntervalSumTest {
  @Test
  void itHoldsTheExactSumOfProducts() {
    IntervalSamples samples = new IntervalSamples(1);
    for (int trial = 0; trial < 3000; trial++) {
      IntervalSum sum = new IntervalSum();
      BigDecimal exact = BigDecimal.ZERO;
      for (int term = 0; term <= trial % 5; term++) {
        IntervalSamples.Box box = samples.box();
        sum.add(box.lower()[0], box.upper()[0], box.lower()[1], box.upper()[1]);
        exact = exact.add(new BigDecimal(box.point()[0]).multiply(new BigDecimal(box.point()[1])));
      }
      double lower = sum.total().lower();
      double upper = sum.total().upper();
      assertTrue(
          lower == Double.NEGATIVE_INFINITY || new BigDecimal(lower).compareTo(exact) <= 0,
          "trial " + trial);
      assertTrue(
          upper == Double.POSITIVE_INFINITY || new BigDecimal(upper).compareTo(exact) >= 0,
          "trial " + trial);
    }
  }

  @Test
  void aHugeEndDoesNotBlurTheOther() {
    assertEquals(1, new IntervalSum().add(1, new Interval(1, 1e30)).total().lower(), 1e-14);
  }
}
