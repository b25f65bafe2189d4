/**
 * Assembles a sweep for the command line, Spark and Python: its model and scenarios, and its files
 * of results with their checkpoints. {@link dev.gapzero.io.sweep.SweepRun} is the way in.
 */
@Internal
package dev.gapzero.io.sweep;

import dev.gapzero.base.Internal;
