package dev.gapzero.model.soundness;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.linalg.SparsePolyhedron;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds feasible points of a {@link PlayerProblem} around a given x, with first derivatives and
 * sparse rows only. The same question gets the same answer.
 *
 * <p>Its points are values of the free variables in {@link TypicalUnits}, and so are its
 * constraints. Only the objective keeps the model's units.
 */
final class FeasibleSampler {
  /** A point, with the values of the choice's tape there. */
  record Probe(double[] point, double[] values) {
    double objective() {
      return values[0];
    }
  }

  /** A constraint holds if it is missed by no more than this share of its terms. */
  private static final double FEASIBLE = 1e-12;

  private static final int MOST_CORRECTIONS = 30;
  private static final int OVERHEAD = 200;

  final PlayerProblem choice;
  final double[] centre;
  final double[] lower;
  final double[] upper;
  private final double[] inputs;
  private final double[] sizes;
  private final double[] formulaSizes;
  private final IntervalEvaluator enclosure;
  private final BooleanSupplier hasTime;
  private final boolean[] isEquality;
  private final Interpreter interpreter;
  private final SplittableRandom random = new SplittableRandom(1);
  private final long projectionWork;
  private final long allowed;
  private long work;

  FeasibleSampler(Problem problem, PlayerProblem choice, double[] x, Allowance allowance) {
    this.choice = choice;
    work = allowance.work();
    hasTime = allowance.hasTime();
    allowed = work;
    LocalGraph fragment = choice.fragment();
    inputs = fragment.gather(x, problem.parameters());
    TypicalUnits units = choice.units(problem);
    sizes = units.variables.clone();
    for (int k = 0; k < sizes.length; k++) {
      if (sizes[k] > 0) {
        int i = fragment.unknown(k);
        double room = Math.min(sizes[k], problem.upper()[i] - problem.lower()[i]);
        double size = Math.max(room, Math.abs(inputs[k]));
        sizes[k] = size > 0 ? Math.scalb(1.0, Math.getExponent(size)) : sizes[k];
      }
    }
    formulaSizes = units.formulas;
    enclosure = new IntervalEvaluator(choice.intervals(), new double[0]);
    centre = new double[fragment.free()];
    Arrays.setAll(centre, k -> inputs[k] / sizes[k]);
    lower = new double[centre.length];
    upper = new double[centre.length];
    Arrays.setAll(lower, k -> problem.lower()[fragment.unknown(k)] / sizes[k]);
    Arrays.setAll(upper, k -> problem.upper()[fragment.unknown(k)] / sizes[k]);
    isEquality = new boolean[choice.constraints().length];
    for (int c = 0; c < isEquality.length; c++) {
      isEquality[c] = problem.structure().constraints().get(choice.constraints()[c]).isEquality();
    }
    interpreter = new Interpreter(choice.tape(), new double[0]);
    projectionWork = Math.min(work / 10, 200L * choice.tape().cost());
  }

  boolean hasHalfLeft() {
    return work > allowed / 2 && hasTime.getAsBoolean();
  }

  boolean mayContinue() {
    return work > 0 && hasTime.getAsBoolean();
  }

  /**
   * Charges for so many evaluations of the tape, and the handling of a point that goes with each.
   */
  void spend(int evaluations) {
    work -= evaluations * (OVERHEAD + 10L * centre.length + choice.tape().cost());
  }

  /** The values of all the fragment's variables at a point, in the model's units. */
  double[] withFixed(double[] point) {
    double[] all = inputs.clone();
    for (int k = 0; k < point.length; k++) {
      all[k] = point[k] * sizes[k];
    }
    return all;
  }

  /** Encloses the objective and the constraints on a box of points, for {@link #range}. */
  void enclose(double[] from, double[] to) {
    spend(5);
    enclosure.evaluate(withFixed(from), withFixed(to));
  }

  /** The objective's range where all unknowns, fixed ones too, are uncertain by a share. */
  Interval objectiveAround(double[] point, double share) {
    double[] from = withFixed(point);
    double[] to = from.clone();
    for (int k = 0; k < from.length; k++) {
      double radius = sizes[k] == 0 ? 0 : share * Math.max(sizes[k], Math.abs(from[k]));
      boolean isFree = k < point.length;
      from[k] = isFree ? Math.max(from[k] - radius, lower[k] * sizes[k]) : from[k] - radius;
      to[k] = isFree ? Math.min(to[k] + radius, upper[k] * sizes[k]) : to[k] + radius;
    }
    spend(5);
    enclosure.evaluate(from, to);
    return range(0);
  }

  double objectiveSize() {
    return formulaSizes[0];
  }

  /** The last enclosure of a formula: 0 is the objective, and the constraints follow. */
  Interval range(int formula) {
    Interval range = enclosure.range(formula);
    return formula == 0 ? range : range.times(1 / formulaSizes[formula]);
  }

  Probe probe(double[] point) {
    spend(1);
    double[] values = interpreter.evaluate(withFixed(point));
    int[] start = choice.gradients().rowStart();
    int[] columns = choice.gradients().columns();
    for (int row = 0; row < formulaSizes.length; row++) {
      double weight = row == 0 ? 1 : 1 / formulaSizes[row];
      values[row] *= weight;
      for (int k = start[row]; k < start[row + 1]; k++) {
        values[formulaSizes.length + k] *= weight * sizes[columns[k]];
      }
    }
    return new Probe(point, values);
  }

  /** A random point within the bounds: near or far, off x in one variable or in all. */
  double[] sample() {
    double[] point = centre.clone();
    int only = point.length > 0 && random.nextInt(3) == 0 ? random.nextInt(point.length) : -1;
    int kind = random.nextInt(4);
    double scale = Math.pow(10, random.nextDouble(-3, 2));
    for (int k = 0; k < point.length; k++) {
      if (only < 0 || k == only) {
        double share = kind == 0 ? random.nextInt(2) : random.nextDouble();
        double width = upper[k] - lower[k];
        point[k] =
            kind < 3 && width < 1e12
                ? lower[k] + share * width
                : centre[k] + (2 * share - 1) * scale;
        point[k] = Math.max(lower[k], Math.min(upper[k], point[k]));
      }
    }
    return point;
  }

  /** A feasible point near the given one, by Gauss–Newton steps; null if they find none. */
  @Nullable Probe restore(double[] point) {
    Probe probe = probe(point);
    for (int step = 0; brokenConstraint(probe, FEASIBLE) >= 0; step++) {
      double[] next = step < MOST_CORRECTIONS && mayContinue() ? project(probe, probe.point) : null;
      if (next == null) {
        return null;
      }
      probe = probe(next);
    }
    return probe;
  }

  /** The point nearest a target with the constraints linearised at a probe; null if none. */
  double @Nullable [] project(Probe at, double[] target) {
    SparsePolyhedron set = linearize(at);
    if (!Double.isFinite(Vectors.largest(set.limits()) + Vectors.largest(target))) {
      return null;
    }
    work -= isEquality.length == 0 ? 0 : projectionWork;
    return set.project(target, new double[isEquality.length], projectionWork);
  }

  /** The tangents of the constraints. A row that is undefined has a limit that is not finite. */
  SparsePolyhedron linearize(Probe at) {
    int m = isEquality.length;
    int[] start = choice.gradients().rowStart();
    int[] columns = choice.gradients().columns();
    double[] limits = new double[m];
    for (int c = 0; c < m; c++) {
      limits[c] = -at.values[1 + c];
      for (int k = start[1 + c]; k < start[2 + c]; k++) {
        limits[c] += at.values[1 + m + k] * at.point[columns[k]];
      }
    }
    double[] entries = Arrays.copyOfRange(at.values, 1 + m, at.values.length);
    return new SparsePolyhedron(
        lower, upper, Arrays.copyOfRange(start, 1, m + 2), columns, entries, limits, isEquality);
  }

  /** The objective's. */
  double[] gradient(Probe at) {
    double[] gradient = new double[centre.length];
    for (int k = 0; k < choice.gradients().rowStart()[1]; k++) {
      gradient[choice.gradients().columns()[k]] = at.values[1 + isEquality.length + k];
    }
    return gradient;
  }

  /** The first constraint that is undefined, or missed by over a share of its terms; else -1. */
  int brokenConstraint(Probe at, double share) {
    int[] start = choice.gradients().rowStart();
    for (int c = 0; c < isEquality.length; c++) {
      double terms = 0;
      for (int k = start[1 + c]; k < start[2 + c]; k++) {
        double slope = at.values[1 + isEquality.length + k];
        double size = Math.abs(at.point[choice.gradients().columns()[k]]) + 1e-3;
        terms += Double.isFinite(slope) ? Math.abs(slope) * size : 0;
      }
      double value = at.values[1 + c];
      if (!((isEquality[c] ? Math.abs(value) : value) <= share * terms)) {
        return c;
      }
    }
    return -1;
  }
}
