/** Turns what a search leaves into its answer. */
@Internal
package dev.gapzero.method.enumeration.results;

import dev.gapzero.base.Internal;
