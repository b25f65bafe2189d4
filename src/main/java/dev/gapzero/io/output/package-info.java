/** Writes files whole or not at all, and encodes tables as CSV, gzipped CSV or Parquet. */
@Internal
package dev.gapzero.io.output;

import dev.gapzero.base.Internal;
