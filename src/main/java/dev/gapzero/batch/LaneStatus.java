package dev.gapzero.batch;

/** How a lane ended. */
public enum LaneStatus {
  /** Its scenario states no problem. */
  INVALID,
  /** Its iteration did not converge. */
  STALLED,
  /** Its iteration converged, but only the verifier can tell whether to a solution. */
  CONVERGED,
  /** Its point passed the batched check, and so solves the box problem. */
  PASSED
}
