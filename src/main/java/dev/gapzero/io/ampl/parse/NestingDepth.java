package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;

/** Holds brackets, operators and blocks within one another to a limit, as the parsers recurse. */
final class NestingDepth {
  private final int limit;
  private int nesting;

  NestingDepth(int limit) {
    this.limit = limit;
  }

  /** Starts to parse a nested part, which {@link #close} ends. */
  void open(Place place) {
    if (++nesting > limit) {
      throw new InputException(
          place,
          "the text is nested more than "
              + limit
              + " deep, which is the limit; give inner parts names of their own");
    }
  }

  void close() {
    nesting--;
  }
}
