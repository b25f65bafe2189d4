package dev.gapzero.kernel.cuda;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.source.KernelSource;
import dev.gapzero.kernel.source.Listing;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUfunction;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;

/**
 * Sends a batch through the GPU in slices, on two lanes: one copies while the other computes. It
 * runs tabled until its work repays compiling it unrolled.
 */
final class CudaKernel implements Kernel {
  /** Four warps fit a multiprocessor even at the most registers that a thread can have. */
  private static final int THREADS = 128;

  /** No multiprocessor holds more blocks of that size at once. Threads stride over the rest. */
  private static final int BLOCKS_PER_MULTIPROCESSOR = 16;

  /** A slice of fewer points would not fill a large GPU. */
  private static final int SMALLEST_SLICE = 32_768;

  private static final int SLICES = 4;

  /** Pinned memory is taken from the operating system, so a lane keeps to this much. */
  private static final long LARGEST_SLICE_BYTES = 128 << 20;

  private final CudaBackend backend;
  private final Program program;
  private final Listing listing;
  private final int outputs;
  private final Memory constants = Memory.onDevice();
  private final Memory table = Memory.onDevice();
  private final List<TransferStream> lanes = List.of(new TransferStream(), new TransferStream());

  /** Halved whenever the memory runs out. */
  private int longestSlice;

  private volatile boolean closed;

  private KernelSource source;

  /** Null until the source has been compiled and its table sent, at the next launch. */
  private @Nullable CUfunction function;

  /** Constants that the GPU does not have yet. */
  private double @Nullable [] unsent;

  /** The work that is yet to be done before unrolling pays; infinite if it never will again. */
  private double workBeforeUnrolling;

  CudaKernel(CudaBackend backend, Program program, long expectedPoints) {
    this.backend = backend;
    this.program = program;
    listing = new Listing(program, CudaCompiler.DIALECT);
    workBeforeUnrolling = backend.unrolling.workThatRepays(listing);
    source =
        (double) expectedPoints * program.cost() >= workBeforeUnrolling
            ? unrolled()
            : listing.tabled();
    unsent = program.constants().initial();
    outputs = program.outputs().size();
    int rows = Math.max(1, Math.max(program.inputs(), outputs));
    longestSlice = aligned((int) (LARGEST_SLICE_BYTES / Double.BYTES / rows));
  }

  private KernelSource unrolled() {
    workBeforeUnrolling = Double.POSITIVE_INFINITY;
    function = null;
    return listing.unrolled();
  }

  @Override
  public void setParameters(double[] parameters) {
    unsent = program.constants().values(parameters);
  }

  @Override
  public void evaluate(Batch inputs, Batch results) {
    program.requireRows(inputs, results);
    results.resize(inputs.size());
    onDevice(() -> run(inputs, results.data(), results.stride(), 1));
  }

  @Override
  public void iterate(Batch state, int steps) {
    program.requireRows(state, state);
    if (steps > 0) {
      // A failure in a later slice must leave the state whole for the backend that takes over.
      double[] results = new double[outputs * state.stride()];
      onDevice(() -> run(state, results, state.stride(), steps));
      System.arraycopy(results, 0, state.data(), 0, results.length);
    }
  }

  @Override
  public void close() {
    closed = true;
    backend.release(
        this,
        () -> {
          lanes.forEach(TransferStream::release);
          constants.release();
          table.release();
        });
  }

  /** Brings the GPU's code and constants up to date, for a call with so many evaluations. */
  private void prepare(double evaluations) {
    workBeforeUnrolling -= evaluations * program.cost();
    if (workBeforeUnrolling < 0) {
      source = unrolled();
    }
    if (function == null) {
      table.write(Pointer.to(source.table()), (long) source.table().length * Integer.BYTES);
      function = backend.function(source.text());
    }
    if (unsent != null) {
      constants.write(Pointer.to(unsent), (long) unsent.length * Double.BYTES);
      unsent = null;
    }
  }

  private void onDevice(Runnable work) {
    if (closed) {
      throw new IllegalStateException("the kernel is closed");
    }
    backend.within(
        () -> {
          try {
            work.run();
          } catch (MachineException e) {
            lanes.forEach(TransferStream::release);
            throw e;
          }
        });
  }

  private void run(Batch inputs, double[] results, int stride, int steps) {
    int size = inputs.size();
    prepare((double) size * steps);
    int slice = size == 0 ? 0 : reserveSlices(size);
    for (int first = 0, turn = 0; first < size; first += slice, turn++) {
      TransferStream lane = lanes.get(turn % lanes.size());
      lane.collect(results, stride, outputs);
      int points = Math.min(slice, size - first);
      Memory target = steps == 1 ? lane.out : lane.in;
      lane.send(inputs, program.inputs(), first, aligned(points));
      launch(lane, target, points, steps);
      lane.fetch(target, outputs);
    }
    lanes.forEach(lane -> lane.collect(results, stride, outputs));
  }

  /** Returns the length of slice for which the lanes now have room. */
  private int reserveSlices(int size) {
    int share = Math.max(SMALLEST_SLICE, (size - 1) / SLICES + 1);
    while (true) {
      int slice = Math.min(longestSlice, aligned(Math.min(size, share)));
      long scratch = (long) blocks(slice) * THREADS * source.scratchReals() * Double.BYTES;
      List<TransferStream> needed = lanes.subList(0, slice < size ? lanes.size() : 1);
      if (needed.stream()
          .allMatch(lane -> lane.reserve(program.inputs(), outputs, slice, scratch))) {
        return slice;
      }
      if (slice == Batch.ALIGNMENT) {
        throw Driver.outOfMemory();
      }
      lanes.forEach(TransferStream::release);
      longestSlice = aligned(slice / 2);
    }
  }

  private void launch(TransferStream lane, Memory target, int points, int steps) {
    Pointer stride = Pointer.to(new long[] {aligned(points)});
    Pointer arguments =
        Pointer.to(
            Pointer.to(lane.in.pointer()),
            stride,
            Pointer.to(target.pointer()),
            stride,
            Pointer.to(new int[] {points}),
            Pointer.to(new int[] {steps}),
            Pointer.to(constants.pointer()),
            Pointer.to(table.pointer()),
            Pointer.to(lane.scratch.pointer()),
            Pointer.to(new int[] {source.slots()}));
    Driver.call(
        "start a kernel",
        () ->
            JCudaDriver.cuLaunchKernel(
                function, blocks(points), 1, 1, THREADS, 1, 1, 0, lane.stream(), arguments, null));
  }

  private int blocks(int points) {
    return Math.min(
        (points - 1) / THREADS + 1, BLOCKS_PER_MULTIPROCESSOR * backend.gpu.multiprocessors());
  }

  /** Rounds up to a positive multiple of a batch's alignment, which is also a warp. */
  private static int aligned(int points) {
    return (Math.max(0, points - 1) / Batch.ALIGNMENT + 1) * Batch.ALIGNMENT;
  }
}
