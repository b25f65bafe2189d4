package dev.gapzero.kernel.cc;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.HostBatch;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.ResidentBatch;
import dev.gapzero.kernel.source.CompiledProcedure;
import dev.gapzero.kernel.source.ProcedureSource;
import java.util.Arrays;

/** Runs procedures as C, straight on the host's arrays. */
record NativeQueue(NativeBackend backend) implements DeviceQueue {
  /** The most work in one call: about a millisecond, for which the collector may have to wait. */
  private static final double LONGEST_CALL = 1 << 25;

  /** The bridge runs some lanes of a longer call twice, under other numbers. */
  private static final int MOST_LANES = 1024;

  /** The doubles in the widest vector, which is also the room that the bridge needs to align. */
  private static final int VECTOR = 8;

  @Override
  public ResidentBatch allocate(int rows, int points) {
    return new HostBatch(new Batch(rows, points));
  }

  @Override
  public ProcedureKernel compile(Procedure procedure, long expectedLanes) {
    return new NativeProcedure(
        backend, backend.source(procedure, expectedLanes), procedure.cost() + 1);
  }

  @Override
  public void close() {}

  private static final class NativeProcedure extends CompiledProcedure {
    private final NativeBackend backend;
    private final long entry;
    private final double cost;
    private final double[][] scratch;
    private int[] table = {};
    private double[] constants = {};

    NativeProcedure(NativeBackend backend, ProcedureSource source, double cost) {
      super(source);
      this.backend = backend;
      this.cost = cost;
      entry = backend.entry(source.text());
      scratch = new double[backend.workers.threads()][];
      Arrays.fill(scratch, new double[0]);
    }

    @Override
    protected void sendTable(int[] entries) {
      table = entries;
    }

    @Override
    protected void sendConstants(double[] values, int count) {
      constants = values;
    }

    @Override
    protected void launch(ResidentBatch in, ResidentBatch out, int lanes) {
      backend.requireOpen();
      Batch inputs = ((HostBatch) in).batch();
      Batch outputs = ((HostBatch) out).batch();
      int blocks = (int) (Math.min(MOST_LANES, LONGEST_CALL / cost) / Batch.ALIGNMENT);
      int longest = Batch.ALIGNMENT * Math.max(1, blocks);
      backend.workers.run(
          lanes,
          Batch.ALIGNMENT,
          (long) cost,
          (worker, from, to) -> {
            if (scratch[worker].length == 0) {
              scratch[worker] = new double[Math.multiplyExact(source.scratchReals() + 1, VECTOR)];
            }
            for (int first = from; first < to; first += longest) {
              Bridge.run(
                  entry,
                  inputs.data(),
                  inputs.stride(),
                  outputs.data(),
                  outputs.stride(),
                  first,
                  Math.min(longest, to - first),
                  first,
                  constants,
                  table,
                  scratch[worker],
                  source.slots());
            }
          });
    }
  }
}
