package dev.gapzero.method.enumeration.local;

/** A point that seems to be a solution, and whether it seems to have no others next to it. */
public record Approximation(double[] point, boolean isIsolated) {}
