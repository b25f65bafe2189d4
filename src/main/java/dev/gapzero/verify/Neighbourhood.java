package dev.gapzero.verify;

import static dev.gapzero.verify.Tolerance.ROUNDING;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;

/** Evaluates a face's rows at trial points around a singular point, the centre. */
final class Neighbourhood {
  /** A backward error from this on is well above rounding. */
  static final double LEAST_VISIBLE = 1e-7;

  /** Smaller residuals leave Newton's method no room before they underflow. */
  static final double LEAST_RESIDUAL = 1e-280;

  /** An exit's backward error is at most this many times the least visible one. */
  private static final double WINDOW = 100;

  private static final int BISECTIONS = 70;

  /** Bisection shortens a distance by this factor while no shorter one is known. */
  private static final double FIRST_CUT = 1e-4;

  /** Steps lead back if each leaves this share of the residual, down to this backward error. */
  private static final double CONTRACTION = 0.1;

  private static final double RETURNED = 1e3 * ROUNDING;

  /** Errors, or lengths, within this factor of each other count as alike. */
  private static final double ALIKE = 4;

  /** The distances at which a continuum is looked for, in the sizes of the variables. */
  private static final double LONG_MOVE = 1e-3;

  private static final double SHORT_MOVE = 1e-5;

  /** A move shows a double root's curvature if it is this many times the root of the error. */
  private static final double CURVED_MOVE = 100;

  final Residuals centre;

  /** The last trial point. */
  final Residuals probe;

  final ActiveFace face;
  final RowShapes shapes;
  private final Problem box;
  private final int n;

  /** The face must have regularised factors at the centre. */
  Neighbourhood(Residuals centre, ActiveFace face) {
    this.centre = centre;
    this.face = face;
    probe = centre.sibling();
    box = centre.box;
    n = box.size();
    shapes = RowShapes.of(box.structure());
  }

  /** A direction of random entries that points away from the bounds. */
  double[] randomDirection() {
    SplittableRandom random = new SplittableRandom(n);
    double[] direction = new double[n];
    for (int j = 0; j < n; j++) {
      boolean up =
          centre.x[j] == box.lower()[j] || (centre.x[j] != box.upper()[j] && random.nextBoolean());
      double size = face.counts(j) ? face.variableSize(j) : 0;
      direction[j] = size * random.nextDouble(0.5, 1) * (up ? 1 : -1);
    }
    return direction;
  }

  /** Whether other solutions lie a short way along a direction, within the bounds. */
  boolean isOnContinuum(double[] flat, double tolerance) {
    double least = Math.max(SHORT_MOVE, CURVED_MOVE * Math.sqrt(centre.backwardError()));
    double most = Math.max(least, LONG_MOVE);
    for (double distance : new double[] {most, -most, least, -least}) {
      if (leadsBack(box.clamp(Vectors.along(centre.x, distance, flat)))
          && probe.backwardError() <= tolerance) {
        double[] moved = new double[n];
        Arrays.setAll(moved, j -> face.counts(j) ? probe.x[j] - centre.x[j] : 0);
        if (face.length(moved) > Math.abs(distance) * face.length(flat) / 2) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * The point at which a path from the centre first shows a backward error well above rounding.
   *
   * @param distances those to try, in ascending order, before bisecting
   */
  Optional<double[]> exit(DoubleFunction<double[]> path, double[] distances) {
    double near = 0;
    double far = Double.NaN;
    Optional<double[]> beyond = Optional.empty();
    for (int k = 0; k < distances.length + (Double.isNaN(far) ? 0 : BISECTIONS); k++) {
      double t = Double.isNaN(far) ? distances[k] : between(near, far);
      double[] x = path.apply(t);
      double error = errorAt(x);
      if (error < LEAST_VISIBLE) {
        near = t;
      } else if (error <= WINDOW * LEAST_VISIBLE) {
        return Optional.of(x);
      } else {
        far = t;
        beyond = Double.isNaN(error) ? beyond : Optional.of(x);
      }
    }
    // The residual jumps. Java code does that where it underflows; a formula is truly flat.
    return shapes.hasCalls() ? beyond : Optional.empty();
  }

  private static double between(double near, double far) {
    return near == 0
        ? far * FIRST_CUT
        : far > ALIKE * near ? Math.sqrt(near * far) : (near + far) / 2;
  }

  /** Whether the centre's factors bring a point back to rounding level in a few steps. */
  boolean leadsBack(double[] start) {
    double longest = ALIKE * face.length(Vectors.difference(start, centre.x));
    double last = Double.POSITIVE_INFINITY;
    for (double[] x = start; moveTo(x) && norm() < CONTRACTION * last; ) {
      if (error(0) <= Math.max(RETURNED, ALIKE * centre.backwardError())) {
        return true;
      }
      last = norm();
      double[] step = face.correction(probe.f);
      if (face.length(step) > longest) {
        return false;
      }
      x = Vectors.along(probe.x, 1, step);
    }
    return false;
  }

  /** Formulas are evaluated beyond the bounds too, but Java code may not expect that. */
  boolean moveTo(double[] x) {
    System.arraycopy(shapes.hasCalls() ? box.clamp(x) : x, 0, probe.x, 0, n);
    face.chargeEvaluation();
    return probe.evaluateWidely();
  }

  /** Moves to a point and gives its backward error, or NaN if a row is undefined. */
  double errorAt(double[] x) {
    return moveTo(x) ? error(LEAST_RESIDUAL) : Double.NaN;
  }

  /** The probe's backward error on the face, among the rows whose values are above some least. */
  double error(double least) {
    double largest = 0;
    for (int i = 0; i < n; i++) {
      if (face.countsRow(i) && mayHaveFaded(i) && Math.abs(probe.f[i]) > least) {
        largest = Math.max(largest, Math.abs(probe.f[i]) / probe.size[i]);
      }
    }
    return largest;
  }

  /** The norm of the probe's rows, in the face's sizes. */
  double norm() {
    double[] f = new double[n];
    Arrays.setAll(f, i -> mayHaveFaded(i) ? probe.f[i] : 0);
    return face.norm(f);
  }

  /** A formula whose terms are all exactly zero at the centre holds exactly there. */
  private boolean mayHaveFaded(int row) {
    return shapes.hasCalls() || centre.size[row] > 0;
  }
}
