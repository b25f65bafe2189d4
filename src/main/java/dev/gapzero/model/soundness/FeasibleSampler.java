package dev.gapzero.model.soundness;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.linalg.SparsePolyhedron;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds feasible points of a {@link PlayerProblem} around a given x, with first derivatives and
 * sparse rows only. Its random numbers have a fixed seed.
 *
 * <p>Its points are values of the free variables in {@link TypicalUnits}, and so are its
 * constraints. Only the objective keeps the model's units.
 */
final class FeasibleSampler {
  /** A point, with the values of the subproblem's tape there. */
  record Probe(double[] point, double[] values) {
    double objective() {
      return values[0];
    }
  }

  /** A constraint holds if it is missed by no more than this share of its terms. */
  private static final double FEASIBLE = 1e-12;

  private static final int MOST_CORRECTIONS = 30;

  /** In a constraint's terms, a variable counts as at least this share of its typical size. */
  private static final double LEAST_SIZE = 1e-3;

  /** A range that is wider than so many typical sizes is sampled around the centre only. */
  private static final double WIDEST_RANGE = 1e12;

  /** The work of handling a point, besides evaluating it. */
  private static final double OVERHEAD = 200;

  private static final double OVERHEAD_OF_A_VARIABLE = 10;
  private static final int EVALUATIONS_OF_AN_ENCLOSURE = 5;

  /** A projection gets at most this share of all work, and the work of so many evaluations. */
  private static final double PROJECTION_SHARE = 0.1;

  private static final double PROJECTION_EVALUATIONS = 200;

  final PlayerProblem subproblem;
  final double[] centre;
  final double[] lower;
  final double[] upper;
  private final double[] inputs;
  private final double[] sizes;
  private final double[] formulaSizes;
  private final IntervalEvaluator enclosure;

  private final boolean[] isEquality;
  private final Interpreter interpreter;
  private final SplittableRandom random = new SplittableRandom(1);
  private final long projectionWork;
  private final Work work;
  private final double allowed;

  FeasibleSampler(Problem problem, PlayerProblem subproblem, double[] x, Work work) {
    this.subproblem = subproblem;
    this.work = work;
    allowed = work.left();
    LocalGraph local = subproblem.local();
    inputs = local.gather(x, problem.parameters());
    TypicalUnits units = subproblem.units(problem);
    sizes = units.variables.clone();
    for (int k = 0; k < sizes.length; k++) {
      if (sizes[k] > 0) {
        int i = local.unknown(k);
        double room = Math.min(sizes[k], problem.upper()[i] - problem.lower()[i]);
        double size = Math.max(room, Math.abs(inputs[k]));
        sizes[k] = size > 0 ? Math.scalb(1.0, Math.getExponent(size)) : sizes[k];
      }
    }
    formulaSizes = units.formulas;
    enclosure = new IntervalEvaluator(subproblem.intervals(), new double[0]);
    centre = new double[local.free()];
    Arrays.setAll(centre, k -> inputs[k] / sizes[k]);
    lower = new double[centre.length];
    upper = new double[centre.length];
    Arrays.setAll(lower, k -> problem.lower()[local.unknown(k)] / sizes[k]);
    Arrays.setAll(upper, k -> problem.upper()[local.unknown(k)] / sizes[k]);
    isEquality = new boolean[subproblem.constraints().length];
    for (int c = 0; c < isEquality.length; c++) {
      isEquality[c] =
          problem.structure().constraints().get(subproblem.constraints()[c]).isEquality();
    }
    interpreter = new Interpreter(subproblem.tape(), new double[0]);
    projectionWork =
        (long)
            Math.min(PROJECTION_SHARE * allowed, PROJECTION_EVALUATIONS * subproblem.tape().cost());
  }

  boolean hasHalfLeft() {
    return work.left() > allowed / 2 && work.mayContinue();
  }

  boolean mayContinue() {
    return work.mayContinue();
  }

  /**
   * Charges for so many evaluations of the tape, and the handling of a point that goes with each.
   */
  private void spend(int evaluations) {
    work.add(
        evaluations
            * (OVERHEAD + OVERHEAD_OF_A_VARIABLE * centre.length + subproblem.tape().cost()));
  }

  /** The values of all the local graph's variables at a point, in the model's units. */
  double[] withFixed(double[] point) {
    double[] all = inputs.clone();
    for (int k = 0; k < point.length; k++) {
      all[k] = point[k] * sizes[k];
    }
    return all;
  }

  /** Encloses the objective and the constraints on a box of points, for {@link #range}. */
  void enclose(double[] from, double[] to) {
    spend(EVALUATIONS_OF_AN_ENCLOSURE);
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
    spend(EVALUATIONS_OF_AN_ENCLOSURE);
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
    int[] start = subproblem.gradients().rowStart();
    int[] columns = subproblem.gradients().columns();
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
            kind < 3 && width < WIDEST_RANGE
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
    if (!(Vectors.isFinite(set.limits()) && Vectors.isFinite(target))) {
      return null;
    }
    work.add(isEquality.length == 0 ? 0 : (double) projectionWork);
    return set.project(target, new double[isEquality.length], projectionWork);
  }

  /** The tangents of the constraints. A row that is undefined has a limit that is not finite. */
  SparsePolyhedron linearize(Probe at) {
    int m = isEquality.length;
    int[] start = subproblem.gradients().rowStart();
    int[] columns = subproblem.gradients().columns();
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

  /** The objective's gradient. */
  double[] gradient(Probe at) {
    double[] gradient = new double[centre.length];
    for (int k = 0; k < subproblem.gradients().rowStart()[1]; k++) {
      gradient[subproblem.gradients().columns()[k]] = at.values[1 + isEquality.length + k];
    }
    return gradient;
  }

  /** The first constraint that is undefined, or missed by over a share of its terms; else -1. */
  int brokenConstraint(Probe at, double share) {
    int[] start = subproblem.gradients().rowStart();
    for (int c = 0; c < isEquality.length; c++) {
      double terms = 0;
      for (int k = start[1 + c]; k < start[2 + c]; k++) {
        double slope = at.values[1 + isEquality.length + k];
        double size = Math.abs(at.point[subproblem.gradients().columns()[k]]) + LEAST_SIZE;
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
