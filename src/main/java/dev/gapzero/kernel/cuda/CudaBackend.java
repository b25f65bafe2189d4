package dev.gapzero.kernel.cuda;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Device;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.GpuRates;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.KernelSource;
import dev.gapzero.kernel.source.ProcedureSources;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;

/** One GPU and the modules loaded into it. Nothing is done on the GPU before the first launch. */
final class CudaBackend implements Backend {
  final Gpu gpu;
  final Unrolling unrolling;
  final ProcedureSources sources;

  private final String description;
  private final CudaCompiler compiler;
  private final KernelCache cache = KernelCache.forUser();
  private final PrimaryContext context;
  private final Map<String, CUmodule> modules = new HashMap<>();
  private final Map<Object, Runnable> closers = new LinkedHashMap<>();
  private boolean closed;

  CudaBackend(Gpu gpu, Device device, CudaCompiler compiler, Unrolling unrolling) {
    this.gpu = gpu;
    this.compiler = compiler;
    this.unrolling = unrolling;
    description = device.name();
    context = new PrimaryContext(device.number(), gpu.handle());
    sources = new ProcedureSources(CudaCompiler.DIALECT, unrolling.ofProcedures());
  }

  @Override
  public String name() {
    return "cuda";
  }

  @Override
  public String device() {
    return description;
  }

  @Override
  public synchronized Kernel compile(Program program, long expectedPoints) {
    requireOpen();
    CudaKernel kernel = new CudaKernel(this, program, expectedPoints);
    closers.put(kernel, kernel::close);
    return kernel;
  }

  @Override
  public synchronized DeviceQueue openQueue() {
    requireOpen();
    CudaQueue queue = new CudaQueue(this);
    closers.put(queue, queue::close);
    return queue;
  }

  /** By NVIDIA's table of throughputs, at a clock that every recent card reaches. */
  @Override
  public Optional<GpuRates> gpu() {
    int perCycle =
        switch (gpu.architecture()) {
          case 60, 70, 80 -> 32;
          case 90, 100 -> 64;
          default -> 2;
        };
    int units = gpu.multiprocessors();
    return Optional.of(new GpuRates(1.4e9 * perCycle * units, 1024 * units));
  }

  /** The entry point of a source, which is compiled and loaded once. */
  synchronized CUfunction function(String source) {
    requireOpen();
    CUmodule module = modules.computeIfAbsent(source, this::load);
    CUfunction function = new CUfunction();
    within(
        () ->
            Driver.call(
                "find a kernel",
                () -> JCudaDriver.cuModuleGetFunction(function, module, KernelSource.ENTRY)));
    return function;
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the backend is closed");
    }
  }

  void within(Runnable work) {
    context.within(work);
  }

  /** Releases the resources of a kernel or a queue, unless that has been done. */
  synchronized void release(Object user, Runnable releases) {
    if (closers.remove(user) != null) {
      quietly(releases);
    }
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      List.copyOf(closers.values()).forEach(Runnable::run);
      quietly(
          () ->
              modules
                  .values()
                  .forEach(module -> Driver.status(() -> JCudaDriver.cuModuleUnload(module))));
      context.close();
    }
  }

  private CUmodule load(String source) {
    byte[] binary = cache.get(List.of(compiler.identity(), source), () -> compiler.compile(source));
    CUmodule module = new CUmodule();
    within(() -> Driver.call("load a kernel", () -> JCudaDriver.cuModuleLoadData(module, binary)));
    return module;
  }

  private void quietly(Runnable releases) {
    try {
      if (context.isTaken()) {
        within(releases);
      }
    } catch (MachineException broken) {
      // A context that has failed frees what it holds when its last user lets go of it.
    }
  }
}
