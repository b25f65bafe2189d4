package dev.gapzero.batch;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.TermSizes;
import dev.gapzero.kernel.LinearMap;
import dev.gapzero.linalg.Magnitudes;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.verify.SolutionRule;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One instance of a family, linearised at a point, best at its solution. The lanes near it take
 * from it their scales, their predicted starts and the factors that they share. Threads may share
 * one.
 */
public final class ReferencePoint {
  /**
   * On a diagonal that the Jacobian lacks, relative to the sizes of the row and the variable. Steps
   * then contract by about this, and rounding errors grow by its inverse.
   */
  private static final double REGULARIZATION = 1e-5;

  /** The least magnitude of a variable, as a share of the size that it has from its rows. */
  private static final double LEAST_MAGNITUDE = 1e-3;

  private final ParametricProblem family;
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
      ParametricProblem family, double[] scenario, double[] point, boolean verified) {
    this.family = family;
    this.scenario = scenario.clone();
    problem = new Problem(family.box(), family.parametersOf(scenario));
    n = point.length;
    Structure lifted = Lifting.of(family.box());
    double[] extended = Lifting.extend(problem, point);
    pattern = SolutionRule.patternOf(lifted);
    slopes = new Interpreter(lifted.jacobianTape(), problem.parameters()).evaluate(extended);
    Arrays.setAll(slopes, k -> Double.isFinite(slopes[k]) ? slopes[k] : 0);
    x = verified ? RoundingZeros.cleared(problem, point, pattern, slopes) : point.clone();
    extended = Lifting.extend(problem, x);
    TermSizes rows = new TermSizes(family.box().mapTape(), problem.parameters());
    rows.evaluate(x);
    f = new double[n];
    double[] terms = new double[extended.length];
    for (int i = 0; i < n; i++) {
      f[i] = rows.value(i);
      terms[i] = Double.isFinite(f[i]) && rows.size(i) < Double.MAX_VALUE ? rows.size(i) : 0;
    }
    sizes = Magnitudes.of(pattern, slopes, terms, extended, new boolean[extended.length]);
    parameters =
        Arrays.copyOf(
            family.parameters(), family.parameters().length + ReferenceScale.values().length * n);
    for (int i = 0; i < n; i++) {
      setScales(i, terms[i], verified);
    }
    factors = verified && family.columns() > 0 ? factor() : null;
    predictor = predictor();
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

  /** From the residuals to the correction, whose rows follow them. They always lie the same. */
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
    return parameters[kind.parameter(family.parameters().length, n, i)];
  }

  private void setScales(int i, double terms, boolean verified) {
    double size = sizes.variables()[i];
    double stiffness = sizes.rows()[i] / size;
    double room = Math.min(size, (problem.upper()[i] - problem.lower()[i]) / 2);
    double inside =
        Math.min(Math.max(x[i] + room, problem.lower()[i] + room), problem.upper()[i] - room);
    for (ReferenceScale kind : ReferenceScale.values()) {
      parameters[kind.parameter(family.parameters().length, n, i)] =
          switch (kind) {
            case BASE -> verified ? x[i] : inside;
            case VARIABLE -> size;
            case MAGNITUDE -> x[i] == 0 ? size : Math.max(Math.abs(x[i]), LEAST_MAGNITUDE * size);
            case INVERSE_ROW -> 1 / sizes.rows()[i];
            case TERMS -> terms;
            case STIFFNESS -> stiffness;
            case REGULARIZATION -> REGULARIZATION * stiffness * monotoneSign(i);
            case VERIFIED -> verified ? 1 : 0;
          };
    }
  }

  /**
   * The sign that would make an equation part of a monotone problem, in which its couplings are
   * skew. Which of its sides the user wrote first then does not matter.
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
    int low = pattern.start(row);
    for (int high = pattern.start(row + 1); low < high; ) {
      int middle = (low + high) >>> 1;
      if (pattern.column(middle) < column) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < pattern.start(row + 1) && pattern.column(low) == column ? slopes[low] : 0;
  }

  /** The natural residual of an instance at the anchor's point, on the anchor's face. */
  private double residual(Problem instance, double row, int i) {
    double stiffness = scale(ReferenceScale.STIFFNESS, i);
    if (f[i] > stiffness * (x[i] - problem.pairLower()[i])) {
      return stiffness * (x[i] - instance.pairLower()[i]);
    }
    return isHeld(i) ? stiffness * (x[i] - instance.pairUpper()[i]) : row;
  }

  private boolean isHeld(int i) {
    double stiffness = scale(ReferenceScale.STIFFNESS, i);
    return f[i] > stiffness * (x[i] - problem.pairLower()[i])
        || f[i] < stiffness * (x[i] - problem.pairUpper()[i]);
  }

  /** Only an affine problem is regularised, for the reason that {@link NewtonIteration} gives. */
  private @Nullable SharedFactors factor() {
    double[] face = slopes.clone();
    double[] shift = new double[pattern.size()];
    double[] regularized = new double[pattern.size()];
    for (int i = 0; i < n; i++) {
      if (isHeld(i)) {
        Arrays.fill(face, pattern.start(i), pattern.start(i + 1), 0);
        shift[i] = scale(ReferenceScale.STIFFNESS, i);
      }
      regularized[i] =
          isHeld(i) || entry(i, i) != 0 ? shift[i] : scale(ReferenceScale.REGULARIZATION, i);
    }
    SharedFactors exact = SharedFactors.of(pattern, face, shift, n);
    return exact == null && SolutionRule.isAffine(family.box())
        ? SharedFactors.of(pattern, face, regularized, n)
        : exact;
  }

  /** The tangent of the solution's path, or a constant where there is none. */
  private LinearMap predictor() {
    int columns = family.columns();
    double[][] rates = new double[n][columns];
    if (factors != null) {
      for (int column = 0; column < columns; column++) {
        double[] response = response(column);
        for (int i = 0; i < n; i++) {
          rates[i][column] = -response[i];
        }
      }
      factors.solve(rates);
    }
    double[] weights = new double[n * (columns + 1)];
    for (int i = 0; i < n; i++) {
      weights[i * (columns + 1)] = x[i];
      for (int column = 0; column < columns; column++) {
        if (Double.isFinite(rates[i][column] * scenario[column])) {
          weights[i * (columns + 1) + 1 + column] = rates[i][column];
          weights[i * (columns + 1)] -= rates[i][column] * scenario[column];
        }
      }
    }
    return new LinearMap(List.of(LinearMap.Product.of(0, n, n, columns, weights)));
  }

  /**
   * The residual's slope in one column, by a difference that grows until rounding is small in it.
   */
  private double[] response(int column) {
    double[] slope = new double[n];
    double[] moved = scenario.clone();
    double change = scenario[column] == 0 ? 1e-30 : 1e-7 * Math.abs(scenario[column]);
    for (int tries = scenario[column] == 0 ? 16 : 1; tries > 0; tries--, change *= 1e3) {
      moved[column] = scenario[column] + change;
      Problem instance;
      try {
        instance = new Problem(family.box(), family.parametersOf(moved));
      } catch (InputException boundsCross) {
        return new double[n];
      }
      double[] rows = new Interpreter(family.box().mapTape(), instance.parameters()).evaluate(x);
      double largest = 0;
      for (int i = 0; i < n; i++) {
        double difference = residual(instance, rows[i], i) - residual(problem, f[i], i);
        slope[i] = difference / change;
        largest = Math.max(largest, Math.abs(difference) / sizes.rows()[i]);
      }
      if (largest > 1e-11) {
        return slope;
      }
    }
    return new double[n];
  }
}
