package dev.gapzero.kernel.opencl;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.ResidentBatch;
import dev.gapzero.kernel.opencl.Buffer.HostBlock;
import dev.gapzero.kernel.source.CompiledProcedure;
import dev.gapzero.kernel.source.ProcedureSource;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.cl_command_queue;

/** A command queue with the buffers and the procedures that use it. */
final class OpenClQueue implements DeviceQueue {
  private final OpenClBackend backend;
  private final cl_command_queue queue;
  private final List<Runnable> releases = new ArrayList<>();

  /** Procedures run one at a time, so they share it. */
  private final Buffer scratch;

  OpenClQueue(OpenClBackend backend) {
    this.backend = backend;
    queue = backend.newQueue();
    scratch = buffer();
  }

  private Buffer buffer() {
    Buffer buffer = new Buffer(backend.context, queue);
    releases.add(buffer::release);
    return buffer;
  }

  @Override
  public ResidentBatch allocate(int rows, int points) {
    OpenClBatch batch = new OpenClBatch(buffer(), Batch.strideFor(points));
    batch.buffer.reserve((long) rows * batch.stride * Double.BYTES);
    return batch;
  }

  @Override
  public ProcedureKernel compile(Procedure procedure, long expectedLanes) {
    return new OpenClProcedure(backend.sources.of(procedure, expectedLanes));
  }

  @Override
  public void close() {
    if (!releases.isEmpty()) {
      releases.forEach(Runnable::run);
      releases.clear();
      CL.clReleaseCommandQueue(queue);
    }
  }

  private record OpenClBatch(Buffer buffer, int stride) implements ResidentBatch {
    @Override
    public void write(int firstRow, Batch from, int rows) {
      buffer.write(
          new HostBlock(from.data(), from.stride(), rows, 0, from.size()), firstRow, stride);
    }

    @Override
    public void read(int firstRow, int rows, int firstPoint, int points, Batch into) {
      into.resize(points);
      buffer.read(
          new HostBlock(into.data(), into.stride(), rows, 0, points), firstRow, firstPoint, stride);
    }
  }

  private final class OpenClProcedure extends CompiledProcedure {
    private final EntryPoint entry;
    private final Buffer constants = buffer();
    private final Buffer table = buffer();

    OpenClProcedure(ProcedureSource source) {
      super(source);
      entry = new EntryPoint(backend, backend.built(source.text()));
      releases.add(entry::release);
    }

    @Override
    protected void sendTable(int[] entries) {
      table.write(entries);
    }

    @Override
    protected void sendConstants(double[] values, int count) {
      constants.write(values, count);
    }

    @Override
    protected void launch(ResidentBatch in, ResidentBatch out, int lanes) {
      OpenClBatch inputs = (OpenClBatch) in;
      OpenClBatch outputs = (OpenClBatch) out;
      entry.setBatches(inputs.buffer, inputs.stride, outputs.buffer, outputs.stride);
      entry.setData(constants, table, source.slots());
      entry.run(queue, lanes, 0, scratch, source.scratchReals());
    }
  }
}
