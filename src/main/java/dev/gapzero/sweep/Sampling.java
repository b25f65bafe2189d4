package dev.gapzero.sweep;

/** How the draws of a Monte Carlo sweep are spread. */
public enum Sampling {
  /** Independent pseudo-random draws. */
  RANDOM,
  /** A scrambled Sobol sequence, whose means settle sooner where outcomes are smooth. */
  SOBOL
}
