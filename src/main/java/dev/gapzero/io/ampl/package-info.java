/**
 * Reads the complementarity subset of AMPL. {@code parse} turns text into {@code syntax}, and
 * {@code eval} turns syntax into a model; neither knows the other. {@code script} drives both.
 */
@Internal
package dev.gapzero.io.ampl;

import dev.gapzero.base.Internal;
