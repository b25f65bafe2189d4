package dev.gapzero.sweep.spark;

import org.jspecify.annotations.Nullable;

/** One row of a task. Its index counts from 0. */
record Scenario(long index, double[] values, @Nullable Object[] labels) {}
