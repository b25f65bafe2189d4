package dev.gapzero.kernel.cuda;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.ResidentBatch;
import dev.gapzero.kernel.source.CompiledProcedure;
import dev.gapzero.kernel.source.ProcedureSource;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import jcuda.driver.CUDA_MEMCPY2D;
import jcuda.driver.CUmemorytype;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;

/** A stream with the buffers and the procedures that use it. Copies go through pinned memory. */
final class CudaQueue implements DeviceQueue {

  private static final long MOST_SCRATCH_BYTES = 1L << 30;

  private final CudaBackend backend;
  private final CUstream stream = new CUstream();
  private final List<Memory> buffers = new ArrayList<>();
  private final Memory staging = owned(Memory.pinned());
  private final Memory scratch = owned(Memory.onDevice());

  CudaQueue(CudaBackend backend) {
    this.backend = backend;
    backend.within(() -> Driver.create(stream));
  }

  private Memory owned(Memory memory) {
    buffers.add(memory);
    return memory;
  }

  @Override
  public ResidentBatch allocate(int rows, int points) {
    CudaBatch batch = new CudaBatch(Batch.strideFor(points));
    backend.within(() -> reserve(batch.memory, (long) rows * batch.stride));
    return batch;
  }

  @Override
  public ProcedureKernel compile(Procedure procedure, long expectedLanes) {
    return new CudaProcedure(backend.sources.of(procedure, expectedLanes));
  }

  @Override
  public void close() {
    backend.release(
        this,
        () -> {
          Driver.destroy(stream);
          buffers.forEach(Memory::release);
        });
  }

  private static void reserve(Memory memory, long doubles) {
    if (!memory.reserve(doubles * Double.BYTES)) {
      throw Driver.outOfMemory();
    }
  }

  private final class CudaBatch implements ResidentBatch {
    private final Memory memory = owned(Memory.onDevice());
    private final int stride;

    CudaBatch(int stride) {
      this.stride = stride;
    }

    CudaEntryPoint.DeviceRows rows() {
      return new CudaEntryPoint.DeviceRows(memory, stride);
    }

    @Override
    public void write(int firstRow, Batch from, int rows) {
      if (rows == 0 || from.size() == 0) {
        return;
      }
      backend.within(
          () -> {
            CUDA_MEMCPY2D copy = rectangle(rows, from.size());
            DoubleBuffer view = staging.doubles();
            for (int row = 0; row < rows; row++) {
              view.put(from.data(), row * from.stride(), from.size());
            }
            copy.srcMemoryType = CUmemorytype.CU_MEMORYTYPE_HOST;
            copy.srcHost = staging.pointer();
            copy.srcPitch = copy.WidthInBytes;
            copy.dstMemoryType = CUmemorytype.CU_MEMORYTYPE_DEVICE;
            copy.dstDevice = memory.pointer();
            copy.dstPitch = (long) stride * Double.BYTES;
            copy.dstY = firstRow;
            Driver.call("copy to the GPU", () -> JCudaDriver.cuMemcpy2DAsync(copy, stream));
            Driver.finish(stream);
          });
    }

    @Override
    public void read(int firstRow, int rows, int firstPoint, int points, Batch into) {
      into.resize(points);
      if (rows == 0 || points == 0) {
        return;
      }
      backend.within(
          () -> {
            CUDA_MEMCPY2D copy = rectangle(rows, points);
            copy.srcMemoryType = CUmemorytype.CU_MEMORYTYPE_DEVICE;
            copy.srcDevice = memory.pointer();
            copy.srcPitch = (long) stride * Double.BYTES;
            copy.srcXInBytes = (long) firstPoint * Double.BYTES;
            copy.srcY = firstRow;
            copy.dstMemoryType = CUmemorytype.CU_MEMORYTYPE_HOST;
            copy.dstHost = staging.pointer();
            copy.dstPitch = copy.WidthInBytes;
            Driver.call("copy from the GPU", () -> JCudaDriver.cuMemcpy2DAsync(copy, stream));
            Driver.finish(stream);
            DoubleBuffer view = staging.doubles();
            for (int row = 0; row < rows; row++) {
              view.get(into.data(), row * into.stride(), points);
            }
          });
    }

    private CUDA_MEMCPY2D rectangle(int rows, int points) {
      reserve(staging, (long) rows * points);
      CUDA_MEMCPY2D copy = new CUDA_MEMCPY2D();
      copy.WidthInBytes = (long) points * Double.BYTES;
      copy.Height = rows;
      return copy;
    }
  }

  private final class CudaProcedure extends CompiledProcedure {
    private final CudaEntryPoint entry;
    private final Memory constants = owned(Memory.onDevice());
    private final Memory table = owned(Memory.onDevice());

    CudaProcedure(ProcedureSource source) {
      super(source);
      entry = new CudaEntryPoint(backend.function(source.text()), constants, table, source.slots());
    }

    @Override
    protected void sendTable(int[] entries) {
      backend.within(() -> table.write(entries));
    }

    @Override
    protected void sendConstants(double[] values, int count) {
      backend.within(() -> constants.write(values, count));
    }

    @Override
    protected void launch(ResidentBatch in, ResidentBatch out, int lanes) {
      backend.within(
          () -> {
            entry.launch(
                stream,
                reserveBlocks(lanes),
                ((CudaBatch) in).rows(),
                ((CudaBatch) out).rows(),
                lanes,
                0,
                scratch);
            Driver.finish(stream);
          });
    }

    /** As many blocks as there is work and scratch memory for. */
    private int reserveBlocks(int lanes) {
      long blockBytes = CudaEntryPoint.blockBytes(source.scratchReals());
      long wanted = CudaEntryPoint.blocks(backend.gpu, lanes);
      for (long blocks = Math.max(1, Math.min(wanted, MOST_SCRATCH_BYTES / blockBytes));
          blocks > 0;
          blocks /= 2) {
        if (scratch.reserve(blocks * blockBytes)) {
          return (int) blocks;
        }
      }
      throw Driver.outOfMemory();
    }
  }
}
