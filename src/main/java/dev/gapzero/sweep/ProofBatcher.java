package dev.gapzero.sweep;

import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Device;
import dev.gapzero.method.Methods;
import dev.gapzero.method.enumeration.Enumerator;
import dev.gapzero.method.enumeration.tree.OpenSubtrees;
import dev.gapzero.method.enumeration.tree.SharedSearch;
import dev.gapzero.solve.Options;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;

/**
 * Begins the searches for all solutions of many rows together, on one backend. Threads may share
 * it.
 */
final class ProofBatcher implements AutoCloseable {
  /** So many rows share launches. It is a multiple of {@link WarmStartSchedule#BLOCK}. */
  static final int ROWS = 2 * WarmStartSchedule.BLOCK;

  /**
   * The shared part of a search is not charged to a row's time limit, so that must be far longer.
   */
  private static final Duration SHORTEST_LIMIT = Duration.ofSeconds(1);

  /** From so many rows times the cost of their formulas on, a compiler repays its start. */
  private static final double COMPILED_WORK = 1e6;

  private final Backend backend;
  private final BooleanSupplier cancelled;
  private final Queue<SharedSearch> idle = new ConcurrentLinkedQueue<>();

  /** With {@code auto}, one backend is chosen for the whole sweep, so that results repeat. */
  ProofBatcher(Plan plan, Options options, long rows, SweepListener listener) {
    BackendChoice choice = options.withThreads(1).backendChoice(listener::note);
    if (choice.name().equals("auto")) {
      boolean compiled =
          (double) rows * plan.box.mapTape().cost() >= COMPILED_WORK
              && Backends.devices("native").stream().anyMatch(Device::isUsable);
      choice =
          options
              .withThreads(1)
              .withBackend(compiled ? "native" : "java")
              .backendChoice(listener::note);
    }
    backend = Backends.open(choice);
    cancelled = plan::isCancelled;
  }

  /** Whether rows that are solved with these options can share the start of their searches. */
  static boolean serves(Options options) {
    Duration limit = options.timeLimit();
    return options.all()
        && Methods.named(options.method()) instanceof Enumerator
        && options.maxEvaluations() == Long.MAX_VALUE
        && (limit == null || limit.compareTo(SHORTEST_LIMIT) >= 0);
  }

  String backend() {
    return backend.name();
  }

  /** Advances the frontiers in place. */
  void advance(List<OpenSubtrees> frontiers) {
    SharedSearch search = idle.poll();
    search = search == null ? new SharedSearch(backend, cancelled) : search;
    try {
      search.advance(frontiers);
    } catch (RuntimeException e) {
      search.close();
      throw e;
    }
    idle.add(search);
  }

  @Override
  public void close() {
    idle.forEach(SharedSearch::close);
    backend.close();
  }
}
