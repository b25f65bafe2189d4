package dev.gapzero.kernel.cuda;

import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;

/** The one function of a loaded module, with the data that it reads. */
record CudaEntryPoint(CUfunction function, Memory constants, Memory table, int slots) {
  /** Four warps fit a multiprocessor even at the most registers that a thread can have. */
  private static final int THREADS = 128;

  /** No multiprocessor holds more blocks of that size at once. Threads stride over the rest. */
  private static final int BLOCKS_PER_MULTIPROCESSOR = 16;

  /** Rows of points in the GPU's memory. */
  record DeviceRows(Memory memory, long stride) {}

  /** The blocks of threads that are worth starting for so many points. */
  static int blocks(Gpu gpu, int points) {
    return Math.min((points - 1) / THREADS + 1, BLOCKS_PER_MULTIPROCESSOR * gpu.multiprocessors());
  }

  /** The scratch memory that a block of threads needs. */
  static long blockBytes(int scratchReals) {
    return (long) THREADS * scratchReals * Double.BYTES;
  }

  /** Starts the kernel, and does not wait for it. */
  void launch(
      CUstream stream,
      int blocks,
      DeviceRows in,
      DeviceRows out,
      int points,
      int steps,
      Memory scratch) {
    Pointer arguments =
        Pointer.to(
            Pointer.to(in.memory.pointer()),
            Pointer.to(new long[] {in.stride}),
            Pointer.to(out.memory.pointer()),
            Pointer.to(new long[] {out.stride}),
            Pointer.to(new int[] {points}),
            Pointer.to(new int[] {steps}),
            Pointer.to(constants.pointer()),
            Pointer.to(table.pointer()),
            Pointer.to(scratch.pointer()),
            Pointer.to(new int[] {slots}));
    Driver.call(
        "start a kernel",
        () ->
            JCudaDriver.cuLaunchKernel(
                function, blocks, 1, 1, THREADS, 1, 1, 0, stream, arguments, null));
  }
}
