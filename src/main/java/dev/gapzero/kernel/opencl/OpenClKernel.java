package dev.gapzero.kernel.opencl;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.opencl.Buffer.HostBlock;
import dev.gapzero.kernel.source.DeviceKernel;
import dev.gapzero.kernel.source.KernelSource;
import java.util.List;
import org.jocl.CL;
import org.jocl.cl_command_queue;
import org.jocl.cl_program;

/** A program on an OpenCL device, with a queue and buffers of its own. */
final class OpenClKernel extends DeviceKernel {
  private final KernelSource source;
  private final int longestSlice;
  private final cl_command_queue queue;
  private final EntryPoint entry;
  private final Buffer in;
  private final Buffer out;
  private final Buffer constants;
  private final Buffer table;
  private final Buffer scratch;
  private boolean closed;

  OpenClKernel(OpenClBackend backend, Program program, KernelSource source, cl_program built) {
    super(program);
    this.source = source;
    longestSlice = pointsIn(backend.layout.bufferLimit());
    entry = new EntryPoint(backend, built);
    try {
      queue = backend.newQueue();
    } catch (MachineException e) {
      entry.release();
      throw e;
    }
    in = new Buffer(backend.context, queue);
    out = new Buffer(backend.context, queue);
    constants = new Buffer(backend.context, queue);
    table = new Buffer(backend.context, queue);
    scratch = new Buffer(backend.context, queue);
    try {
      table.write(source.table());
      constants.write(program.constants().initial(), program.constants().size());
    } catch (MachineException e) {
      close();
      throw e;
    }
  }

  @Override
  public void setParameters(double[] parameters) {
    requireOpen();
    constants.write(program.constants().values(parameters), program.constants().size());
  }

  @Override
  protected boolean isOneSlice(int points) {
    return points <= longestSlice;
  }

  @Override
  protected void run(Batch inputs, double[] results, int resultStride, int steps) {
    requireOpen();
    Buffer target = steps == 1 ? out : in;
    int outputs = program.outputs().size();
    for (int first = 0, points; first < inputs.size(); first += points) {
      points = Math.min(longestSlice, inputs.size() - first);
      int width = Batch.aligned(points);
      target.reserve(
          (long) (steps == 1 ? outputs : Math.max(outputs, program.inputs()))
              * width
              * Double.BYTES);
      in.write(new HostBlock(inputs.data(), inputs.stride(), program.inputs(), first, width));
      launch(target, width, steps);
      target.read(new HostBlock(results, resultStride, outputs, first, width));
    }
  }

  private void launch(Buffer target, int points, int steps) {
    entry.setBatches(in, points, target, points);
    entry.setData(constants, table, source.slots());
    entry.run(queue, points, steps, scratch, source.scratchReals());
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the kernel is closed");
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      List.of(in, out, constants, table, scratch).forEach(Buffer::release);
      entry.release();
      CL.clReleaseCommandQueue(queue);
    }
  }
}
