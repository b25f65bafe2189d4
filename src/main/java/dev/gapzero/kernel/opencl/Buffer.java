package dev.gapzero.kernel.opencl;

import java.util.Objects;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/** Device memory that is kept from call to call, and replaced only when it must grow. */
final class Buffer {

  /** Some rows of points in a host array: {@code data[row * stride + first + k]} for k < width. */
  record HostBlock(double[] data, int stride, int rows, int first, int width) {
    private long[] origin() {
      return new long[] {(long) first * Double.BYTES, 0, 0};
    }

    private long[] region() {
      return new long[] {pitch(), rows, 1};
    }

    /** On the device, the rows lie back to back. */
    private long pitch() {
      return (long) width * Double.BYTES;
    }

    private long hostPitch() {
      return (long) stride * Double.BYTES;
    }
  }

  private final cl_context context;
  private final cl_command_queue queue;
  private @Nullable cl_mem memory;
  private long capacity;

  Buffer(cl_context context, cl_command_queue queue) {
    this.context = context;
    this.queue = queue;
  }

  cl_mem memory() {
    return Objects.requireNonNull(memory);
  }

  /** Makes room, losing the contents if it has to grow. A buffer is never empty. */
  void reserve(long bytes) {
    if (memory == null || bytes > capacity) {
      release();
      long size = Math.max(bytes, Double.BYTES);
      memory =
          Calls.create(
              "reserve " + size + " bytes",
              status -> CL.clCreateBuffer(context, CL.CL_MEM_READ_WRITE, size, null, status));
      capacity = size;
    }
  }

  void write(int[] entries) {
    write(Pointer.to(entries), (long) entries.length * Integer.BYTES);
  }

  void write(double[] values, int count) {
    write(Pointer.to(values), (long) count * Double.BYTES);
  }

  private void write(Pointer data, long bytes) {
    reserve(bytes);
    if (bytes > 0) {
      Calls.check(
          CL.clEnqueueWriteBuffer(queue, memory, true, 0, bytes, data, 0, null, null),
          "copy data to the device");
    }
  }

  void write(HostBlock from) {
    reserve(from.pitch() * from.rows);
    write(from, 0, from.width);
  }

  /** Copies into rows of the given stride, for which there must be room. */
  void write(HostBlock from, int firstRow, int stride) {
    if (from.rows > 0 && from.width > 0) {
      Calls.check(
          CL.clEnqueueWriteBufferRect(
              queue,
              memory,
              true,
              new long[] {0, firstRow, 0},
              from.origin(),
              from.region(),
              (long) stride * Double.BYTES,
              0,
              from.hostPitch(),
              0,
              Pointer.to(from.data),
              0,
              null,
              null),
          "copy points to the device");
    }
  }

  void read(HostBlock into) {
    read(into, 0, 0, into.width);
  }

  void read(HostBlock into, int firstRow, int firstPoint, int stride) {
    if (into.rows > 0 && into.width > 0) {
      Calls.check(
          CL.clEnqueueReadBufferRect(
              queue,
              memory,
              true,
              new long[] {(long) firstPoint * Double.BYTES, firstRow, 0},
              into.origin(),
              into.region(),
              (long) stride * Double.BYTES,
              0,
              into.hostPitch(),
              0,
              Pointer.to(into.data),
              0,
              null,
              null),
          "copy results from the device");
    }
  }

  void release() {
    if (memory != null) {
      CL.clReleaseMemObject(memory);
      memory = null;
    }
  }
}
