package dev.gapzero.bench;

import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Batch;
import dev.gapzero.merit.Merit;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Options;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The steady rate at which a backend evaluates one merit function, on batches of one size. */
public record KernelBenchmark(
    String backend, String device, int threads, int batch, double pointsPerSecond) {
  private static final double SECONDS = 1;

  /** A merit function that solves a subproblem at each point gets batches no slower than this. */
  private static final double LONGEST_CALL = 0.25;

  private static final int SLOW_CALLS = 5;

  /** A time limit or an interrupt cuts the warm-up short. */
  public static KernelBenchmark run(
      Problem problem, Merit merit, Options options, Consumer<String> notes) {
    long start = System.nanoTime();
    Duration limit = options.timeLimit();
    BooleanSupplier stop =
        () ->
            options.cancelled().getAsBoolean()
                || (limit != null
                    && Duration.ofNanos(System.nanoTime() - start).compareTo(limit) > 0);
    try (Backend backend = Backends.open(options.backendChoice(notes));
        Throughput throughput = new Throughput(problem, merit, backend, options.threads())) {
      int largest = throughput.largestBatch();
      int size = Batch.ALIGNMENT;
      for (; size < largest && !stop.getAsBoolean(); size *= 2) {
        throughput.draw(size, options.seed());
        if (isSlow(throughput, stop)) {
          break;
        }
      }
      throughput.draw(size, options.seed());
      throughput.warmUp(stop);
      boolean cut = stop.getAsBoolean();
      if (cut) {
        notes.accept("the warm-up was cut short, so the rate may be too low");
      }
      double rate = throughput.pointsPerSecond(cut ? 0 : SECONDS);
      return new KernelBenchmark(backend.name(), backend.device(), options.threads(), size, rate);
    }
  }

  /**
   * Whether a batch of twice the size would take too long. Any one call may wait for a compiler or
   * for another process, so each of several must be slow.
   */
  private static boolean isSlow(Throughput throughput, BooleanSupplier stop) {
    for (int call = 0; call < SLOW_CALLS && !stop.getAsBoolean(); call++) {
      if (2 * throughput.points().size() / throughput.pointsPerSecond(0) <= LONGEST_CALL) {
        return false;
      }
    }
    return true;
  }
}
