/** Turns the bytes of a user's file into text, however it was saved, and quotes labels. */
@Internal
package dev.gapzero.io.text;

import dev.gapzero.base.Internal;
