package dev.gapzero.kernel.jvm;

import dev.gapzero.base.Workers;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.HostBatch;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.ResidentBatch;

/** Runs procedures in the JVM. */
record JavaQueue(Workers workers, Loops loops, boolean triesVectors) implements DeviceQueue {
  @Override
  public ResidentBatch allocate(int rows, int points) {
    return new HostBatch(new Batch(rows, points));
  }

  @Override
  public ProcedureKernel compile(Procedure procedure, long expectedLanes) {
    return new JavaProcedure(procedure, this);
  }

  @Override
  public void close() {}
}
