package dev.gapzero.kernel.cc;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.source.KernelSource;
import dev.gapzero.kernel.source.Listing;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A program on the native backend. It runs in the tabled form, which is compiled once for all
 * programs, until the work is known to be enough to repay a compile of its own: unrolled or, if it
 * is too long for that, tabled with cases for its recurring formulas. All forms give the same bits,
 * so the change shows in the speed alone.
 */
final class NativeKernel implements Kernel {
  /**
   * What a compile takes, as the work in {@link Program#cost} over which unrolling saves as much.
   */
  private static final double COMPILER_START = 1e9;

  private static final double COMPILER_INSTRUCTION = 3e6;

  /** The same for a table of the program's own, which saves about a third. */
  private static final double COMPILER_TABLE = 5e9;

  /** The most work in one call: about a millisecond, for which the collector may have to wait. */
  private static final long LONGEST_CALL = 1 << 25;

  /**
   * The doubles in the widest vector, which is also the room that the bridge needs to align them.
   */
  private static final int LANES = 8;

  private static final double[] NO_SCRATCH = {};

  private final NativeBackend backend;
  private final Program program;
  private final Listing listing;
  private double[] constants;
  private Form form;

  /** The work that is yet to be done before a compile pays; infinite if it never will again. */
  private double workBeforeCompiling;

  /** Loaded code, with scratch memory for each worker. */
  private record Form(long entry, int[] table, int slots, int scratchReals, double[][] scratch) {}

  NativeKernel(NativeBackend backend, Program program, Listing listing, long expectedPoints) {
    this.backend = backend;
    this.program = program;
    this.listing = listing;
    constants = program.constants().initial();
    workBeforeCompiling =
        listing.suitsUnrolling()
            ? COMPILER_START + COMPILER_INSTRUCTION * listing.size()
            : COMPILER_TABLE;
    form = load((double) expectedPoints * program.cost() >= workBeforeCompiling);
  }

  private Form load(boolean own) {
    KernelSource source =
        !own
            ? listing.tabledForAnyProgram()
            : listing.suitsUnrolling() ? listing.unrolled() : listing.tabled();
    if (own) {
      workBeforeCompiling = Double.POSITIVE_INFINITY;
    }
    double[][] scratch = new double[backend.workers.threads()][];
    Arrays.fill(scratch, NO_SCRATCH);
    long entry = backend.entry(source.text());
    return new Form(entry, source.table(), source.slots(), source.scratchReals(), scratch);
  }

  @Override
  public void setParameters(double[] parameters) {
    constants = program.constants().values(parameters);
  }

  @Override
  public void evaluate(Batch inputs, Batch outputs) {
    program.requireRows(inputs, outputs);
    outputs.resize(inputs.size());
    run(inputs, outputs, 1);
  }

  @Override
  public void iterate(Batch state, int steps) {
    program.requireRows(state, state);
    if (steps > 0) {
      run(state, state, steps);
    }
  }

  @SuppressWarnings("ReferenceEquality") // The same batch, not an equal one, means in place.
  private void run(Batch inputs, Batch outputs, int steps) {
    backend.requireOpen();
    long cost = program.cost() * steps;
    workBeforeCompiling -= (double) cost * Math.max(inputs.size(), Batch.ALIGNMENT);
    if (workBeforeCompiling < 0) {
      form = load(true);
    }
    double @Nullable [] in = inputs == outputs ? null : inputs.data();
    int longest = Batch.ALIGNMENT * (int) Math.max(1, LONGEST_CALL / cost / Batch.ALIGNMENT);
    backend.workers.run(
        inputs.size(),
        Batch.ALIGNMENT,
        cost,
        (worker, from, to) -> {
          if (form.scratch[worker].length == 0) {
            form.scratch[worker] = new double[Math.multiplyExact(form.scratchReals + 1, LANES)];
          }
          for (int first = from; first < to; first += Math.min(longest, to - first)) {
            Bridge.run(
                form.entry,
                in,
                inputs.stride(),
                outputs.data(),
                outputs.stride(),
                first,
                Math.min(longest, to - first),
                steps,
                constants,
                form.table,
                form.scratch[worker],
                form.slots);
          }
        });
  }

  @Override
  public void close() {}
}
