package dev.gapzero.kernel.cc;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.source.KernelSource;
import dev.gapzero.kernel.source.Listing;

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

  private final NativeBackend backend;
  private final Program program;
  private final Listing listing;
  private double[] constants;
  private NativeCode code;

  /** The work that is yet to be done before a compile pays; infinite if it never will again. */
  private double workBeforeCompiling;

  NativeKernel(NativeBackend backend, Program program, Listing listing, long expectedPoints) {
    this.backend = backend;
    this.program = program;
    this.listing = listing;
    constants = program.constants().initial();
    workBeforeCompiling =
        listing.suitsUnrolling()
            ? COMPILER_START + COMPILER_INSTRUCTION * listing.size()
            : COMPILER_TABLE;
    code = load((double) expectedPoints * program.cost() >= workBeforeCompiling);
  }

  private NativeCode load(boolean own) {
    KernelSource source =
        !own
            ? listing.tabledForAnyProgram()
            : listing.suitsUnrolling() ? listing.unrolled() : listing.tabled();
    if (own) {
      workBeforeCompiling = Double.POSITIVE_INFINITY;
    }
    NativeCode loaded =
        new NativeCode(backend, source.text(), source.slots(), source.scratchReals());
    loaded.setTable(source.table());
    return loaded;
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

  private void run(Batch inputs, Batch outputs, int steps) {
    long cost = program.cost() * steps;
    workBeforeCompiling -= (double) cost * Math.max(inputs.size(), Batch.ALIGNMENT);
    if (workBeforeCompiling < 0) {
      code = load(true);
    }
    code.setConstants(constants);
    code.run(inputs, outputs, inputs.size(), cost, Integer.MAX_VALUE, first -> steps);
  }

  @Override
  public void close() {}
}
