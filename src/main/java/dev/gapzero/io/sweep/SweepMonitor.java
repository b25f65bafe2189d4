package dev.gapzero.io.sweep;

import dev.gapzero.sweep.StatusCounts;
import dev.gapzero.sweep.SweepListener;
import java.nio.file.Path;

/** Is told the course of a sweep into files, beyond what its engine reports. */
public interface SweepMonitor extends SweepListener {
  /** The solving begins, after so many of all rows were kept from an earlier run. */
  void begin(long kept, long rows);

  /** The solving has ended, or was interrupted. The counts include the rows that were kept. */
  void finish(Path file, StatusCounts counts, String backend);
}
