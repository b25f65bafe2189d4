/** The problem as the search sees it: its units, bounds and cases, and boxes within it. */
@Internal
package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.base.Internal;
