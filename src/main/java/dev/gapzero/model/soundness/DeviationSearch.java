package dev.gapzero.model.soundness;

import dev.gapzero.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a feasible point that is clearly better than a stationary one: among random points, by
 * descent from the best of those, and in few dimensions by bisecting where interval bounds allow
 * one. Finding none proves nothing.
 */
final class DeviationSearch {
  private static final int SAMPLES = 200;
  private static final int FEWEST_SAMPLES = 8;
  private static final int DESCENTS = 4;
  private static final int DESCENT_STEPS = 40;
  private static final int BISECTIONS = 400;
  private static final int MOST_BISECTED = 8;

  /** The first step of a descent, as a share of its start's distance from the stationary point. */
  private static final double FIRST_STEP = 0.1;

  /** A step shrinks by this after a failure, and grows by it where the curvature is negative. */
  private static final double STEP_FACTOR = 4;

  /** A box is not bisected below this share of its variables' sizes. */
  private static final double NARROWEST = 1e-6;

  /** How far it looks along an unbounded variable, as a multiple of its size. */
  private static final double REACH = 1e4;

  private record Subbox(double[] lower, double[] upper, double least) {}

  private final FeasibleSampler sampler;
  private final FeasibleSampler.Probe origin;
  private final double tolerance;

  /** Whether the objective calls Java code, which intervals cannot enclose. */
  private final boolean callsJava;

  /** The least that the objective may be at the exact stationary point. */
  private final double least;

  private FeasibleSampler.@Nullable Probe found;

  /**
   * @param tolerance the relative accuracy of the sampler's centre
   */
  DeviationSearch(FeasibleSampler sampler, double tolerance) {
    this.sampler = sampler;
    this.tolerance = tolerance;
    origin = sampler.probe(sampler.centre);
    callsJava = sampler.subproblem.local().formulas().get(0).hasCall();
    least =
        callsJava
            ? origin.objective() - uncertainty(origin)
            : sampler.objectiveAround(origin.point(), tolerance).lower();
  }

  FeasibleSampler.Probe origin() {
    return origin;
  }

  /**
   * The best such point that it meets, or null.
   *
   * @param anyWillDo whether to stop at the first sample that is better
   */
  FeasibleSampler.@Nullable Probe search(boolean anyWillDo) {
    // Descent starts where the curvature is least, since the lowest samples are merely the nearest.
    TreeMap<Double, FeasibleSampler.Probe> byCurvature = new TreeMap<>();
    for (int k = 0; k < SAMPLES && (k < FEWEST_SAMPLES || sampler.hasHalfLeft()); k++) {
      FeasibleSampler.Probe probe = visit(sampler.sample());
      if (anyWillDo && found != null) {
        return found;
      }
      double distance = probe == null ? 0 : distance(probe);
      if (probe != null && distance > 0) {
        byCurvature.put((probe.objective() - origin.objective()) / (distance * distance), probe);
      }
    }
    byCurvature.values().stream().limit(DESCENTS).forEach(this::descend);
    if (found == null && origin.point().length <= MOST_BISECTED) {
      bisect();
    }
    return found;
  }

  /** Makes a point feasible, and keeps it if it is the best yet. */
  private FeasibleSampler.@Nullable Probe visit(double[] point) {
    FeasibleSampler.Probe probe = sampler.restore(point);
    if (probe == null || !Double.isFinite(probe.objective())) {
      return null;
    }
    if (probe.objective() < (found == null ? least : found.objective())) {
      // A gain counts only if neither rounding nor the inaccuracy of either point explains it.
      double most =
          callsJava
              ? probe.objective() + uncertainty(probe)
              : sampler.objectiveAround(probe.point(), tolerance).upper();
      found = most < least ? probe : found;
    }
    return probe;
  }

  /** A first-order estimate of what the tolerance does to the objective. */
  private double uncertainty(FeasibleSampler.Probe at) {
    double slopes = Vectors.absoluteSum(sampler.gradient(at));
    return tolerance * (slopes + sampler.objectiveSize()) * (2 + distance(at));
  }

  /** Projected gradient steps with Barzilai and Borwein's lengths. */
  private void descend(FeasibleSampler.Probe start) {
    FeasibleSampler.Probe current = start;
    double[] gradient = sampler.gradient(current);
    double length = FIRST_STEP * distance(start) / Vectors.length(gradient);
    for (int step = 0; step < DESCENT_STEPS && sampler.mayContinue(); step++) {
      double[] target = sampler.project(current, Vectors.along(current.point(), -length, gradient));
      if (target == null || Arrays.equals(target, current.point())) {
        return;
      }
      FeasibleSampler.Probe next = Vectors.largest(target) <= REACH ? visit(target) : null;
      if (next == null || next.objective() >= current.objective()) {
        length /= STEP_FACTOR;
        continue;
      }
      double[] moved = Vectors.difference(next.point(), current.point());
      double[] nextGradient = sampler.gradient(next);
      double curvature = Vectors.dot(moved, Vectors.difference(nextGradient, gradient));
      length = curvature > 0 ? Vectors.dot(moved, moved) / curvature : STEP_FACTOR * length;
      current = next;
      gradient = nextGradient;
    }
  }

  /** Best first, which finds a narrow well that samples miss. */
  private void bisect() {
    int free = origin.point().length;
    PriorityQueue<Subbox> cells = new PriorityQueue<>(Comparator.comparingDouble(Subbox::least));
    offer(
        cells,
        DoubleStream.of(sampler.lower).map(bound -> Math.max(bound, -REACH)).toArray(),
        DoubleStream.of(sampler.upper).map(bound -> Math.min(bound, REACH)).toArray());
    for (int k = 0; k < BISECTIONS && found == null && sampler.mayContinue(); k++) {
      Subbox cell = cells.poll();
      if (cell == null || free == 0) {
        return;
      }
      double[] widths = Vectors.difference(cell.upper, cell.lower);
      double[] middle = Vectors.along(cell.lower, 0.5, widths);
      visit(middle);
      int widest = 0;
      for (int i = 1; i < free; i++) {
        widest = widths[i] > widths[widest] ? i : widest;
      }
      if (widths[widest] > NARROWEST * Math.max(1, Math.abs(middle[widest]))) {
        offer(cells, cell.lower, replace(cell.upper, widest, middle[widest]));
        offer(cells, replace(cell.lower, widest, middle[widest]), cell.upper);
      }
    }
  }

  private void offer(PriorityQueue<Subbox> cells, double[] lower, double[] upper) {
    sampler.enclose(lower, upper);
    boolean promising = sampler.range(0).lower() < least;
    for (int c = 1; promising && c <= sampler.subproblem.constraints().length; c++) {
      promising = sampler.range(c).lower() <= 0;
    }
    if (promising) {
      cells.add(new Subbox(lower, upper, sampler.range(0).lower()));
    }
  }

  private double distance(FeasibleSampler.Probe probe) {
    return Vectors.absoluteSum(Vectors.difference(probe.point(), origin.point()));
  }

  private static double[] replace(double[] values, int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }
}
