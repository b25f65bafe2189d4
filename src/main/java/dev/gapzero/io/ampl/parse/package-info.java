/**
 * Turns AMPL text into syntax, and evaluates nothing. {@link
 * dev.gapzero.io.ampl.parse.StatementParser} is the way in.
 */
@Internal
package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.Internal;
