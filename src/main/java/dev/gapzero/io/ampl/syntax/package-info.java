/**
 * AMPL text in parsed form: declarations, expressions and commands, with their names resolved. It
 * holds no values, and depends on neither the parsers nor the evaluators.
 */
@Internal
package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.Internal;
