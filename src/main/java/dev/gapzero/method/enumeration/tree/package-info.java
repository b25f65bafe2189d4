/** Branch and prune, in the JVM and in batches on a backend. */
@Internal
package dev.gapzero.method.enumeration.tree;

import dev.gapzero.base.Internal;
