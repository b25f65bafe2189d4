package dev.gapzero.kernel.cc;

import dev.gapzero.kernel.Batch;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A loaded entry point, with scratch memory for each worker. Kernels and procedures run on it. */
final class NativeCode {
  /** The most work in one call: about a millisecond, for which the collector may have to wait. */
  private static final long LONGEST_CALL = 1 << 25;

  /** The doubles in the widest vector, which is also the room that the bridge needs to align. */
  private static final int LANES = 8;

  private final NativeBackend backend;
  private final long entry;
  private final int slots;
  private final int scratchReals;
  private final double[][] scratch;
  private int[] table = {};
  private double[] constants = {};

  NativeCode(NativeBackend backend, String source, int slots, int scratchReals) {
    this.backend = backend;
    this.slots = slots;
    this.scratchReals = scratchReals;
    entry = backend.entry(source);
    scratch = new double[backend.workers.threads()][0];
  }

  void setTable(int[] entries) {
    table = entries;
  }

  void setConstants(double[] values) {
    constants = values;
  }

  /**
   * Runs the first points of a batch, in place if both batches are the same.
   *
   * @param cost the work for each point
   * @param mostPoints in one call
   * @param steps gives the entry point's argument of that name, for a call's first point
   */
  @SuppressWarnings("ReferenceEquality") // The same batch, not an equal one, means in place.
  void run(Batch in, Batch out, int points, long cost, int mostPoints, IntUnaryOperator steps) {
    backend.requireOpen();
    double @Nullable [] inputs = in == out ? null : in.data();
    long units = Math.min(mostPoints, LONGEST_CALL / cost) / Batch.ALIGNMENT;
    int longest = Batch.ALIGNMENT * (int) Math.max(1, units);
    backend.workers.run(
        points,
        Batch.ALIGNMENT,
        cost,
        (worker, from, to) -> {
          if (scratch[worker].length == 0) {
            scratch[worker] = new double[Math.multiplyExact(scratchReals + 1, LANES)];
          }
          for (int first = from, count; first < to; first += count) {
            count = Math.min(longest, to - first);
            Bridge.run(
                entry,
                inputs,
                in.stride(),
                out.data(),
                out.stride(),
                first,
                count,
                steps.applyAsInt(first),
                constants,
                table,
                scratch[worker],
                slots);
          }
        });
  }
}
