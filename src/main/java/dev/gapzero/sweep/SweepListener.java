package dev.gapzero.sweep;

import dev.gapzero.base.Internal;

/** Receives the events of a running sweep, on any of its threads. */
@Internal
public interface SweepListener {
  /** Something that the user should know. */
  default void note(String note) {}

  /** A row's search took so long, and ended with no solution and no proof that there is none. */
  default void gaveUp(long nanos) {}

  /** So many more rows have their result. */
  default void advanced(int rows) {}
}
