/**
 * Reads the complementarity subset of AMPL.
 *
 * <p>{@link dev.gapzero.io.ampl.Script} goes through the files a statement at a time. Declarations
 * become entities that hold syntax, and data and commands give them values. Nothing else is
 * computed until {@link dev.gapzero.io.ampl.ModelGeneration} asks for it, entry by entry, as it
 * writes the model's variables and rows.
 */
@Internal
package dev.gapzero.io.ampl;

import dev.gapzero.base.Internal;
