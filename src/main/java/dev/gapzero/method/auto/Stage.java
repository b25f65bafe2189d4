package dev.gapzero.method.auto;

import java.util.Locale;

/** The stages of the default method, in the order in which they run. */
enum Stage {
  NEWTON,
  DOMAIN,
  INTERIOR,
  LEAST_SQUARES,
  PROXIMAL,
  INTERIOR_AGAIN,
  PIVOTING,
  LOGARITHMS,
  TYPICAL,
  INTERVAL,
  MULTISTART;

  /** The name in traces and settings. */
  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether it follows one path from the start, and does not search the whole set. */
  boolean isLocal() {
    return compareTo(INTERVAL) < 0;
  }
}
