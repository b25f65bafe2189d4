package dev.gapzero.kernel.cuda;

import dev.gapzero.kernel.Batch;
import java.nio.DoubleBuffer;
import java.util.List;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;

/** A stream and its buffers, which carry one slice of a batch at a time to the GPU and back. */
final class TransferStream {
  final Memory in = Memory.onDevice();
  final Memory out = Memory.onDevice();
  final Memory scratch = Memory.onDevice();

  private final Memory staging = Memory.pinned();
  private @Nullable CUstream stream;
  private int first;
  private int width;

  CUstream stream() {
    if (stream == null) {
      CUstream created = new CUstream();
      Driver.create(created);
      stream = created;
    }
    return stream;
  }

  /** Returns false if the memory has run out. The input has room for the outputs, to iterate. */
  boolean reserve(int inputs, int outputs, int points, long scratchBytes) {
    long either = bytes(Math.max(inputs, outputs), points);
    return staging.reserve(either)
        && in.reserve(either)
        && out.reserve(bytes(outputs, points))
        && scratch.reserve(scratchBytes);
  }

  /** Starts to copy so many points, a multiple of the batch's alignment, from {@code from} on. */
  void send(Batch batch, int rows, int from, int points) {
    first = from;
    width = points;
    DoubleBuffer view = staging.doubles();
    for (int row = 0; row < rows; row++) {
      view.put(batch.data(), row * batch.stride() + from, points);
    }
    if (rows > 0) {
      Driver.call(
          "copy to the GPU",
          () ->
              JCudaDriver.cuMemcpyHtoDAsync(
                  in.pointer(), staging.pointer(), bytes(rows, points), stream()));
    }
  }

  /** Starts to copy the results back, once the work before it on the stream is done. */
  void fetch(Memory results, int rows) {
    if (rows > 0) {
      Driver.call(
          "copy from the GPU",
          () ->
              JCudaDriver.cuMemcpyDtoHAsync(
                  staging.pointer(), results.pointer(), bytes(rows, width), stream()));
    }
  }

  /** Waits for the slice that is under way, if any, and puts its results in their place. */
  void collect(double[] results, int stride, int rows) {
    if (width > 0) {
      Driver.finish(stream());
      DoubleBuffer view = staging.doubles();
      for (int row = 0; row < rows; row++) {
        view.get(results, row * stride + first, width);
      }
      width = 0;
    }
  }

  /** Abandons any slice, and frees everything. It may be used again. */
  void release() {
    if (stream != null) {
      Driver.destroy(stream);
    }
    stream = null;
    width = 0;
    List.of(staging, in, out, scratch).forEach(Memory::release);
  }

  private static long bytes(int rows, int points) {
    return (long) rows * points * Double.BYTES;
  }
}
