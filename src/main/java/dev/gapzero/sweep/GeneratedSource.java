package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import dev.gapzero.batch.ScenarioGenerator;
import java.io.Serializable;

/** Scenarios that any thread, machine or device can make from their numbers, in any order. */
@Internal
public interface GeneratedSource extends Source, ScenarioGenerator, Serializable {
  /** Changes with anything that decides the scenarios. */
  String fingerprint();

  @Override
  default double[] scenario(long number) {
    return read(number, 1).scenario(0);
  }
}
