package dev.gapzero.bench;

import dev.gapzero.solve.Method;
import dev.gapzero.solve.Progress;
import dev.gapzero.solve.Run;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;

/**
 * Runs a method, and notes when its iterates lower a gap function that is the same for all methods.
 * Those evaluations of the gap are not charged to the method.
 */
final class GapRecord implements Method, Progress {
  private final Method method;
  private final ToDoubleFunction<double[]> gap;

  /** Each value that was the least so far, and the evaluations spent by then. */
  private final NavigableMap<Double, Long> records = new TreeMap<>();

  private LongSupplier evaluations = () -> 0;
  private long nanos;

  GapRecord(Method method, ToDoubleFunction<double[]> gap) {
    this.method = method;
    this.gap = gap;
  }

  @Override
  public String name() {
    return method.name();
  }

  @Override
  public String summary() {
    return method.summary();
  }

  @Override
  public void solve(Run run) {
    evaluations = run::evaluations;
    method.solve(run);
  }

  @Override
  public void iterated(double[] point, double merit) {
    long began = System.nanoTime();
    note(point);
    nanos += System.nanoTime() - began;
  }

  void note(double[] point) {
    double value = gap.applyAsDouble(point);
    if (value < least()) {
      records.put(value, evaluations.getAsLong());
    }
  }

  double least() {
    return records.isEmpty() ? Double.POSITIVE_INFINITY : records.firstKey();
  }

  /** The evaluations after which the gap was at most the target; infinite if it never was. */
  double costOf(double target) {
    Map.Entry<Double, Long> first = records.floorEntry(target);
    return first == null ? Double.POSITIVE_INFINITY : Math.max(1, first.getValue());
  }

  /** The time that these evaluations took. */
  double seconds() {
    return nanos * 1e-9;
  }
}
