/** Goes through files a statement at a time, and carries out their commands. */
@Internal
package dev.gapzero.io.ampl.script;

import dev.gapzero.base.Internal;
