package dev.gapzero.verify;

import dev.gapzero.linalg.StallCounter;

/** Ends a refinement whose steps no longer bring it nearer to a solution. */
final class StallTest {
  /**
   * The backward error must halve within so many steps. It does not where a residual only fades.
   */
  private static final int FADING_STEPS = 10;

  /**
   * Above this backward error it may take longer, since a row whose terms all tend to zero keeps
   * its backward error until they get there.
   */
  private static final double VANISHING = 0.05;

  private static final int VANISHING_STEPS = 25;

  /** A backward error above this is a setback, once the point has been near a solution. */
  private static final double SETBACK = 1e-2;

  /** The most setbacks, and the most steps in a row that may pass without halving the residual. */
  private static final int PATIENCE = 3;

  private final StallCounter errors = new StallCounter(0.5, Double.POSITIVE_INFINITY);
  private int setbacks;

  /**
   * The residual as a share of what it was when it last halved. It is a product of contractions,
   * since each step measures the residual in other sizes.
   */
  private double residualShare = 1;

  private int stepsSinceResidualHalved;

  /** Records the backward error of a new point, and tells whether that error has stalled. */
  boolean errorHasStalled(double error, boolean hasBeenNear) {
    errors.record(error);
    setbacks += hasBeenNear && error > SETBACK ? 1 : 0;
    return errors.steps() > (error > VANISHING ? VANISHING_STEPS : FADING_STEPS)
        || setbacks > PATIENCE;
  }

  /** Records the factor by which a step changed the residual's norm. */
  void recordStep(double contraction) {
    residualShare *= contraction;
    stepsSinceResidualHalved++;
    if (residualShare < 0.5) {
      residualShare = 1;
      stepsSinceResidualHalved = 0;
    }
  }

  boolean residualHasStalled() {
    return stepsSinceResidualHalved > PATIENCE;
  }
}
