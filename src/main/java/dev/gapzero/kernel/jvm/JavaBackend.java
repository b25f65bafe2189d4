package dev.gapzero.kernel.jvm;

import dev.gapzero.base.Workers;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;

/** Runs programs in the JVM, on the host's threads. */
final class JavaBackend implements Backend {
  private final String device;
  private final Workers workers;
  private final Loops loops;
  private final boolean triesVectors;

  /**
   * With {@code triesVectors}, the vector loops take over from the given ones when they are faster.
   */
  JavaBackend(String device, int threads, Loops loops, boolean triesVectors) {
    this.device = device;
    this.workers = new Workers(threads);
    this.loops = loops;
    this.triesVectors = triesVectors;
  }

  @Override
  public String name() {
    return "java";
  }

  @Override
  public String device() {
    return device;
  }

  @Override
  public Kernel compile(Program program, long expectedPoints) {
    return program.callsJava()
        ? new PointKernel(program)
        : new BlockKernel(program, workers, loops, triesVectors);
  }

  @Override
  public DeviceQueue openQueue() {
    return new JavaQueue(workers, loops, triesVectors);
  }

  @Override
  public void close() {
    workers.close();
  }
}
