package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.Arrays;

/** The present values of one statement's indices. */
public final class Frame {
  private Object[] values = new Object[4];

  Object get(int slot) {
    return values[slot];
  }

  void set(int slot, Object value) {
    if (slot >= values.length) {
      values = Arrays.copyOf(values, 2 * slot);
    }
    values[slot] = value;
  }

  Tuple tuple(int[] slots) {
    Object[] parts = new Object[slots.length];
    for (int k = 0; k < parts.length; k++) {
      parts[k] = values[slots[k]];
    }
    return new Tuple(parts);
  }

  public void set(int[] slots, Tuple tuple) {
    for (int k = 0; k < slots.length; k++) {
      set(slots[k], tuple.get(k));
    }
  }
}
