/** Shrinks one box in the JVM, without losing a solution. */
@Internal
package dev.gapzero.method.enumeration.contraction;

import dev.gapzero.base.Internal;
