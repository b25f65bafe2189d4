package dev.gapzero.kernel.opencl;

import dev.gapzero.base.Control;
import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.GpuRates;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.KernelSource;
import dev.gapzero.kernel.source.Listing;
import dev.gapzero.kernel.source.ProcedureSource;
import dev.gapzero.kernel.source.ProcedureSources;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_program;

/** A context on one device. Programs that it has built are shared until it is closed. */
final class OpenClBackend implements Backend {
  /** No option that relaxes arithmetic. */
  private static final String OPTIONS = "-w";

  /**
   * A longer program takes a driver seconds to build unrolled, so it needs work that repays them.
   */
  private static final int QUICK_TO_BUILD = 2000;

  private static final long POINTS_THAT_REPAY = 3_000_000;

  private static final int LONGEST_QUOTE = 2000;

  final OpenClDevice device;
  final WorkLayout layout;
  final cl_context context;
  final ProcedureSources sources;

  private final cl_device_id[] ids;
  private final KernelCache cache;
  private final Map<String, cl_program> programs = new HashMap<>();
  private boolean closed;

  OpenClBackend(OpenClDevice device, WorkLayout layout, KernelCache cache) {
    this.device = device;
    this.layout = layout;
    this.cache = cache;
    // A GPU gets through the same work sooner, so it needs more of it to repay a compiler.
    double instruction = device.isCpu() ? 6e6 : 6e7;
    sources =
        new ProcedureSources(
            layout.dialect(), new ProcedureSource.CompilerCost(0, instruction, false));
    ids = new cl_device_id[] {device.id()};
    cl_context_properties properties = new cl_context_properties();
    properties.addProperty(CL.CL_CONTEXT_PLATFORM, device.platform());
    context =
        Calls.create(
            "open the device",
            status -> CL.clCreateContext(properties, 1, ids, null, null, status));
  }

  @Override
  public String name() {
    return "opencl";
  }

  @Override
  public String device() {
    return device.name();
  }

  @Override
  public Kernel compile(Program program, long expectedPoints) {
    Listing listing = new Listing(program, layout.dialect());
    boolean repays = listing.size() <= QUICK_TO_BUILD || expectedPoints >= POINTS_THAT_REPAY;
    return compile(
        program, listing.suitsUnrolling() && repays ? listing.unrolled() : listing.tabled());
  }

  Kernel compile(Program program, KernelSource source) {
    return new OpenClKernel(this, program, source, built(source.text()));
  }

  @Override
  public DeviceQueue openQueue() {
    return new OpenClQueue(this);
  }

  @Override
  public Optional<GpuRates> gpu() {
    return device.isCpu() ? Optional.empty() : Optional.of(device.rates());
  }

  @SuppressWarnings("deprecation") // Its successor needs OpenCL 2, which macOS does not have.
  cl_command_queue newQueue() {
    return Calls.create(
        "create a queue", status -> CL.clCreateCommandQueue(context, device.id(), 0, status));
  }

  synchronized cl_program built(String source) {
    if (closed) {
      throw new IllegalStateException("the backend is closed");
    }
    return programs.computeIfAbsent(source, this::build);
  }

  private cl_program build(String source) {
    List<String> key = List.of(device.identity(), OPTIONS, source);
    Optional<cl_program> cached = cache.find(key).flatMap(this::fromBinary);
    if (cached.isPresent()) {
      return cached.get();
    }
    cl_program program = fromSource(source);
    if (cache.folder().isPresent()) {
      binary(program).ifPresent(binary -> cache.put(key, binary));
    }
    return program;
  }

  private cl_program fromSource(String source) {
    cl_program program =
        Calls.create(
            "read a kernel",
            status ->
                CL.clCreateProgramWithSource(context, 1, new String[] {source}, null, status));
    if (CL.clBuildProgram(program, 1, ids, OPTIONS, null, null) == CL.CL_SUCCESS) {
      return program;
    }
    try {
      String log =
          Calls.text(
              (bytes, answer, needed) ->
                  CL.clGetProgramBuildInfo(
                      program, ids[0], CL.CL_PROGRAM_BUILD_LOG, bytes, answer, needed));
      throw new MachineException(
          "the OpenCL compiler refused a kernel ("
              + log.substring(0, Math.min(log.length(), LONGEST_QUOTE))
              + "); update the driver, or choose another "
              + Control.DEVICE
              + " or "
              + Control.BACKEND);
    } finally {
      CL.clReleaseProgram(program);
    }
  }

  /** A driver may refuse what it wrote itself, after an update that kept its version number. */
  private Optional<cl_program> fromBinary(byte[] binary) {
    int[] status = new int[1];
    long[] lengths = {binary.length};
    cl_program program =
        CL.clCreateProgramWithBinary(context, 1, ids, lengths, new byte[][] {binary}, null, status);
    if (status[0] != CL.CL_SUCCESS) {
      return Optional.empty();
    }
    if (CL.clBuildProgram(program, 1, ids, OPTIONS, null, null) != CL.CL_SUCCESS) {
      CL.clReleaseProgram(program);
      return Optional.empty();
    }
    return Optional.of(program);
  }

  private static Optional<byte[]> binary(cl_program program) {
    long length =
        Calls.number(
            (bytes, answer, needed) ->
                CL.clGetProgramInfo(program, CL.CL_PROGRAM_BINARY_SIZES, bytes, answer, needed));
    if (length == 0) {
      return Optional.empty();
    }
    byte[] binary = new byte[Math.toIntExact(length)];
    Pointer list = Pointer.to(Pointer.to(binary));
    int status = CL.clGetProgramInfo(program, CL.CL_PROGRAM_BINARIES, Long.BYTES, list, null);
    return status == CL.CL_SUCCESS ? Optional.of(binary) : Optional.empty();
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      programs.values().forEach(CL::clReleaseProgram);
      CL.clReleaseContext(context);
    }
  }
}
