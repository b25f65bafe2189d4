package dev.gapzero.kernel.opencl;

import dev.gapzero.kernel.source.KernelSource;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_kernel;
import org.jocl.cl_program;

/** The one function of a built program, with its arguments. One thread uses it at a time. */
final class EntryPoint {
  /** A few warps or wavefronts: small enough for a kernel that needs many registers. */
  private static final int GROUP_SIZE = 128;

  private final WorkLayout layout;
  private final cl_kernel kernel;
  private final long groupSize;

  EntryPoint(OpenClBackend backend, cl_program built) {
    layout = backend.layout;
    kernel =
        Calls.create(
            "create a kernel", status -> CL.clCreateKernel(built, KernelSource.ENTRY, status));
    groupSize = layout.lanes() == 1 ? groupSize(backend.device) : 1;
  }

  /** The most whole warps, up to the usual size, that this kernel's registers allow. */
  private long groupSize(OpenClDevice device) {
    long most = Math.min(GROUP_SIZE, groupFact(device, CL.CL_KERNEL_WORK_GROUP_SIZE));
    long warp = groupFact(device, CL.CL_KERNEL_PREFERRED_WORK_GROUP_SIZE_MULTIPLE);
    return most < warp ? most : most / warp * warp;
  }

  private long groupFact(OpenClDevice device, int question) {
    Calls.Query query =
        (bytes, answer, needed) ->
            CL.clGetKernelWorkGroupInfo(kernel, device.id(), question, bytes, answer, needed);
    return Math.max(1, Calls.number(query));
  }

  void setBatches(Buffer in, long inStride, Buffer out, long outStride) {
    set(0, in);
    set(1, Sizeof.cl_long, Pointer.to(new long[] {inStride}));
    set(2, out);
    set(3, Sizeof.cl_long, Pointer.to(new long[] {outStride}));
  }

  void setData(Buffer constants, Buffer table, int slots) {
    set(6, constants);
    set(7, table);
    set(9, slots);
  }

  /** Launches as many work-items as there is work and scratch memory for, and waits for them. */
  void run(cl_command_queue queue, int points, int steps, Buffer scratch, int scratchReals) {
    long itemBytes = (long) scratchReals * layout.lanes() * Double.BYTES;
    long wanted = layout.lanes() == 1 ? points + groupSize - 1 : layout.cores();
    long groups = Math.max(1, Math.min(wanted, layout.bufferLimit() / itemBytes) / groupSize);
    scratch.reserve(groups * groupSize * itemBytes);
    set(4, points);
    set(5, steps);
    set(8, scratch);
    long[] global = {groups * groupSize};
    long[] local = {groupSize};
    Calls.check(
        CL.clEnqueueNDRangeKernel(queue, kernel, 1, null, global, local, 0, null, null),
        "start a kernel");
    // Waiting in the read instead would keep the results pinned, and the collector waiting.
    Calls.check(CL.clFinish(queue), "run a kernel");
  }

  private void set(int argument, Buffer buffer) {
    set(argument, Sizeof.cl_mem, Pointer.to(buffer.memory()));
  }

  private void set(int argument, int value) {
    set(argument, Sizeof.cl_int, Pointer.to(new int[] {value}));
  }

  private void set(int argument, int bytes, Pointer value) {
    Calls.check(CL.clSetKernelArg(kernel, argument, bytes, value), "pass an argument");
  }

  void release() {
    CL.clReleaseKernel(kernel);
  }
}
