package dev.gapzero.kernel.source;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;

/** A kernel that copies a batch to a device and back in slices, any of which may fail. */
public abstract class DeviceKernel implements Kernel {
  protected final Program program;

  protected DeviceKernel(Program program) {
    this.program = program;
  }

  @Override
  public final void evaluate(Batch inputs, Batch outputs) {
    program.requireRows(inputs, outputs);
    outputs.resize(inputs.size());
    run(inputs, outputs.data(), outputs.stride(), 1);
  }

  @Override
  public final void iterate(Batch state, int steps) {
    program.requireRows(state, state);
    if (steps <= 0) {
      return;
    }
    if (isOneSlice(state.size())) {
      run(state, state.data(), state.stride(), steps);
    } else {
      // A failure in a later slice must leave the state whole for the backend that takes over.
      double[] results = new double[program.outputs().size() * state.stride()];
      run(state, results, state.stride(), steps);
      System.arraycopy(results, 0, state.data(), 0, results.length);
    }
  }

  /** The longest slice whose inputs or outputs fit a buffer, and at least a unit of alignment. */
  protected final int pointsIn(long bufferBytes) {
    int rows = Math.max(1, Math.max(program.inputs(), program.outputs().size()));
    return Batch.ALIGNMENT * (int) Math.max(1, bufferBytes / Double.BYTES / rows / Batch.ALIGNMENT);
  }

  /** Whether so many points are sure to go through in one slice. */
  protected abstract boolean isOneSlice(int points);

  /** Applies the program so many times, and writes its outputs in rows of the given stride. */
  protected abstract void run(Batch inputs, double[] results, int stride, int steps);
}
