package dev.gapzero.io.sweep;

import java.util.Optional;

/** Fingerprints of all that decides a sweep's output. */
record SweepIdentity(String model, String scenarios, String options) {
  /** What differs from an earlier sweep, in words. */
  Optional<String> changeSince(SweepIdentity earlier) {
    if (!scenarios.equals(earlier.scenarios)) {
      return Optional.of("the scenarios have");
    }
    if (!options.equals(earlier.options)) {
      return Optional.of("the options or columns have");
    }
    return model.equals(earlier.model)
        ? Optional.empty()
        : Optional.of("the model, its data or its starts have");
  }
}
