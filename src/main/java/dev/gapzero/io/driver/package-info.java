/** Solves for a modelling system or a script, with PATH's option names and result codes. */
@Internal
package dev.gapzero.io.driver;

import dev.gapzero.base.Internal;
