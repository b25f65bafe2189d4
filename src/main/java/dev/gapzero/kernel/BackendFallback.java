package dev.gapzero.kernel;

import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The backends of one job. For {@code auto} it opens each when it is first wanted, and rules out
 * those that are absent or have failed. A backend that the user named is the only one. Threads may
 * share it.
 */
public final class BackendFallback implements AutoCloseable {
  private final BackendChoice choice;
  private final Map<String, Backend> opened = new HashMap<>();
  private final Set<String> ruledOut = new HashSet<>();

  public BackendFallback(BackendChoice choice) {
    this.choice = choice;
  }

  /** The first of the candidates that can run and passes the test, or else {@code java}. */
  public synchronized Backend first(List<String> candidates, Predicate<Backend> suits) {
    if (!choice.isAuto()) {
      return open(choice.name(), choice.device());
    }
    for (String name : candidates) {
      Backend backend = tryOpen(name);
      if (backend != null && suits.test(backend)) {
        return backend;
      }
    }
    return open("java", -1);
  }

  /**
   * Rules a backend out, tells the user once, and returns the next choice. The failure of {@code
   * java}, or of a backend that the user named, is thrown.
   */
  public synchronized Backend replace(
      Backend failed, MachineException failure, Supplier<Backend> nextChoice) {
    if (!choice.isAuto() || failed.name().equals("java")) {
      throw failure;
    }
    boolean isNews = ruledOut.add(failed.name());
    Backend next = nextChoice.get();
    if (isNews) {
      note(failed.name(), failure, "going on with " + next.name());
    }
    return next;
  }

  private Backend open(String name, int device) {
    BackendChoice named =
        new BackendChoice(name, device, choice.threads(), choice.notes(), choice.seconds());
    return opened.computeIfAbsent(name, key -> Backends.open(named));
  }

  private @Nullable Backend tryOpen(String name) {
    if (ruledOut.contains(name)) {
      return null;
    }
    boolean onHost = name.equals("native");
    try {
      if (opened.containsKey(name) || onHost || hasGpu(name)) {
        return open(name, onHost ? -1 : choice.device());
      }
    } catch (MachineException | InputException e) {
      // Many machines have no GPU or no C compiler, and that is not worth a note.
      if (!onHost) {
        note(name, e, "going on without it");
      }
    }
    ruledOut.add(name);
    return null;
  }

  private static boolean hasGpu(String name) {
    return Backends.devices(name).stream().anyMatch(device -> device.isUsable() && device.gpu());
  }

  private void note(String name, RuntimeException failure, String sequel) {
    choice
        .notes()
        .accept("the " + name + " backend failed (" + failure.getMessage() + "); " + sequel);
  }

  /** Closes every backend that it has opened. */
  @Override
  public synchronized void close() {
    opened.values().forEach(Backend::close);
  }
}
