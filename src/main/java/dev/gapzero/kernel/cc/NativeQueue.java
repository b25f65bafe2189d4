package dev.gapzero.kernel.cc;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.HostBatch;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.ResidentBatch;
import dev.gapzero.kernel.source.CompiledProcedure;
import dev.gapzero.kernel.source.ProcedureSource;

/** Runs procedures as C, straight on the host's arrays. */
record NativeQueue(NativeBackend backend) implements DeviceQueue {

  /** The bridge shifts a longer call to align it, which would give its lanes the wrong numbers. */
  private static final int MOST_LANES = 1024;

  @Override
  public ResidentBatch allocate(int rows, int points) {
    return new HostBatch(new Batch(rows, points));
  }

  @Override
  public ProcedureKernel compile(Procedure procedure, long expectedLanes) {
    return new NativeProcedure(
        backend, backend.source(procedure, expectedLanes), (long) procedure.cost() + 1);
  }

  @Override
  public void close() {}

  private static final class NativeProcedure extends CompiledProcedure {
    private final NativeCode code;
    private final long cost;

    NativeProcedure(NativeBackend backend, ProcedureSource source, long cost) {
      super(source);
      this.cost = cost;
      code = new NativeCode(backend, source.text(), source.slots(), source.scratchReals());
    }

    @Override
    protected void sendTable(int[] entries) {
      code.setTable(entries);
    }

    @Override
    protected void sendConstants(double[] values, int count) {
      code.setConstants(values);
    }

    @Override
    protected void launch(ResidentBatch in, ResidentBatch out, int lanes) {
      code.run(
          ((HostBatch) in).batch(),
          ((HostBatch) out).batch(),
          lanes,
          cost,
          MOST_LANES,
          first -> first);
    }
  }
}
