package dev.gapzero.batch;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.TermSizes;
import dev.gapzero.kernel.LinearMap;
import dev.gapzero.linalg.Magnitudes;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One instance of a parametric problem, linearised at its solution or, failing that, at its start.
 * The lanes of nearby scenarios take their scales, their predicted starts and their shared factors
 * from it. Threads may share one.
 */
public final class ReferencePoint {
  /**
   * On a diagonal that the Jacobian lacks, relative to the sizes of the row and the variable. Steps
   * then contract by about this, and rounding errors grow by its inverse.
   */
  private static final double REGULARIZATION = 1e-5;

  /** The least magnitude of a variable, as a share of the size that it has from its rows. */
  private static final double LEAST_MAGNITUDE = 1e-3;

  private final ParametricProblem parametric;
  private final double[] scenario;
  private final Problem problem;
  private final double[] x;
  private final int n;
  private final Pattern pattern;
  private final double[] slopes;
  private final Magnitudes sizes;
  private final double[] f;
  private final double[] parameters;
  private final @Nullable SharedFactors factors;
  private final LinearMap predictor;
  private @Nullable LinearMap solve;

  /**
   * Throws an {@link InputException} if the scenario states no problem.
   *
   * @param verified whether the verifier has accepted the point
   */
  public ReferencePoint(
      ParametricProblem parametric, double[] scenario, double[] point, boolean verified) {
    this.parametric = parametric;
    this.scenario = scenario.clone();
    problem = new Problem(parametric.box(), parametric.parametersOf(scenario));
    n = point.length;
    Structure lifted = Lifting.of(parametric.box());
    double[] extended = Lifting.extend(problem, point);
    pattern = lifted.pattern();
    slopes = new Interpreter(lifted.jacobianTape(), problem.parameters()).evaluate(extended);
    Vectors.zeroNonFinite(slopes);
    x = verified ? RoundingZeros.cleared(problem, point, pattern, slopes) : point.clone();
    extended = Lifting.extend(problem, x);
    TermSizes rows = problem.termSizes();
    rows.evaluate(x);
    f = new double[n];
    double[] terms = new double[extended.length];
    for (int i = 0; i < n; i++) {
      f[i] = rows.value(i);
      terms[i] = Double.isFinite(f[i]) && rows.size(i) < Double.MAX_VALUE ? rows.size(i) : 0;
    }
    sizes = Magnitudes.of(pattern, slopes, terms, extended);
    parameters =
        Arrays.copyOf(
            parametric.parameters(),
            parametric.parameters().length + ReferenceScale.values().length * n);
    for (int i = 0; i < n; i++) {
      setScales(i, terms[i], verified);
    }
    factors = verified && parametric.columns() > 0 ? factor() : null;
    predictor = new TangentPredictor(scenario, this::residuals, sizes.rows()).map(x, factors);
  }

  public double[] point() {
    return x.clone();
  }

  public double[] scenario() {
    return scenario.clone();
  }

  public boolean isVerified() {
    return scale(ReferenceScale.VERIFIED, 0) == 1;
  }

  /** Whether lanes can share its Jacobian: it is a solution, at which that is regular. */
  public boolean hasFactors() {
    return factors != null;
  }

  /** The model's parameters, and then each {@link ReferenceScale}. */
  double[] parameters() {
    return parameters;
  }

  /** From the scenario's rows to those of the unknowns. */
  LinearMap prediction() {
    return predictor;
  }

  /**
   * From the residuals to the correction, whose rows follow them. The first row must be the same in
   * every call.
   */
  synchronized LinearMap solve(int firstRow) {
    if (solve != null) {
      return solve;
    }
    double[] weights = new double[n];
    Arrays.setAll(weights, j -> -1 / scale(ReferenceScale.MAGNITUDE, j));
    solve = Objects.requireNonNull(factors).asMap(firstRow, weights);
    return solve;
  }

  private double scale(ReferenceScale kind, int i) {
    return parameters[kind.parameter(parametric.parameters().length, n, i)];
  }

  private void setScales(int i, double terms, boolean verified) {
    double size = sizes.variables()[i];
    double distanceWeight = sizes.rows()[i] / size;
    double room = Math.min(size, (problem.upper()[i] - problem.lower()[i]) / 2);
    double inside =
        Math.min(Math.max(x[i] + room, problem.lower()[i] + room), problem.upper()[i] - room);
    for (ReferenceScale kind : ReferenceScale.values()) {
      parameters[kind.parameter(parametric.parameters().length, n, i)] =
          switch (kind) {
            case BASE -> verified ? x[i] : inside;
            case VARIABLE -> size;
            case MAGNITUDE -> x[i] == 0 ? size : Math.max(Math.abs(x[i]), LEAST_MAGNITUDE * size);
            case INVERSE_ROW -> 1 / sizes.rows()[i];
            case TERMS -> terms;
            case DISTANCE_WEIGHT -> distanceWeight;
            case REGULARIZATION -> REGULARIZATION * distanceWeight * monotoneSign(i);
            case VERIFIED -> verified ? 1 : 0;
          };
    }
  }

  /**
   * The sign that would make an equation part of a monotone problem, in which its couplings are
   * skew. This makes the regularisation independent of the order of the equation's sides.
   */
  private double monotoneSign(int i) {
    if (isPaired(i)) {
      return 1;
    }
    double symmetry = 0;
    for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
      int j = pattern.column(k);
      if (j < n && j != i) {
        double orientation = isPaired(j) ? 1 : Math.signum(entry(j, j));
        symmetry += orientation * Math.signum(slopes[k]) * Math.signum(entry(j, i));
      }
    }
    return symmetry > 0 ? -1 : 1;
  }

  private boolean isPaired(int i) {
    return Double.isFinite(problem.pairLower()[i]) || Double.isFinite(problem.pairUpper()[i]);
  }

  private double entry(int row, int column) {
    return pattern.value(row, column, slopes);
  }

  /**
   * The natural residual of another scenario at this point, on this point's active face. Null if
   * the scenario's bounds cross.
   */
  private double @Nullable [] residuals(double[] other) {
    Problem instance;
    try {
      instance = new Problem(parametric.box(), parametric.parametersOf(other));
    } catch (InputException boundsCross) {
      return null;
    }
    double[] rows = instance.mapInterpreter().evaluate(x);
    for (int i = 0; i < n; i++) {
      if (isHeld(i)) {
        double[] bounds = isHeldBelow(i) ? instance.pairLower() : instance.pairUpper();
        rows[i] = scale(ReferenceScale.DISTANCE_WEIGHT, i) * (x[i] - bounds[i]);
      }
    }
    return rows;
  }

  private boolean isHeldBelow(int i) {
    return f[i] > scale(ReferenceScale.DISTANCE_WEIGHT, i) * (x[i] - problem.pairLower()[i]);
  }

  private boolean isHeld(int i) {
    return isHeldBelow(i)
        || f[i] < scale(ReferenceScale.DISTANCE_WEIGHT, i) * (x[i] - problem.pairUpper()[i]);
  }

  /**
   * The matrix of {@link dev.gapzero.linalg.Lu#addNewtonStep}, but with a diagonal row for each
   * held variable, since other lanes may hold others. Only an affine problem is regularised, for
   * the reason that {@link NewtonIteration} gives.
   */
  private @Nullable SharedFactors factor() {
    double[] face = slopes.clone();
    double[] shift = new double[pattern.size()];
    double[] regularized = new double[pattern.size()];
    for (int i = 0; i < n; i++) {
      if (isHeld(i)) {
        Arrays.fill(face, pattern.start(i), pattern.start(i + 1), 0);
        shift[i] = scale(ReferenceScale.DISTANCE_WEIGHT, i);
      }
      regularized[i] =
          isHeld(i) || entry(i, i) != 0 ? shift[i] : scale(ReferenceScale.REGULARIZATION, i);
    }
    SharedFactors exact = SharedFactors.of(pattern, face, shift, n);
    return exact == null && parametric.box().isAffine()
        ? SharedFactors.of(pattern, face, regularized, n)
        : exact;
  }
}
