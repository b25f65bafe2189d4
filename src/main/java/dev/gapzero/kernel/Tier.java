package dev.gapzero.kernel;

import java.util.List;

/**
 * The kind of hardware whose start-up a kernel's work repays. A batched job, whose size is known,
 * has {@code batch.DeviceChoice} instead. Both judge by counts, never by the clock, the threads or
 * what is cached, so a run repeats exactly.
 */
enum Tier {
  JAVA,
  /** OpenCL on a CPU is left out: it starts more slowly than the others, and runs no faster. */
  COMPILED,
  GPU;

  /**
   * Work is in units of {@link Program#cost}. The java backend does this much while a C compiler
   * starts.
   */
  private static final double COMPILER_START = 4e9;

  /** And this much more while a step is compiled. */
  private static final double COMPILER_PER_STEP = 4e6;

  /** Native starts a longer program tabled, which is quicker than java and needs no own compile. */
  private static final int LONG_PROGRAM = 3000;

  /** A GPU's driver and compiler start several times more slowly. */
  private static final double GPU_START = 4;

  /** Fewer points in a call leave most of a GPU idle. */
  private static final int GPU_POINTS = 8192;

  /** With less work for each number that crosses the bus, the CPU is done before the copy is. */
  private static final double GPU_WORK_PER_NUMBER = 100;

  /** The backends to try before java, best first. */
  List<String> backends() {
    return switch (this) {
      case JAVA -> List.of();
      case COMPILED -> List.of("native");
      case GPU -> List.of("cuda", "opencl", "native");
    };
  }

  /**
   * @param evaluations all that the kernel has done or is expected to do
   * @param points the size of the present call
   * @param steps how often that call applies the program to each point
   */
  static Tier of(Program program, double evaluations, long points, int steps) {
    if (program.callsJava()) {
      return JAVA;
    }
    double work = evaluations * program.cost();
    double compiling = COMPILER_START + COMPILER_PER_STEP * program.steps().size();
    if (work < (program.steps().size() > LONG_PROGRAM ? COMPILER_START : compiling)) {
      return JAVA;
    }
    double numbers = (double) program.inputs() + program.outputs().size();
    boolean suitsGpu =
        work >= GPU_START * compiling
            && points >= GPU_POINTS
            && (double) program.cost() * steps >= GPU_WORK_PER_NUMBER * numbers;
    return suitsGpu ? GPU : COMPILED;
  }
}
