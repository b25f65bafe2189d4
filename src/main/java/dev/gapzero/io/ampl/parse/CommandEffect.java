package dev.gapzero.io.ampl.parse;

/** Whether a command solves the model, and whether it may change it. */
public record CommandEffect(boolean solves, boolean changes) {}
