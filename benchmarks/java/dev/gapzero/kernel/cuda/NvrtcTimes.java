package dev.gapzero.kernel.cuda;

import dev.gapzero.bench.KernelChecks;
import dev.gapzero.benchmarks.Workload;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.ResidentBatch;
import dev.gapzero.kernel.source.Listing;
import dev.gapzero.kernel.source.ProcedureSource;
import dev.gapzero.merit.BoxMerits;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Compiles every kind of kernel with the real NVRTC, in the form that the cuda backend would
 * choose, and fails if one takes too long. It needs no GPU: this backend compiles what it is given,
 * and has the java backend run it. {@code benchmarks/nvrtc} fetches NVRTC and starts it.
 */
public final class NvrtcTimes implements Backend {
  private static final double MOST_SECONDS = 10;
  private static final Pattern SPILL = Pattern.compile("(\\d+) bytes spill stores");
  private static final int KNOWN_CARD = 80;
  private static final int NEWER_CARD = 120;

  private final Backend java = Backends.open(new BackendChoice("java", -1, 1, note -> {}));
  private final Unrolling unrolling = new Unrolling(Double.POSITIVE_INFINITY);
  private Nvrtc compiler = nvrtc(KNOWN_CARD);
  private String title = "";
  private double slowest;

  private NvrtcTimes() {}

  public static void main(String[] arguments) {
    try (NvrtcTimes times = new NvrtcTimes()) {
      System.out.println(
          "| Kernel, by " + times.compiler.name() + " | Form | CPU seconds | Bytes spilt |");
      System.out.println("|---|---|--:|--:|");
      List<KernelChecks.KernelCheck> checks = new ArrayList<>(KernelChecks.all());
      checks.addAll(List.of(KernelChecks.newton(10), KernelChecks.newton(20)));
      for (KernelChecks.KernelCheck check : checks) {
        times.title = check.name();
        var unused = check.run().apply(times);
      }
      times.gap(Workload.AFFINE, 45);
      times.gap(Workload.AFFINE, 100);
      times.gap(Workload.MILD, 43);
      times.gap(Workload.MILD, 50);
      times.gap(Workload.COURNOT, 240);
      times.compiler = nvrtc(NEWER_CARD);
      times.gap(Workload.MILD, 20);
      if (times.slowest > MOST_SECONDS) {
        throw new AssertionError("a kernel took more than " + MOST_SECONDS + " s to compile");
      }
    }
  }

  private static Nvrtc nvrtc(int card) {
    return (Nvrtc) Nvrtc.find(card, System.err::println).orElseThrow();
  }

  private void gap(Workload workload, int n) {
    title = "gap of " + workload.name().toLowerCase(Locale.ROOT) + " " + n;
    MeritChoice choice = MeritChoice.of(Merit.REGULARIZED_GAP);
    compile(BoxMerits.program(workload.problem(n).structure(), choice), Long.MAX_VALUE).close();
  }

  @Override
  public Kernel compile(Program program, long expectedPoints) {
    Listing listing = new Listing(program, CudaCompiler.DIALECT);
    boolean unrolled =
        (double) expectedPoints * program.cost() >= unrolling.workThatRepays(listing);
    time(
        (unrolled ? listing.unrolled() : listing.tabled()).text(),
        unrolled ? "unrolled" : "tabled");
    return java.compile(program, expectedPoints);
  }

  @Override
  public DeviceQueue openQueue() {
    DeviceQueue queue = java.openQueue();
    return new DeviceQueue() {
      @Override
      public ResidentBatch allocate(int rows, int points) {
        return queue.allocate(rows, points);
      }

      @Override
      public ProcedureKernel compile(Procedure procedure, long lanes) {
        String text =
            new ProcedureSource(procedure, CudaCompiler.DIALECT, lanes, unrolling.ofProcedures())
                .text();
        time(text, text.contains("_part0") ? "unrolled" : "tabled");
        return queue.compile(procedure, lanes);
      }

      @Override
      public void close() {
        queue.close();
      }
    };
  }

  private void time(String source, String form) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    StringBuilder log = new StringBuilder();
    byte[] binary = compiler.compile(source, List.of("--ptxas-options=-v"), log::append);
    String module = new String(binary, StandardCharsets.ISO_8859_1);
    int spilt =
        SPILL.matcher(log).results().mapToInt(found -> Integer.parseInt(found.group(1))).sum();
    double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
    boolean isPtx = module.contains(".target sm_") && module.endsWith("\0");
    if (!module.contains("gz_run")
        || (compiler.makesPtx() ? !isPtx : !module.startsWith("\177ELF"))) {
      throw new AssertionError(title + " gave no module with an entry point");
    }
    slowest = Math.max(slowest, seconds);
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.1f | %s |%n",
        title,
        form + (compiler.makesPtx() ? ", PTX" : ""),
        seconds,
        compiler.makesPtx() ? "" : spilt);
  }

  @Override
  public String name() {
    return java.name();
  }

  @Override
  public String device() {
    return java.device();
  }

  @Override
  public void close() {
    java.close();
  }
}
