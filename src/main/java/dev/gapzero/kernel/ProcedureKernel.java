package dev.gapzero.kernel;

/** A {@link Procedure} made ready on a {@link DeviceQueue}. */
public interface ProcedureKernel {
  /** Sets the run-time parameters of all of its programs. It compiles nothing. */
  void setParameters(double[] parameters);

  /** Sets one of its maps, which does nothing until then. It compiles nothing. */
  void setMap(int number, LinearMap map);

  /**
   * Runs the procedure on the first lanes of two different batches of its queue. The caller sees to
   * it that they have the rows and the points that it reads and writes.
   */
  void run(ResidentBatch in, ResidentBatch out, int lanes, double... arguments);
}
