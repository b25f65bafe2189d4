package dev.gapzero.method.enumeration;

/** A point that seems to be a solution, and whether it seems to have no others next to it. */
record Approximation(double[] point, boolean isIsolated) {}
