package dev.gapzero.batch;

import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendFallback;
import dev.gapzero.kernel.GpuRates;
import dev.gapzero.kernel.source.Listing;
import java.util.ArrayList;
import java.util.List;

/**
 * Which backend {@code auto} takes for a batched job, by a model of its whole time. The model uses
 * counts and what drivers say, and never the clock or a cache, so that a run repeats exactly.
 *
 * @param lanes all that the job will solve
 * @param cost the operations for each, from {@link BatchProblem#cost}
 * @param unrolls whether its programs are short enough to be compiled statement by statement
 * @param lanesInLaunch how many a GPU would be given at once
 * @param bytes what crosses the bus for each lane
 * @param threads those that the host's cores would work with
 */
public record DeviceChoice(
    double lanes, double cost, boolean unrolls, int lanesInLaunch, double bytes, int threads) {
  /** Operations a second on one core with wide vectors. The java backend does about a third. */
  private static final double NATIVE_RATE = 2e10;

  private static final double JAVA_RATE = NATIVE_RATE / 3;

  /** The JIT compiler's time is as long as that of the C compiler, for its first kernel. */
  private static final double NATIVE_START_SECONDS = 0.7;

  private static final double GPU_START_SECONDS = 1;
  private static final double GPU_COMPILE_SECONDS = 5;

  /** A launch with its copies and waits. */
  private static final double LAUNCH_SECONDS = 1e-4;

  /** Over PCIe 3, and through the host's staging copy. */
  private static final double BUS_BYTES_A_SECOND = 5e9;

  /** The share of a GPU's peak that is left by lanes that wait for the slowest of their warp. */
  private static final double GPU_EFFICIENCY = 0.4;

  /** A tabled program moves about 24 bytes for each operation, so memory limits it. */
  private static final double GPU_TABLED_RATE = 2e10;

  public static DeviceChoice of(
      BatchProblem problem, long lanes, int lanesInLaunch, double bytes, int threads) {
    boolean unrolls = problem.longestProgram() <= Listing.LONGEST_SCALAR;
    return new DeviceChoice((double) lanes, problem.cost(), unrolls, lanesInLaunch, bytes, threads);
  }

  /** Whether C repays its compiler. The threads have no say, so that they change no digit. */
  boolean repaysCompiler() {
    return lanes * cost / JAVA_RATE > NATIVE_START_SECONDS + lanes * cost / NATIVE_RATE;
  }

  double hostSeconds() {
    return NATIVE_START_SECONDS + lanes * cost / NATIVE_RATE / threads;
  }

  double gpuSeconds(GpuRates gpu) {
    double peak = GPU_EFFICIENCY * gpu.multiplyAdds();
    double rate = unrolls ? peak : Math.min(peak, GPU_TABLED_RATE);
    double occupancy = Math.min(1, Math.min(lanes, lanesInLaunch) / gpu.lanes());
    double kernels = lanes * cost / (rate * occupancy);
    double transfers = lanes * bytes / BUS_BYTES_A_SECOND + lanes / lanesInLaunch * LAUNCH_SECONDS;
    return GPU_START_SECONDS + GPU_COMPILE_SECONDS + kernels + transfers;
  }

  /**
   * The backend that is named, or for {@code auto} the quickest of those that are not ruled out.
   */
  public Backend best(BackendFallback backends) {
    List<String> candidates = new ArrayList<>();
    if (hostSeconds() > GPU_START_SECONDS + GPU_COMPILE_SECONDS) {
      candidates.addAll(List.of("cuda", "opencl"));
    }
    if (repaysCompiler()) {
      candidates.add("native");
    }
    return backends.first(
        candidates,
        backend ->
            backend.name().equals("native")
                || backend.gpu().filter(gpu -> gpuSeconds(gpu) < hostSeconds()).isPresent());
  }
}
