package dev.gapzero.kernel;

import java.util.function.Consumer;

/**
 * What the user asked of the hardware.
 *
 * @param name {@code auto} or a backend's name
 * @param device the device's number within that backend, or -1 for its best
 * @param threads host threads to use, at least 1
 * @param notes receives what the user should know, such as a change of backend
 * @param seconds the time limit, which may be infinite; a slow compiler is kept well within it
 */
public record BackendChoice(
    String name, int device, int threads, Consumer<String> notes, double seconds) {
  public BackendChoice(String name, int device, int threads, Consumer<String> notes) {
    this(name, device, threads, notes, Double.POSITIVE_INFINITY);
  }

  public boolean isAuto() {
    return name.equals("auto");
  }
}
