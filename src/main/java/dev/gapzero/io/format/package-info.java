/** What a model format implements, and what several formats share. */
@Internal
package dev.gapzero.io.format;

import dev.gapzero.base.Internal;
