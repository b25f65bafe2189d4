package dev.gapzero.kernel;

import java.util.Optional;

/**
 * A way to run programs, with each function within its {@link dev.gapzero.expr.Op#ulps}. Its
 * failures are {@link dev.gapzero.base.MachineException}s.
 */
public interface Backend extends AutoCloseable {

  /** {@code java}, {@code native}, {@code opencl} or {@code cuda}: the one doing the work. */
  String name();

  /** The processor, for people. */
  String device();

  /**
   * Makes a program ready to run. Threads may compile, and run their own kernels, side by side.
   *
   * @param expectedPoints about how many points it will see in all, or 0 if unknown; this tells a
   *     backend whether a slow compiler would pay
   */
  Kernel compile(Program program, long expectedPoints);

  /** A queue for one thread's procedures. Close it before the backend. */
  default DeviceQueue openQueue() {
    throw new UnsupportedOperationException("the " + name() + " backend runs no procedures");
  }

  /** What a GPU can do, or nothing for a backend that runs on the host's processor. */
  default Optional<GpuRates> gpu() {
    return Optional.empty();
  }

  @Override
  void close();
}
