/**
 * Evaluates syntax. Data and commands put values into a {@link
 * dev.gapzero.io.ampl.eval.ModelState}. Nothing else is computed until {@link
 * dev.gapzero.io.ampl.eval.ModelGeneration} asks for it, entry by entry, as it writes the model's
 * variables and rows.
 */
@Internal
package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Internal;
