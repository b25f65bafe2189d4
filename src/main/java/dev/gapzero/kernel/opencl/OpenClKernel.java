package dev.gapzero.kernel.opencl;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.opencl.Buffer.HostBlock;
import dev.gapzero.kernel.source.KernelSource;
import java.util.List;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_program;

/** A program on an OpenCL device, with a queue and buffers of its own. */
final class OpenClKernel implements Kernel {
  private final Program program;
  private final KernelSource source;
  private final WorkLayout layout;
  private final cl_command_queue queue;
  private final EntryPoint entry;
  private final Buffer in;
  private final Buffer out;
  private final Buffer constants;
  private final Buffer table;
  private final Buffer scratch;
  private boolean closed;

  OpenClKernel(OpenClBackend backend, Program program, KernelSource source, cl_program built) {
    this.program = program;
    this.source = source;
    layout = backend.layout;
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
      table.write(Pointer.to(source.table()), (long) source.table().length * Integer.BYTES);
      setConstants(program.constants().initial());
    } catch (MachineException e) {
      close();
      throw e;
    }
  }

  @Override
  public void setParameters(double[] parameters) {
    requireOpen();
    setConstants(program.constants().values(parameters));
  }

  private void setConstants(double[] values) {
    constants.write(Pointer.to(values), (long) values.length * Double.BYTES);
  }

  @Override
  public void evaluate(Batch inputs, Batch outputs) {
    program.requireRows(inputs, outputs);
    outputs.resize(inputs.size());
    run(inputs, outputs.data(), outputs.stride(), 1);
  }

  @Override
  public void iterate(Batch state, int steps) {
    program.requireRows(state, state);
    if (steps <= 0) {
      return;
    }
    if (state.size() <= longestSlice()) {
      run(state, state.data(), state.stride(), steps);
    } else {
      // A failure in a later slice must leave the state whole for the backend that takes over.
      double[] results = new double[program.outputs().size() * state.stride()];
      run(state, results, state.stride(), steps);
      System.arraycopy(results, 0, state.data(), 0, results.length);
    }
  }

  private int rows() {
    return Math.max(1, Math.max(program.inputs(), program.outputs().size()));
  }

  private int longestSlice() {
    long units = layout.bufferLimit() / Double.BYTES / rows() / Batch.ALIGNMENT;
    return Batch.ALIGNMENT * (int) Math.max(1, units);
  }

  private void run(Batch inputs, double[] results, int resultStride, int steps) {
    requireOpen();
    Buffer target = steps == 1 ? out : in;
    int outputs = program.outputs().size();
    for (int first = 0, points; first < inputs.size(); first += points) {
      points = Math.min(longestSlice(), inputs.size() - first);
      int width = (int) roundUp(points, Batch.ALIGNMENT);
      target.reserve((long) (steps == 1 ? outputs : rows()) * width * Double.BYTES);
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

  private static long roundUp(long count, long unit) {
    return (count + unit - 1) / unit * unit;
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
