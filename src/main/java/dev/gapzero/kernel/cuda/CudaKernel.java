package dev.gapzero.kernel.cuda;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.source.DeviceKernel;
import dev.gapzero.kernel.source.KernelSource;
import dev.gapzero.kernel.source.Listing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends a batch through the GPU in slices, on two streams: one copies while the other computes. It
 * runs tabled until its work repays compiling it unrolled.
 */
final class CudaKernel extends DeviceKernel {

  /** A slice of fewer points would not fill a large GPU. */
  private static final int SMALLEST_SLICE = 32_768;

  private static final int SLICES = 4;

  /** Pinned memory is taken from the operating system, so a stream keeps to this much. */
  private static final long LARGEST_SLICE_BYTES = 128 << 20;

  private final CudaBackend backend;

  private final Listing listing;
  private final int outputs;
  private final Memory constants = Memory.onDevice();
  private final Memory table = Memory.onDevice();
  private final List<TransferStream> streams = List.of(new TransferStream(), new TransferStream());

  /** Halved whenever the memory runs out. */
  private int longestSlice;

  private volatile boolean closed;

  private KernelSource source;

  /** Null until the source has been compiled and its table sent, at the next launch. */
  private @Nullable CudaEntryPoint entry;

  /** Constants that the GPU does not have yet. */
  private double @Nullable [] unsent;

  /** The work that is yet to be done before unrolling pays; infinite if it never will again. */
  private double workBeforeUnrolling;

  CudaKernel(CudaBackend backend, Program program, long expectedPoints) {
    super(program);
    this.backend = backend;
    listing = new Listing(program, CudaCompiler.DIALECT);
    workBeforeUnrolling = backend.unrolling.workThatRepays(listing);
    source =
        (double) expectedPoints * program.cost() >= workBeforeUnrolling
            ? unrolled()
            : listing.tabled();
    unsent = program.constants().initial();
    outputs = program.outputs().size();
    longestSlice = pointsIn(LARGEST_SLICE_BYTES);
  }

  private KernelSource unrolled() {
    workBeforeUnrolling = Double.POSITIVE_INFINITY;
    entry = null;
    return listing.unrolled();
  }

  @Override
  public void setParameters(double[] parameters) {
    unsent = program.constants().values(parameters);
  }

  /** A slice may be halved at any time, for lack of memory. */
  @Override
  protected boolean isOneSlice(int points) {
    return points <= Batch.ALIGNMENT;
  }

  @Override
  public void close() {
    closed = true;
    backend.release(
        this,
        () -> {
          streams.forEach(TransferStream::release);
          constants.release();
          table.release();
        });
  }

  /** Brings the GPU's code and constants up to date, for a call with so many evaluations. */
  private CudaEntryPoint prepare(double evaluations) {
    workBeforeUnrolling -= evaluations * program.cost();
    if (workBeforeUnrolling < 0) {
      source = unrolled();
    }
    if (entry == null) {
      table.write(source.table());
      entry = new CudaEntryPoint(backend.function(source.text()), constants, table, source.slots());
    }
    if (unsent != null) {
      constants.write(unsent, unsent.length);
      unsent = null;
    }
    return entry;
  }

  @Override
  protected void run(Batch inputs, double[] results, int stride, int steps) {
    if (closed) {
      throw new IllegalStateException("the kernel is closed");
    }
    backend.within(
        () -> {
          try {
            runSlices(inputs, results, stride, steps);
          } catch (MachineException e) {
            streams.forEach(TransferStream::release);
            throw e;
          }
        });
  }

  private void runSlices(Batch inputs, double[] results, int stride, int steps) {
    int size = inputs.size();
    CudaEntryPoint kernel = prepare((double) size * steps);
    int slice = size == 0 ? 0 : reserveSlices(size);
    for (int first = 0, turn = 0; first < size; first += slice, turn++) {
      TransferStream stream = streams.get(turn % streams.size());
      stream.collect(results, stride, outputs);
      int points = Math.min(slice, size - first);
      Memory target = steps == 1 ? stream.out : stream.in;
      int width = Batch.aligned(points);
      stream.send(inputs, program.inputs(), first, width);
      kernel.launch(
          stream.stream(),
          CudaEntryPoint.blocks(backend.gpu, points),
          new CudaEntryPoint.DeviceRows(stream.in, width),
          new CudaEntryPoint.DeviceRows(target, width),
          points,
          steps,
          stream.scratch);
      stream.fetch(target, outputs);
    }
    streams.forEach(stream -> stream.collect(results, stride, outputs));
  }

  /** Returns the length of slice for which the streams now have room. */
  private int reserveSlices(int size) {
    int share = Math.max(SMALLEST_SLICE, (size - 1) / SLICES + 1);
    while (true) {
      int slice = Math.min(longestSlice, Batch.aligned(Math.min(size, share)));
      long scratch =
          CudaEntryPoint.blocks(backend.gpu, slice)
              * CudaEntryPoint.blockBytes(source.scratchReals());
      List<TransferStream> needed = streams.subList(0, slice < size ? streams.size() : 1);
      if (needed.stream()
          .allMatch(stream -> stream.reserve(program.inputs(), outputs, slice, scratch))) {
        return slice;
      }
      if (slice == Batch.ALIGNMENT) {
        throw Driver.outOfMemory();
      }
      streams.forEach(TransferStream::release);
      longestSlice = Batch.aligned(slice / 2);
    }
  }
}
