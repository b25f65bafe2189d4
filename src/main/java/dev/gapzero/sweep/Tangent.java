package dev.gapzero.sweep;

import dev.gapzero.expr.TermSizes;
import dev.gapzero.linalg.Lu;
import dev.gapzero.linalg.Magnitudes;
import dev.gapzero.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A problem linearised at one solution. An unknown at a bound moves with that bound, and the rest
 * move so that their rows stay zero.
 */
final class Tangent {
  /** A rate this small beside its own terms is rounding error. */
  private static final double CANCELLED = 1e-8;

  private final Sensitivity model;
  private final int n;
  private final double[] point;
  private final double[] values;
  private final TermSizes terms;
  private final Magnitudes sizes;

  /** What is within this share of its size counts as zero. */
  private final double near;

  /** The formula of the bound that holds each unknown, or -1 if it is free. */
  private final int[] heldBy;

  private final Lu lu;
  private final boolean regular;

  Tangent(Sensitivity model, double[] point, double[] values, TermSizes terms, double tolerance) {
    this.model = model;
    this.point = point;
    this.values = values;
    n = model.unknowns;
    near = tolerance;
    this.terms = terms;
    double[] slopes = IntStream.of(model.squareEntries).mapToDouble(this::entry).toArray();
    sizes =
        Magnitudes.of(
            model.pattern,
            Vectors.zeroNonFinite(slopes.clone()),
            IntStream.range(0, n).mapToDouble(terms::size).toArray(),
            point);
    heldBy = new int[n];
    double[] shift = new double[n];
    for (int i = 0; i < n; i++) {
      boolean atLower = point[i] - values[n + i] <= near * sizes.variables()[i];
      boolean atUpper = values[2 * n + i] - point[i] <= near * sizes.variables()[i];
      heldBy[i] = atLower && (!atUpper || values[i] >= 0) ? n + i : atUpper ? 2 * n + i : -1;
      shift[i] = heldBy[i] < 0 ? 0 : Lu.LEFT_OUT;
    }
    lu = Lu.of(model.pattern);
    regular = lu.factor(slopes, shift);
  }

  double[] newtonPoint() {
    if (!regular) {
      return point;
    }
    double[] next = point.clone();
    lu.addNewtonStep(i -> values[i], next);
    return next;
  }

  /** The variables' derivatives by one parameter. */
  double[] by(int parameter) {
    double[] derivatives = new double[model.variables];
    Arrays.fill(derivatives, Double.NaN);
    if (!regular) {
      return derivatives;
    }
    double[] direction = direction(parameter);
    for (int corner = 3 * n + model.variables; corner < model.formulas; corner++) {
      if (Math.abs(values[corner]) <= near * cornerSize(corner) && changes(corner, direction)) {
        return derivatives;
      }
    }
    double[] ambiguity = leavingBounds(direction);
    for (int v = 0; v < derivatives.length; v++) {
      double rate = rate(3 * n + v, direction);
      derivatives[v] =
          Double.isFinite(rate) && !changes(3 * n + v, ambiguity) ? rate + 0.0 : Double.NaN;
    }
    return derivatives;
  }

  /** The rates of the unknowns, and then those of the parameters. */
  private double[] direction(int parameter) {
    double[] direction = new double[n + model.parameterNames().size()];
    direction[n + parameter] = 1;
    for (int i = 0; i < n; i++) {
      direction[i] = heldBy[i] < 0 ? 0 : rate(heldBy[i], direction);
    }
    moveFreeUnknowns(direction);
    return direction;
  }

  /** By what share the unknowns' rates differ at a nearby point, each against its own size. */
  double differsFrom(Tangent other, int parameter) {
    if (!regular || !other.regular) {
      return 0;
    }
    double[] own = direction(parameter);
    double[] theirs = other.direction(parameter);
    double largest = 0;
    double change = 0;
    for (int i = 0; i < n; i++) {
      if (!Double.isNaN(own[i] - theirs[i])) {
        largest = Math.max(largest, Math.abs(own[i]) / sizes.variables()[i]);
        change = Math.max(change, Math.abs(own[i] - theirs[i]) / sizes.variables()[i]);
      }
    }
    return change == 0 ? 0 : change / largest;
  }

  /** The size of a corner's terms, or more if its unknowns are larger than their values. */
  private double cornerSize(int corner) {
    double size = 0;
    for (int k = start(corner); k < start(corner + 1); k++) {
      int column = model.jacobian.columns()[k];
      size +=
          column < n && Double.isFinite(entry(k))
              ? Math.abs(entry(k)) * sizes.variables()[column]
              : 0;
    }
    return Math.max(size, terms.size(corner));
  }

  /**
   * A weakly active unknown, at its bound with a row of zero, leaves the bound on one side of the
   * parameter if that row changes. This gives a direction in which all such unknowns move. Whatever
   * changes along it has different derivatives on the two sides.
   */
  private double[] leavingBounds(double[] direction) {
    double[] movement = new double[direction.length];
    if (IntStream.range(0, n).anyMatch(i -> isWeaklyHeld(i) && changes(i, direction))) {
      for (int i = 0; i < n; i++) {
        movement[i] =
            isWeaklyHeld(i)
                ? (2 + Math.sin(i + 1.0)) * sizes.variables()[i]
                : 0; // unequal, so that no effects cancel
      }
      moveFreeUnknowns(movement);
    }
    return movement;
  }

  private boolean isWeaklyHeld(int i) {
    return heldBy[i] >= 0 && Math.abs(values[i]) <= near * sizes.rows()[i];
  }

  private void moveFreeUnknowns(double[] direction) {
    lu.addNewtonStep(i -> rate(i, direction), direction);
  }

  /** What does not move adds nothing, even where its slope is infinite. */
  private double term(int k, double[] direction) {
    double movement = direction[model.jacobian.columns()[k]];
    return movement == 0 ? 0 : entry(k) * movement;
  }

  private double rate(int formula, double[] direction) {
    double sum = 0;
    for (int k = start(formula); k < start(formula + 1); k++) {
      sum += term(k, direction);
    }
    return sum;
  }

  private boolean changes(int formula, double[] direction) {
    double size = 0;
    for (int k = start(formula); k < start(formula + 1); k++) {
      size += Math.abs(term(k, direction));
    }
    return !Double.isFinite(size) || Math.abs(rate(formula, direction)) > CANCELLED * size;
  }

  private int start(int formula) {
    return model.jacobian.rowStart()[formula];
  }

  private double entry(int k) {
    return values[model.formulas + k];
  }
}
