package dev.gapzero.verify;

import static dev.gapzero.verify.Residuals.NONE;
import static dev.gapzero.verify.Tolerance.ROUNDING;

import dev.gapzero.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Tells a singular root from a point where the residual has only sunk below rounding, as that of
 * tanh x = 1 has at 20.
 *
 * <p>At the point itself the two look alike. So the test moves away, along directions in which the
 * rows do not respond, until the residual is well above rounding, and runs Newton's method from
 * there. To a multiple root, a continuum or a truly flat row the steps converge. Where there is no
 * root they keep their length while the residual falls, or the residual stays.
 */
final class DivergenceTest {
  /** A random direction has no null component if that is shorter than this, in relative terms. */
  static final double LEAST_NULL_COMPONENT = 1e-3;

  /** A point with a larger backward error is inexact: rounding alone does not explain it. */
  static final double INEXACT = 4 * ROUNDING;

  /** The distances tried along a direction, in the sizes of the variables. */
  private static final double[] DISTANCES = {1e-6, 1e-3, 1, 1e3, 1e9, 1e30, 1e100};

  /** The same along the path towards the origin, as natural logarithms of the shrinkage. */
  private static final double[] SHRINKAGES = {1e-3, 1, 8, 32, 128, 690};

  /** A point is far out if it can shrink by this factor before its backward error is large. */
  private static final double FAR = 100;

  private static final double LARGE = 1e-2;

  /** The powers of that factor by which a far point is shrunk. */
  private static final double[] FAR_POWERS = {1, 2, 3, 4, 6, 8, 12, 20, 35, 60, 100};

  /** One backward error clearly exceeds another if it is this many times as large. */
  private static final double MARGIN = 10;

  /** The range of the rates at which variables may shrink. A lower rate counts as zero. */
  private static final double LEAST_EXPONENT = 1e-6;

  private static final double MOST_EXPONENT = 8;

  private static final int MOST_STEPS = 60;

  /** Newton's method ends at this backward error. */
  private static final double SETTLED = 30 * ROUNDING;

  /**
   * A step is fast if it leaves less than this share of the residual, and stalls above the next.
   */
  private static final double FAST = 0.1;

  private static final double STALLED = 0.9;
  private static final int MOST_STALLS = 2;

  /** Steps that converge fall below this share of the first; so they do up to multiplicity 12. */
  private static final double CONVERGED = 0.25;

  private static final int LEAST_SLOW_STEPS = 5;

  private final Neighbourhood around;
  private final ActiveFace face;
  private final Residuals centre;
  private final Residuals probe;
  private final int n;

  DivergenceTest(Neighbourhood around) {
    this.around = around;
    face = around.face;
    centre = around.centre;
    probe = around.probe;
    n = centre.x.length;
  }

  /** The unknown that runs off, or {@link Residuals#NONE}. It replaces the face's factors. */
  int divergingUnknown(double tolerance) {
    List<double[]> exits = new ArrayList<>();
    if (around.shapes.mayLevelOff()) {
      double[] random = around.randomDirection();
      for (double[] direction : List.of(face.nullComponent(random), random)) {
        if (face.length(direction) > LEAST_NULL_COMPONENT) {
          around.exit(t -> Vectors.along(centre.x, t, direction), DISTANCES).ifPresent(exits::add);
          around.exit(t -> Vectors.along(centre.x, -t, direction), DISTANCES).ifPresent(exits::add);
        }
      }
      if (centre.backwardError() > INEXACT) {
        // A residual that Newton's steps could not remove may fade along a curve such as xy = 1,
        // which a straight line soon leaves. In logarithms it is straight.
        double[] rates = rates(face.nullComponent(random));
        around.exit(t -> shrunk(rates, t), SHRINKAGES).ifPresent(exits::add);
        around.exit(t -> shrunk(rates, -t), SHRINKAGES).ifPresent(exits::add);
      }
    }
    // Far from the origin, rounding hides that rows contradict each other, as x = y and x = y + 1
    // do. So they are also tried nearer to it, where the model's constants count.
    double[] exponents = shrinkingExponents();
    boolean canShrink = Vectors.largest(exponents) > 0;
    boolean isFar =
        canShrink && around.moveTo(shrunkByPower(exponents, 1)) && around.error(0) < LARGE;
    if (isFar) {
      around.exit(t -> shrunk(exponents, t), SHRINKAGES).ifPresent(exits::add);
    }
    // This needs the centre's factors, which the steps from the exits replace.
    exits.removeIf(around::leadsBack);
    // Beside a kink, Newton's method may stall although there is a root.
    boolean hasKinks = around.shapes.hasKinks();
    for (double[] exit : exits) {
      if (divergesFrom(exit, hasKinks ? Double.POSITIVE_INFINITY : tolerance, LARGE)) {
        return mostChanged(exit);
      }
    }
    boolean isInexact = centre.backwardError() > INEXACT && !hasKinks;
    return isFar || (isInexact && canShrink) ? divergingNearerOrigin(exponents) : NONE;
  }

  /** Tries Newton's method ever nearer to the origin, until the model's constants dominate. */
  private int divergingNearerOrigin(double[] exponents) {
    double allowed = MARGIN * Math.max(centre.backwardError(), MARGIN * ROUNDING);
    double error = 0;
    for (int k = 0; k < FAR_POWERS.length && error < MARGIN * LARGE; k++) {
      double[] x = shrunkByPower(exponents, FAR_POWERS[k]);
      error = around.errorAt(x);
      // A contradiction that was hidden at the centre grows with the shrinkage, or its square.
      double hidden = Math.min(LARGE, MARGIN * allowed * Math.pow(FAR, 2 * FAR_POWERS[k]));
      if (error > allowed && divergesFrom(x, allowed, hidden)) {
        return mostChanged(x);
      }
    }
    if (!(error >= MARGIN * LARGE && around.error(0) <= SETTLED)) {
      return NONE;
    }
    // Newton's method has reached a nearer point, where less is absorbed and what is shows clearly.
    face.chargeEvaluation();
    boolean fails =
        probe.evaluate()
            && face.factorRegularizedAt(probe, PseudoInverse.CUTOFF)
            && AbsorptionTest.failingRow(probe, face) != NONE;
    return fails ? mostChanged(probe.x) : NONE;
  }

  /**
   * A direction as relative rates of change, of which the largest is one. Variables at zero stay
   * there.
   */
  private double[] rates(double[] direction) {
    double[] rates = new double[n];
    Arrays.setAll(rates, j -> centre.x[j] != 0 && face.counts(j) ? direction[j] / centre.x[j] : 0);
    double largest = Vectors.largest(rates);
    return largest > 0 ? Vectors.times(1 / largest, rates) : rates;
  }

  /** How fast each variable can shrink, on a logarithmic scale, while the rows hold. */
  private double[] shrinkingExponents() {
    double[] part = face.nullComponent(centre.x);
    double[] exponents = new double[n];
    for (int j = 0; j < n; j++) {
      double x = centre.x[j];
      if (x != 0 && face.counts(j)) {
        boolean isInvisible = face.variableSize(j) * Neighbourhood.LEAST_VISIBLE > Math.abs(x);
        exponents[j] = isInvisible ? 1 : Math.abs(part[j] / x) < LEAST_EXPONENT ? 0 : part[j] / x;
      }
    }
    // A higher rate belongs to a small variable on a continuum of large ones. Following it would
    // not lead towards the origin.
    return Vectors.largest(exponents) <= MOST_EXPONENT ? exponents : new double[n];
  }

  /** The point at which the fastest variable has shrunk by a power of {@link #FAR}. */
  private double[] shrunkByPower(double[] exponents, double power) {
    return shrunk(exponents, power * Math.log(FAR) / Vectors.largest(exponents));
  }

  private double[] shrunk(double[] exponents, double t) {
    double[] x = new double[n];
    Arrays.setAll(x, j -> centre.x[j] * Math.exp(-t * exponents[j]));
    return x;
  }

  /**
   * Whether Newton's steps from a point keep their length, or stall between two backward errors.
   * They are Levenberg and Marquardt's, damped by the residual. Those converge fast to a continuum
   * (Yamashita and Fukushima, 2001), and ignore singular values that the residual itself causes.
   */
  private boolean divergesFrom(double[] start, double leastStall, double mostStall) {
    double[] x = start;
    double[] sizes = new double[n];
    double firstSlowLength = 0;
    int slowSteps = 0;
    int stalls = 0;
    double reached = 0;
    double lastNorm = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_STEPS && around.moveTo(x); k++) {
      double error = around.error(Double.MIN_NORMAL);
      double contraction = k == 0 ? 0 : around.norm() / lastNorm;
      boolean hasStalled = contraction > STALLED;
      reached = hasStalled ? reached : error;
      if (reached <= SETTLED) {
        break;
      }
      if (hasStalled && ++stalls > MOST_STALLS) {
        // The rows contradict each other. If they did not at the centre, rounding hid it there.
        return reached > leastStall && reached < mostStall && !around.shapes.hasCalls();
      }
      if (!face.factorRegularizedAt(probe, Math.min(MARGIN * error, PseudoInverse.MOST_CUTOFF))) {
        return false;
      }
      double[] step = face.correction(probe.f);
      lastNorm = around.norm();
      if (contraction < FAST) {
        // A regular part of the residual is gone, so the comparison of lengths starts again.
        Arrays.setAll(sizes, face::variableSize);
        firstSlowLength = Vectors.largestRelative(step, sizes);
        slowSteps = 0;
      } else if (!hasStalled
          && slowSteps > 1
          && Vectors.largestRelative(step, sizes) <= CONVERGED * firstSlowLength) {
        return false;
      }
      slowSteps += hasStalled ? 0 : 1;
      x = Vectors.along(probe.x, 1, step);
    }
    return slowSteps >= LEAST_SLOW_STEPS;
  }

  /** The unknown that differs most, in relative terms, between the centre and a point. */
  private int mostChanged(double[] x) {
    int unknown = 0;
    double most = -1;
    for (int j = 0; j < n; j++) {
      double change = Math.abs(x[j] - centre.x[j]);
      double share = change == 0 ? 0 : change / Math.max(Math.abs(x[j]), Math.abs(centre.x[j]));
      if (share > most) {
        most = share;
        unknown = j;
      }
    }
    return unknown;
  }
}
