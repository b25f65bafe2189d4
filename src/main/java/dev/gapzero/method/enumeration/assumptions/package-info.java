/**
 * What the first-order conditions rest on or miss: monotonicity, constraint qualification, and
 * kinks.
 */
@Internal
package dev.gapzero.method.enumeration.assumptions;

import dev.gapzero.base.Internal;
