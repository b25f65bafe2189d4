package dev.gapzero.kernel;

import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives each kernel the best backend of its {@link Tier} that works, opening them as needed. */
final class AutoBackend implements Backend {
  private final BackendChoice choice;
  private final Function<String, Provider> providers;
  private final @Nullable Tier fixed;
  private final Backend java;
  private final Map<String, Backend> opened = new HashMap<>();
  private final Set<String> ruledOut = new HashSet<>();
  private Backend leading;

  /** With a fixed tier, kernels start there and are never promoted. */
  AutoBackend(BackendChoice choice, Function<String, Provider> providers, @Nullable Tier fixed) {
    this.choice = choice;
    this.providers = providers;
    this.fixed = fixed;
    java = Backends.open(providers.apply("java"), choiceOf("java", -1));
    opened.put("java", java);
    leading = java;
  }

  /** The backend that a kernel last moved to for its speed, or after a failure. */
  @Override
  public synchronized String name() {
    return leading.name();
  }

  @Override
  public synchronized String device() {
    return leading.device();
  }

  @Override
  public Kernel compile(Program program, long expectedPoints) {
    return new AutoKernel(this, program, expectedPoints);
  }

  @Override
  public synchronized void close() {
    for (Backend backend : opened.values()) {
      backend.close();
    }
  }

  Tier tier(Program program, double evaluations, long points, int steps) {
    return fixed == null || program.callsJava()
        ? Tier.of(program, evaluations, points, steps)
        : fixed;
  }

  synchronized Backend best(Tier tier) {
    for (String name : tier.backends()) {
      Backend backend = available(name);
      if (backend != null) {
        leading = tier == Tier.JAVA ? leading : backend;
        return backend;
      }
    }
    throw new IllegalStateException("java ends every tier");
  }

  /** Rules a backend out for the rest of the run. The failure of java is final. */
  synchronized void giveUp(Backend backend, Tier tier, MachineException failure) {
    if (backend == java) {
      throw failure;
    }
    if (ruledOut.add(backend.name())) {
      note(backend.name(), failure, "going on with " + best(tier).name());
    }
  }

  private @Nullable Backend available(String name) {
    if (!ruledOut.contains(name) && !opened.containsKey(name)) {
      if (!isPresent(name)) {
        ruledOut.add(name);
        return null;
      }
      try {
        int device = name.equals("native") ? -1 : choice.device();
        opened.put(name, Backends.open(providers.apply(name), choiceOf(name, device)));
      } catch (MachineException | InputException e) {
        ruledOut.add(name);
        note(name, e, "going on without it");
      }
    }
    return ruledOut.contains(name) ? null : opened.get(name);
  }

  /** A backend that the machine does not have is no news to the user. */
  private boolean isPresent(String name) {
    try {
      return Backends.devices(providers.apply(name), name).stream()
          .anyMatch(device -> device.isUsable() && (device.gpu() || name.equals("native")));
    } catch (MachineException e) {
      return false;
    }
  }

  private void note(String name, RuntimeException failure, String sequel) {
    choice
        .notes()
        .accept("the " + name + " backend failed (" + failure.getMessage() + "); " + sequel);
  }

  private BackendChoice choiceOf(String name, int device) {
    return new BackendChoice(name, device, choice.threads(), choice.notes(), choice.seconds());
  }
}
