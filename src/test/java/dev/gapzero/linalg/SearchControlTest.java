package dev.gapzero.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** The small parts that searches in all layers are built from. */
class SearchControlTest {
  @Test
  void aViewOfWorkSharesItsTotalAndCannotOutlastItsParent() {
    Work whole = new Work().within(100);
    Work part = whole.within(30);
    part.add(40);
    assertFalse(part.mayContinue());
    assertTrue(whole.mayContinue());
    assertEquals(60, whole.within(1000).left());
    assertFalse(new Work(() -> true).within(100).mayContinue());
  }

  @Test
  void backtrackingGivesTheFirstAcceptedLengthWithinItsLimits() {
    assertEquals(0.375, Backtracking.halving(0.1).from(3, t -> t < 0.5));
    assertEquals(0, Backtracking.halving(0.4).from(3, t -> t < 0.5));
    assertEquals(0, new Backtracking(0.5, 0.1, () -> false).from(3, t -> true));
  }

  @Test
  void smallFallsAddUpToProgress() {
    StallCounter stall = new StallCounter(0.5, 8);
    stall.record(6);
    stall.record(Double.NaN);
    assertEquals(2, stall.steps());
    stall.record(3.5);
    assertEquals(0, stall.steps());
  }

  @Test
  void aNewtonStepKeepsTheVariablesThatAreLeftOut() {
    Pattern pattern = Pattern.dense(2);
    double[] a = {2, 1, 5, 7};
    Lu lu = Lu.of(pattern);
    assertTrue(lu.factor(a, new double[] {0, Lu.LEFT_OUT}));
    double[] x = {9, 4};
    lu.addNewtonStep(i -> pattern.rowTimes(i, a, x) - 10, x);
    assertArrayEquals(new double[] {3, 4}, x, 1e-14);
  }
}
