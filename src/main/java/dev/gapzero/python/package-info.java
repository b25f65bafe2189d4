/** The Java side of the Python package in {@code src/python}. It holds no mathematics. */
@Internal
package dev.gapzero.python;

import dev.gapzero.base.Internal;
