package dev.gapzero.kernel;

import dev.gapzero.base.MachineException;

/** Gives each kernel the best backend of its {@link Tier} that works. */
final class AutoBackend implements Backend {
  private final BackendFallback backends;

  /** The backend that a kernel last moved to for its speed, or after a failure. */
  private volatile Backend latest;

  AutoBackend(BackendChoice choice) {
    backends = new BackendFallback(choice);
    latest = best(Tier.JAVA);
  }

  @Override
  public String name() {
    return latest.name();
  }

  @Override
  public String device() {
    return latest.device();
  }

  @Override
  public Kernel compile(Program program, long expectedPoints) {
    return new AutoKernel(this, program, expectedPoints);
  }

  @Override
  public void close() {
    backends.close();
  }

  Backend best(Tier tier) {
    Backend backend = backends.first(tier.backends(), any -> true);
    if (tier != Tier.JAVA) {
      latest = backend;
    }
    return backend;
  }

  /** Rules a backend out for the rest of the run. */
  void giveUp(Backend backend, Tier tier, MachineException failure) {
    backends.replace(backend, failure, () -> best(tier));
  }
}
