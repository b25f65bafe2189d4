package dev.gapzero.kernel;

import org.jspecify.annotations.Nullable;

/**
 * A processor that a backend could run on.
 *
 * @param number by which the user chooses it; -1 where a backend has none to list
 * @param obstacle why it cannot be used, and the remedy; null if it can
 */
public record Device(
    String backend, int number, String name, boolean gpu, @Nullable String obstacle) {
  public boolean isUsable() {
    return obstacle == null;
  }
}
