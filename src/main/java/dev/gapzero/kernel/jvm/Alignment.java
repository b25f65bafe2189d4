package dev.gapzero.kernel.jvm;

/**
 * Finds the shift within the rows at which vectors start on cache lines. Java does not tell where
 * an array lies, so each shift is timed on real blocks, and again now and then in case the garbage
 * collector has moved the array. The shift has no effect on results.
 */
final class Alignment {
  private static final int TRIALS = 4 * BlockLayout.LANES;
  private static final int PERIOD = 32 * TRIALS;

  private int blocks;
  private int best;
  private double bestNanos;

  int shift() {
    return blocks < TRIALS ? blocks % BlockLayout.LANES : best;
  }

  void record(double nanosPerPoint) {
    if (blocks == 0 || (blocks < TRIALS && nanosPerPoint < bestNanos)) {
      best = shift();
      bestNanos = nanosPerPoint;
    }
    blocks = (blocks + 1) % PERIOD;
  }
}
