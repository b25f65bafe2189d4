package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Place;

/** A value from data or from {@code let}. */
record Given<T>(T value, Place place, boolean isData) {}
