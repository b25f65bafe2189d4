package dev.gapzero.sweep;

/** A row of a chunk that has no result yet, with how its last lane ended. */
final class PendingRow {
  int index;

  /** Empty if no lane has tried it. */
  double[] point = {};

  boolean converged;

  /** It passed the batched check, and waits for the verifier or for its derivatives. */
  boolean passed;

  PendingRow(int index) {
    this.index = index;
  }
}
