package dev.gapzero.kernel.cc;

import dev.gapzero.base.Workers;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.source.Dialect;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.Listing;
import dev.gapzero.kernel.source.PackedSources;
import dev.gapzero.kernel.source.ProcedureSource;
import dev.gapzero.kernel.source.ProcedureSources;
import java.util.HashMap;
import java.util.Map;

/**
 * Runs programs as C on the host's cores. Libraries stay loaded, and shared, until it is closed.
 */
final class NativeBackend implements Backend {
  private static final Dialect C = new Dialect(PackedSources.text("native/dialect.h"), false);

  final Workers workers;

  private final Compiler compiler;
  private final KernelCache cache;
  private final Map<String, Long> libraries = new HashMap<>();
  private final ProcedureSources sources =
      new ProcedureSources(C, new ProcedureSource.CompilerCost(4e9, 1.2e7, true));
  private volatile boolean closed;

  NativeBackend(Compiler compiler, KernelCache cache, int threads) {
    this.compiler = compiler;
    this.cache = cache;
    workers = new Workers(threads);
  }

  @Override
  public String name() {
    return "native";
  }

  @Override
  public String device() {
    return compiler.description();
  }

  @Override
  public Kernel compile(Program program, long expectedPoints) {
    return new NativeKernel(this, program, new Listing(program, C), expectedPoints);
  }

  @Override
  public DeviceQueue openQueue() {
    return new NativeQueue(this);
  }

  ProcedureSource source(Procedure procedure, long expectedLanes) {
    return sources.of(procedure, expectedLanes);
  }

  /** The address of a source's entry point. Threads that want the same one wait for one compile. */
  synchronized long entry(String source) {
    requireOpen();
    Long library = libraries.get(source);
    if (library == null) {
      library = Bridge.load(compiler.library(source, cache), compiler, cache);
      libraries.put(source, library);
    }
    return Bridge.entry(library);
  }

  /** A call into a library that is gone would kill the process. */
  void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the backend is closed");
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    workers.close();
    for (long library : libraries.values()) {
      Bridge.close(library);
    }
    libraries.clear();
  }
}
