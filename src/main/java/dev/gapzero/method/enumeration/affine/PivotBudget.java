package dev.gapzero.method.enumeration.affine;

import java.util.function.LongPredicate;

/**
 * Ends an enumeration in mid-step, by a test of its work so far. A {@link dev.gapzero.linalg.Work}
 * has a fixed limit, and is asked between steps; here the limit moves as the search settles.
 */
final class PivotBudget {
  /** Unwinds the step under way. What that step had begun is discarded. */
  static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spent() {
      super(null, null, false, false);
    }
  }

  private static final long BETWEEN_TESTS = 200_000;

  private LongPredicate mayGoOn;
  private long work;
  private long nextTest = BETWEEN_TESTS;

  /** The test is given the work done so far. */
  PivotBudget(LongPredicate mayGoOn) {
    this.mayGoOn = mayGoOn;
  }

  void setTest(LongPredicate test) {
    mayGoOn = test;
  }

  void spend(long more) {
    work += more;
    if (work >= nextTest) {
      nextTest = work + BETWEEN_TESTS;
      if (!mayGoOn.test(work)) {
        throw new Spent();
      }
    }
  }
}
