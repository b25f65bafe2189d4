package dev.gapzero.bench;

import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.merit.MeritContext;
import dev.gapzero.merit.MeritFunction;
import dev.gapzero.model.Problem;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** Times a merit function through the call that methods use, transfers included. */
public final class Throughput implements AutoCloseable {
  private static final int MOST_POINTS = 65_536;
  private static final int MOST_NUMBERS = 1 << 20;

  /** The warm-up ends after so many windows in which the rate rose by less than this factor. */
  private static final int FLAT_WINDOWS = 3;

  private static final double RISE = 1.05;
  private static final double WINDOW = 0.2;
  private static final int IDLE_JIT_MILLIS = 5;
  private static final double SHORTEST_WARM_UP = 1;
  private static final double LONGEST_WARM_UP = 8;

  private final Problem problem;
  private final List<Kernel> kernels = new ArrayList<>();
  private final MeritFunction merit;
  private final Batch points;
  private final Batch results = new Batch(1, 0);

  /** It has no points until they are drawn. */
  public Throughput(Problem problem, Merit choice, Backend backend, int threads) {
    this.problem = problem;
    MeritContext resources =
        new MeritContext(program -> compile(backend, program), threads, () -> false);
    merit = MeritFunction.open(problem, MeritChoice.of(choice), resources);
    points = new Batch(merit.domain().size(), 0);
  }

  /** The largest power of two that fits 8 MB, from 32 to 65,536. */
  public int largestBatch() {
    int fitting = Integer.highestOneBit(MOST_NUMBERS / Math.max(1, points.rows()));
    return Math.max(Batch.ALIGNMENT, Math.min(MOST_POINTS, fitting));
  }

  /** Draws uniform points in the domain; where that is unbounded, within 1 of the start. */
  public void draw(int size, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    MeritFunction.MeritDomain domain = merit.domain();
    double[] centre = domain.clamp(problem.start());
    points.resize(size);
    for (int i = 0; i < domain.size(); i++) {
      boolean bounded = Double.isFinite(domain.upper()[i] - domain.lower()[i]);
      double from = bounded ? domain.lower()[i] : domain.clamp(i, centre[i] - 1);
      double to = bounded ? domain.upper()[i] : domain.clamp(i, centre[i] + 1);
      for (int k = 0; k < size; k++) {
        points.set(i, k, from + (to - from) * random.nextDouble());
      }
    }
  }

  public MeritFunction merit() {
    return merit;
  }

  public Batch points() {
    return points;
  }

  /** Evaluates the points once. The next call overwrites the values. */
  public Batch evaluate() {
    merit.evaluate(points, results);
    return results;
  }

  /** Runs until compilers have had their turn and the rate has stopped rising. */
  public void warmUp(BooleanSupplier cancelled) {
    evaluate();
    long start = System.nanoTime();
    double best = 0;
    long compiled = 0;
    for (int flat = 0; !cancelled.getAsBoolean(); ) {
      double rate = pointsPerSecond(WINDOW);
      long compiledBefore = compiled;
      compiled = jitMillis();
      flat = rate > RISE * best || compiled > compiledBefore + IDLE_JIT_MILLIS ? 0 : flat + 1;
      best = Math.max(best, rate);
      double spent = (System.nanoTime() - start) * 1e-9;
      if (spent > LONGEST_WARM_UP || (spent > SHORTEST_WARM_UP && flat >= FLAT_WINDOWS)) {
        return;
      }
    }
  }

  /** The rate of the median call in about so many seconds, which other processes disturb least. */
  public double pointsPerSecond(double seconds) {
    long[] nanos = new long[16];
    int calls = 0;
    long start = System.nanoTime();
    long last = start;
    do {
      evaluate();
      long now = System.nanoTime();
      nanos = calls < nanos.length ? nanos : Arrays.copyOf(nanos, 2 * calls);
      nanos[calls++] = Math.max(1, now - last);
      last = now;
    } while (last - start < seconds * 1e9);
    Arrays.sort(nanos, 0, calls);
    return points.size() * 1e9 / nanos[calls / 2];
  }

  @Override
  public void close() {
    kernels.forEach(Kernel::close);
  }

  private static long jitMillis() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit != null && jit.isCompilationTimeMonitoringSupported()
        ? jit.getTotalCompilationTime()
        : 0;
  }

  private Kernel compile(Backend backend, Program program) {
    Kernel kernel = backend.compile(program, Long.MAX_VALUE);
    kernels.add(kernel);
    kernel.setParameters(problem.parameters());
    return kernel;
  }
}
