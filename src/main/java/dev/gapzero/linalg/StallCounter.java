package dev.gapzero.linalg;

/** Counts the steps since a value, such as a merit, last fell below a share of what it had been. */
public final class StallCounter {
  private final double share;
  private double goal;
  private int steps;

  /** The first value may be infinite, so that any finite one counts as progress. */
  public StallCounter(double share, double first) {
    this.share = share;
    goal = share * first;
  }

  /** Takes the value after one more step. */
  public void record(double value) {
    steps++;
    if (value < goal) {
      goal = share * value;
      steps = 0;
    }
  }

  public int steps() {
    return steps;
  }
}
