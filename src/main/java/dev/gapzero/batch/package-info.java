/**
 * Solves many instances of one box problem at once, or one instance from many starts. The start,
 * the iteration and the check of each lane are one {@link dev.gapzero.kernel.Procedure}.
 */
@Internal
package dev.gapzero.batch;

import dev.gapzero.base.Internal;
