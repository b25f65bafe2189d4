package dev.gapzero.method.enumeration.local;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.linalg.Lu;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.enumeration.conditions.Cuts;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Findings.Region;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a solution within a box, and tells whether others lie next to it. It proves nothing.
 *
 * <p>Its steps are the shortest that zero the linearised natural residual, so on a continuum it
 * goes to a nearby point instead of failing, as the active-set step of the other Newton methods
 * would. Its rows are few and dense, so it factors J Jᵀ, which is half the size of the matrix in
 * {@link dev.gapzero.linalg.LeastSquares}. It needs no {@link dev.gapzero.solve.Run}, so each
 * thread can have its own.
 */
public final class MinimumNormNewton {
  private static final int MOST_STEPS = 80;
  private static final double DAMPING = 1e-13;
  private static final double STRONG_DAMPING = 1e-2;

  /** A relative step this short has converged. */
  private static final double SETTLED = 1e-9;

  private static final double SMALL_RESIDUAL = 1e-9;

  /** The relative lengths of the steps away from a solution. */
  private static final double PERTURBATION = 1e-2;

  private static final double SHORT_PERTURBATION = 3e-6;

  /** The signs of a step in the even and in the odd unknowns. */
  private static final int[][] SIGNS = {{1, 1}, {1, -1}, {-1, -1}, {-1, 1}};

  /** Where descent ends after a step away from a solution. */
  private enum Convergence {
    BACK,
    ELSEWHERE,
    NOWHERE
  }

  private final Problem box;
  private final Jacobian pattern;
  private final Interpreter map;
  private final Interpreter jacobian;
  private final Lu lu;
  private final double[] f;
  private final double[] slopes;
  private final double[][] rows;
  private final double[] gram;
  private final double[] residual;
  private long work;

  public MinimumNormNewton(Problem box) {
    this.box = box;
    int n = box.size();
    pattern = box.structure().jacobian();
    map = new Interpreter(box.structure().mapTape(), box.parameters());
    jacobian = new Interpreter(box.structure().jacobianTape(), box.parameters());
    lu = Lu.of(Pattern.dense(n));
    f = new double[n];
    slopes = new double[pattern.columns().length];
    rows = new double[n][n];
    gram = new double[n * n];
    residual = new double[n];
  }

  public long work() {
    return work;
  }

  /**
   * A solution that is reached from within a box without leaving it, or null.
   *
   * @param thorough whether to try damped steps too
   */
  public @Nullable Approximation find(Region region, boolean thorough) {
    Approximation approximation = find(region, DAMPING);
    return approximation == null && thorough ? find(region, STRONG_DAMPING) : approximation;
  }

  private @Nullable Approximation find(Region region, double damping) {
    double[] x = new double[f.length];
    Arrays.setAll(x, j -> Cuts.at(Regions.side(region, j), 0.3 + 0.4 * scatter(j)));
    return descend(x, region, damping)
        ? new Approximation(x, !leadsAway(x, region, 2, damping, x.length))
        : null;
  }

  /** Whether steps away from a solution lead back to it, and not to another one in the box. */
  public boolean isIsolated(double[] solution, Region region) {
    return !leadsAway(solution, region, 2, DAMPING, solution.length);
  }

  /**
   * A more careful search for other solutions, which differ in the first so many unknowns. Damping
   * keeps the steps short where the rows are dependent on a continuum but not beside it.
   */
  public boolean hasNeighbours(double[] solution, int unknowns) {
    Region all = new Region(box.lower(), box.upper());
    return leadsAway(solution, all, SIGNS.length, DAMPING, unknowns)
        || leadsAway(solution, all, SIGNS.length, STRONG_DAMPING, unknowns);
  }

  /** Whether every step away leads back, which is more than that none leads elsewhere. */
  public boolean attracts(double[] solution, int unknowns) {
    Region all = new Region(box.lower(), box.upper());
    return Arrays.stream(SIGNS)
        .allMatch(
            signs ->
                stepAway(solution, all, signs, PERTURBATION, DAMPING, unknowns)
                    == Convergence.BACK);
  }

  /**
   * Both lengths of step must end elsewhere: a long one alone may reach another isolated solution,
   * and a short one alone may stall near a multiple root.
   */
  private boolean leadsAway(
      double[] solution, Region region, int directions, double damping, int unknowns) {
    return Arrays.stream(SIGNS, 0, directions)
        .anyMatch(
            signs ->
                DoubleStream.of(PERTURBATION, SHORT_PERTURBATION)
                    .allMatch(
                        perturbation ->
                            stepAway(solution, region, signs, perturbation, damping, unknowns)
                                == Convergence.ELSEWHERE));
  }

  private Convergence stepAway(
      double[] solution,
      Region region,
      int[] signs,
      double perturbation,
      double damping,
      int unknowns) {
    double[] steps = new double[f.length];
    double[] x = new double[f.length];
    for (int j = 0; j < x.length; j++) {
      Interval side = Regions.side(region, j);
      double size =
          Math.min(PERTURBATION * side.width(), perturbation * Math.max(1, Math.abs(solution[j])));
      steps[j] = size * (0.3 + scatter(j));
      double step = signs[j % 2] * steps[j];
      x[j] = solution[j] + (side.contains(solution[j] + step) ? step : -step);
    }
    if (!descend(x, region, damping)) {
      return Convergence.NOWHERE;
    }
    for (int j = 0; j < unknowns; j++) {
      if (Math.abs(x[j] - solution[j]) > 0.02 * steps[j] + SETTLED * Math.abs(x[j])) {
        return Convergence.ELSEWHERE;
      }
    }
    return Convergence.BACK;
  }

  /** Numbers in [0, 1) with no pattern that a model's symmetry could share. */
  private static double scatter(int j) {
    return (0.7548776662 * (j + 1) * (j + 2)) % 1;
  }

  /**
   * The steps must become short too, so a residual that only decays as x diverges is not accepted.
   */
  private boolean descend(double[] x, Region region, double damping) {
    double least = Double.POSITIVE_INFINITY;
    double moved = Double.POSITIVE_INFINITY;
    for (int step = 0, idle = 0; step < MOST_STEPS; step++) {
      map.evaluate(x, f);
      double norm = box.residualNorm(x, f);
      if (moved < SETTLED || norm == 0) {
        return norm <= SMALL_RESIDUAL * Math.max(1, Math.min(1e3, least));
      }
      if (!(norm < 0.7 * least) && (++idle > 2 || Double.isInfinite(norm))) {
        return norm <= SMALL_RESIDUAL && moved < 1e-4;
      }
      least = Math.min(least, norm);
      if (!linearise(x, region, damping)) {
        return norm <= SMALL_RESIDUAL && step == 0;
      }
      moved = move(x, region);
    }
    return false;
  }

  /** Fills and factors J Jᵀ, with each unknown in its own unit and each row of length one. */
  private boolean linearise(double[] x, Region region, double damping) {
    int n = x.length;
    jacobian.evaluate(x, slopes);
    for (int i = 0; i < n; i++) {
      double[] row = rows[i];
      Arrays.fill(row, 0);
      residual[i] = box.residual(i, x[i], f[i]);
      if (residual[i] == f[i]) {
        for (int k = pattern.rowStart()[i]; k < pattern.rowStart()[i + 1]; k++) {
          int j = pattern.columns()[k];
          row[j] = Double.isFinite(slopes[k]) ? slopes[k] * unit(x, region, j) : 0;
        }
      } else {
        row[i] = unit(x, region, i);
      }
      double length = Vectors.length(row);
      double inverse = length > 0 ? 1 / length : 0;
      residual[i] *= inverse;
      for (int j = 0; j < n; j++) {
        row[j] *= inverse;
      }
      for (int k = 0; k <= i; k++) {
        gram[i * n + k] = k == i ? 1 + damping : Vectors.dot(row, rows[k]);
        gram[k * n + i] = gram[i * n + k];
      }
    }
    work +=
        (long) n * n * n / 8
            + box.structure().mapTape().cost()
            + box.structure().jacobianTape().cost();
    return lu.factor(gram);
  }

  /** Takes the step, and returns its largest entry beside the size of x. */
  private double move(double[] x, Region region) {
    lu.solve(residual);
    double largest = 0;
    for (int j = 0; j < x.length; j++) {
      double sum = 0;
      for (int i = 0; i < x.length; i++) {
        sum += rows[i][j] * residual[i];
      }
      double next = x[j] - sum * unit(x, region, j);
      next = Math.max(region.lower()[j], Math.min(region.upper()[j], next));
      largest = Math.max(largest, Math.abs(next - x[j]) / Math.max(1e-3, Math.abs(next)));
      x[j] = next;
    }
    return largest;
  }

  private static double unit(double[] x, Region region, int j) {
    return region.lower()[j] == region.upper()[j] ? 0 : Math.max(1, Math.abs(x[j]));
  }
}
