package dev.gapzero.kernel;

/**
 * One thread's memory and procedures on a device. Each call returns when its work is done, and the
 * queues of different threads overlap their copies and their kernels.
 */
public interface DeviceQueue extends AutoCloseable {
  /** A batch with undefined contents, which lasts until the queue is closed. */
  ResidentBatch allocate(int rows, int points);

  /**
   * Makes a procedure ready to run.
   *
   * @param expectedLanes about how many it will run in all, which tells whether a compiler pays
   */
  ProcedureKernel compile(Procedure procedure, long expectedLanes);

  /** Releases all that it made. This does not throw, even after a failure. */
  @Override
  void close();
}
