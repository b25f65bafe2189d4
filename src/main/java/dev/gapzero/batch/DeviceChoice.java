package dev.gapzero.batch;

import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.GpuRates;
import java.util.List;
import java.util.Optional;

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

  private static final int LONGEST_UNROLLED = 2400;

  public static DeviceChoice of(
      BatchProblem problem, long lanes, int lanesInLaunch, double bytes, int threads) {
    boolean unrolls = problem.longestProgram() <= LONGEST_UNROLLED;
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
   * Opens the backend that is named, or for {@code auto} the best of those that are not ruled out.
   */
  public Backend open(BackendChoice choice, List<String> ruledOut) {
    if (!choice.name().equals("auto")) {
      return Backends.open(choice);
    }
    boolean isLong = hostSeconds() > GPU_START_SECONDS + GPU_COMPILE_SECONDS;
    for (String name : isLong ? List.of("cuda", "opencl") : List.<String>of()) {
      Optional<Backend> opened = ruledOut.contains(name) ? Optional.empty() : tryOpen(name, choice);
      if (opened.isPresent()) {
        if (opened.get().gpu().filter(gpu -> gpuSeconds(gpu) < hostSeconds()).isPresent()) {
          return opened.get();
        }
        opened.get().close();
      }
    }
    BackendChoice host =
        new BackendChoice("java", -1, choice.threads(), choice.notes(), choice.seconds());
    boolean compiles = repaysCompiler() && !ruledOut.contains("native");
    return (compiles ? tryOpen("native", host) : Optional.<Backend>empty())
        .orElseGet(() -> Backends.open(host));
  }

  /**
   * The next best backend after one that {@code auto} chose has failed, which joins those that are
   * ruled out. The failure of java, or of a backend that the user named, is final.
   */
  public Backend after(
      Backend failed, MachineException failure, BackendChoice choice, List<String> ruledOut) {
    if (!choice.name().equals("auto") || failed.name().equals("java")) {
      throw failure;
    }
    ruledOut.add(failed.name());
    Backend next = open(choice, ruledOut);
    choice
        .notes()
        .accept(
            "the %s backend failed (%s); going on with %s"
                .formatted(failed.name(), failure.getMessage(), next.name()));
    return next;
  }

  /** A backend that the machine does not have is no news to the user. */
  private static Optional<Backend> tryOpen(String name, BackendChoice choice) {
    try {
      return Optional.of(
          Backends.open(
              new BackendChoice(
                  name, choice.device(), choice.threads(), choice.notes(), choice.seconds())));
    } catch (MachineException | InputException absent) {
      return Optional.empty();
    }
  }
}
