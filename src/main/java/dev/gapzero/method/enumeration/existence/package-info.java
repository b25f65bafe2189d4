/** Proves that a small box holds exactly one solution. */
@Internal
package dev.gapzero.method.enumeration.existence;

import dev.gapzero.base.Internal;
