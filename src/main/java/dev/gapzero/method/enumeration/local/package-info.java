/** Local searches beside a proof. They find solutions early, and prove nothing. */
@Internal
package dev.gapzero.method.enumeration.local;

import dev.gapzero.base.Internal;
