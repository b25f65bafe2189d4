package dev.gapzero.kernel.cuda;

import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/** A buffer that grows and is reused: on the GPU, or pinned on the host for copies to overlap. */
final class Memory {
  private final boolean pinned;
  private CUdeviceptr pointer = new CUdeviceptr();
  private long bytes;

  private Memory(boolean pinned) {
    this.pinned = pinned;
  }

  static Memory onDevice() {
    return new Memory(false);
  }

  static Memory pinned() {
    return new Memory(true);
  }

  CUdeviceptr pointer() {
    return pointer;
  }

  /** A view of pinned memory, until it next grows. */
  DoubleBuffer doubles() {
    return pointer.getByteBuffer(0, bytes).order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }

  /** Makes room, losing the contents. Returns false if the memory has run out. */
  boolean reserve(long wanted) {
    if (wanted <= bytes && bytes > 0) {
      return true;
    }
    release();
    long size = Math.max(Double.BYTES, wanted);
    int status =
        Driver.status(
            () ->
                pinned
                    ? JCudaDriver.cuMemAllocHost(pointer, size)
                    : JCudaDriver.cuMemAlloc(pointer, size));
    if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
      return false;
    }
    Driver.check("allocate memory", status);
    bytes = size;
    return true;
  }

  void write(int[] entries) {
    write(Pointer.to(entries), (long) entries.length * Integer.BYTES);
  }

  void write(double[] values, int count) {
    write(Pointer.to(values), (long) count * Double.BYTES);
  }

  /** Copies to the GPU. Work that is started later on an ordinary stream waits for the copy. */
  private void write(Pointer from, long size) {
    if (!reserve(size)) {
      throw Driver.outOfMemory();
    }
    if (size > 0) {
      Driver.call("copy to the GPU", () -> JCudaDriver.cuMemcpyHtoD(pointer, from, size));
    }
  }

  void release() {
    if (bytes > 0) {
      Driver.status(
          () -> pinned ? JCudaDriver.cuMemFreeHost(pointer) : JCudaDriver.cuMemFree(pointer));
      pointer = new CUdeviceptr();
      bytes = 0;
    }
  }
}
