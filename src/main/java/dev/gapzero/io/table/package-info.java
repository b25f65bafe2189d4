/** Reads tables of scenarios as spreadsheets and programs save them: CSV, .xlsx and Parquet. */
@Internal
package dev.gapzero.io.table;

import dev.gapzero.base.Internal;
