package dev.gapzero.method.enumeration.contraction;

import dev.gapzero.expr.interval.Growth;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.linalg.Work;
import dev.gapzero.method.enumeration.conditions.Cases;
import java.util.function.BooleanSupplier;

/**
 * Excludes the parts of a cell that no bisection reaches the end of: all that lies beyond some
 * radius, and the surroundings of a pole at the origin.
 *
 * <p>Such a part is a cone of points s · u, where the largest entry of u is ±1. The directions u
 * are bounded, so they can be searched, with {@link Growth} giving the rows' signs at all scales s.
 */
final class Asymptotes {
  private static final double[] RADII = {1e6, 1e3, 30, 1};
  private static final double NARROWEST = 1.0 / 256;
  private static final int MOST_EVALUATIONS = 400;
  private static final double MOST_WORK = 3e7;

  /** Propagation can push a half line's end up to the largest double, where radii overflow. */
  private static final double LARGEST_BASE = 1e100;

  private final Narrowing cell;
  private final BooleanSupplier outOfTime;
  private final Growth growth;
  private final boolean[] scaled;
  private final double[] lower;
  private final double[] upper;
  private Interval scale = Interval.ONE;
  private int evaluationsLeft;
  private final Work work = new Work();

  /** What the present test may spend. */
  private Work allowed = work;

  Asymptotes(Narrowing cell, BooleanSupplier outOfTime) {
    this.outOfTime = outOfTime;
    this.cell = cell;
    growth = new Growth(cell.conditions.tape, cell.conditions.box.parameters());
    scaled = new boolean[cell.cases.length];
    lower = new double[scaled.length];
    upper = new double[scaled.length];
  }

  long work() {
    return (long) work.total();
  }

  /** Bounds the unbounded unknowns if it can; false if that leaves no solution. */
  boolean boundFarField() {
    double base = 4;
    for (int j = 0; j < scaled.length; j++) {
      scaled[j] = !cell.range(j).isBounded();
      base = scaled[j] ? Math.max(base, cell.range(j).abs().lower()) : base;
    }
    base = Math.min(base, LARGEST_BASE);
    allowed = work.within(MOST_WORK);
    double radius = Double.POSITIVE_INFINITY;
    for (double factor : RADII) {
      if (!excludesCone(Interval.of(base * factor, Double.POSITIVE_INFINITY))) {
        break;
      }
      radius = base * factor;
    }
    return limitScaled(radius);
  }

  /** Pins the unknowns that can be zero to zero, if no point near there is a solution. */
  boolean clearOrigin() {
    double radius = 0;
    for (int j = 0; j < scaled.length; j++) {
      scaled[j] =
          cell.range(j).contains(0) && !cell.range(j).isPoint() && cell.range(j).isBounded();
      radius = scaled[j] ? Math.max(radius, cell.range(j).magnitude()) : radius;
    }
    allowed = work.within(MOST_WORK);
    return radius == 0 || !excludesCone(new Interval(0, radius)) || limitScaled(0);
  }

  private boolean limitScaled(double radius) {
    for (int j = 0; j < scaled.length; j++) {
      if (scaled[j] && !cell.propagator.narrow(j, 0 - radius, radius)) {
        return false;
      }
    }
    return cell.settle();
  }

  private boolean excludesCone(Interval scales) {
    scale = scales;
    for (int largest = 0; largest < scaled.length; largest++) {
      for (int sign = -1; sign <= 1 && scaled[largest]; sign += 2) {
        if (scales.isEmpty() || (startFace(largest, sign) && !excludesFace(largest, sign))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Sets the directions in which one entry is the largest; false if the cell has none. */
  private boolean startFace(int largest, int sign) {
    evaluationsLeft = allowed.left() > 0 ? MOST_EVALUATIONS : 0;
    for (int j = 0; j < scaled.length; j++) {
      Interval range = cell.range(j);
      range = scaled[j] ? range.dividedBy(scale).intersect(Interval.UNIT) : range;
      range = j == largest ? range.intersect(Interval.point(sign)) : range;
      if (range.isEmpty()) {
        return false;
      }
      lower[j] = range.lower();
      upper[j] = range.upper();
    }
    return true;
  }

  /**
   * Bisects the face. If that runs out of evaluations without a counterexample, it trims its ends.
   */
  private boolean excludesFace(int largest, int sign) {
    if (excludes()) {
      return true;
    }
    if (evaluationsLeft > 0 || !startFace(largest, sign)) {
      return false;
    }
    for (boolean trimmed = true; trimmed && evaluationsLeft > 0; ) {
      trimmed = false;
      for (int j = 0; j < scaled.length; j++) {
        if (scaled[j] && upper[j] - lower[j] > NARROWEST) {
          trimmed |= trim(j, lower, upper) || trim(j, upper, lower);
        }
      }
      if (hasImpossibleRow()) {
        return true;
      }
    }
    return false;
  }

  /** Tries to cut a half, or else a smaller part, off one end of a direction's range. */
  private boolean trim(int j, double[] end, double[] other) {
    double far = other[j];
    boolean excluded = false;
    for (double share = 0.5; share > 0.05 && !excluded; share /= 2) {
      other[j] = end[j] + share * (far - end[j]);
      excluded = hasImpossibleRow();
    }
    end[j] = excluded ? other[j] : end[j];
    other[j] = far;
    return excluded;
  }

  /** Bisects the directions depth first, and so gives up soon after one that cannot be excluded. */
  private boolean excludes() {
    if (evaluationsLeft <= 0) {
      return false;
    }
    if (hasImpossibleRow()) {
      return true;
    }
    int widest = -1;
    double width = NARROWEST;
    for (int j = 0; j < scaled.length; j++) {
      if (scaled[j] && upper[j] - lower[j] > width) {
        widest = j;
        width = upper[j] - lower[j];
      }
    }
    if (widest < 0) {
      return false;
    }
    double least = lower[widest];
    double most = upper[widest];
    upper[widest] = least + width / 2;
    boolean excluded = excludes();
    lower[widest] = upper[widest];
    upper[widest] = most;
    excluded = excluded && excludes();
    lower[widest] = least;
    return excluded;
  }

  private boolean hasImpossibleRow() {
    evaluationsLeft = outOfTime.getAsBoolean() ? 0 : evaluationsLeft - 1;
    growth.evaluate(scale, scaled, lower, upper);
    work.add(8.0 * cell.conditions.tape.cost());
    for (int i = 0; i < scaled.length; i++) {
      int cases = casesInCone(i);
      Interval allowed = new Interval(Cases.leastRow(cases), Cases.greatestRow(cases));
      if (growth.sign(i).intersect(allowed).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** An unknown that points away from a bound is not at it. This is how coercivity shows. */
  private int casesInCone(int j) {
    if (!scaled[j] || !cell.isOpen(j)) {
      return cell.cases[j];
    }
    double nearest = scale.lower() / 2;
    double least = cell.conditions.lowerBounds[j].range().upper();
    double most = cell.conditions.upperBounds[j].range().lower();
    boolean offLower = lower[j] > 0 && (least <= 0 || nearest * lower[j] > least);
    boolean offUpper = upper[j] < 0 && (most >= 0 || nearest * upper[j] < most);
    return cell.cases[j] & ~(offLower ? Cases.LOWER : 0) & ~(offUpper ? Cases.UPPER : 0);
  }
}
