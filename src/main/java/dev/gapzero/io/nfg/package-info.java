/** Reads games in Gambit's strategic form, with payoffs or with outcomes. */
@Internal
package dev.gapzero.io.nfg;

import dev.gapzero.base.Internal;
