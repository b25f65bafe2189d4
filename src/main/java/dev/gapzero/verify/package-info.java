/** The one rule that says whether a point is a solution, in whatever units the model is stated. */
@Internal
package dev.gapzero.verify;

import dev.gapzero.base.Internal;
