package dev.gapzero.method.newton;

/** One way to turn the linearisation of F at a point into a step. */
sealed interface NewtonStep permits SemismoothStep, PivotingStep {
  /**
   * Finds the step from a point at which the system has just been differentiated.
   *
   * @param damping what to add to the diagonal of the balanced Jacobian
   * @return false if there is none
   */
  boolean find(Iterate from, double damping, double[] step);

  /** Whether a search should end where no step is found, and not damp the Jacobian. */
  default boolean isFinal() {
    return false;
  }
}
