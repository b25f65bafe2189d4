package dev.gapzero.method.enumeration.affine;

import java.util.function.LongPredicate;

/** Counts an enumeration's work, in units of some nanoseconds, and ends it in mid-step. */
final class PivotBudget {
  /** Unwinds the step under way. What that step had begun is discarded. */
  static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spent() {
      super(null, null, false, false);
    }
  }

  private static final long BETWEEN_LOOKS = 200_000;

  private LongPredicate mayGoOn;
  private long work;
  private long nextLook = BETWEEN_LOOKS;

  /** The test is given the work done so far. */
  PivotBudget(LongPredicate mayGoOn) {
    this.mayGoOn = mayGoOn;
  }

  void setTest(LongPredicate test) {
    mayGoOn = test;
  }

  void spend(long more) {
    work += more;
    if (work >= nextLook) {
      nextLook = work + BETWEEN_LOOKS;
      if (!mayGoOn.test(work)) {
        throw new Spent();
      }
    }
  }
}
