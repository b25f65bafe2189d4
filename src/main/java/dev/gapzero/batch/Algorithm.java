package dev.gapzero.batch;

/** How the lanes of a batch iterate. */
public enum Algorithm {
  /** Accelerated chord steps, with one factorisation for all lanes. */
  CHORD,
  /** Newton steps on the natural residual, with the same pivots in every lane. */
  NEWTON,
  /** Interior-point steps on an affine problem. They pass no lane, and Newton steps must follow. */
  INTERIOR,
  /** Newton steps on the Fischer-Burmeister function, with row exchanges in small systems. */
  FISCHER_BURMEISTER
}
