package dev.gapzero.batch;

import dev.gapzero.kernel.LinearMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Predicts the solution of a scenario along the tangent of the solution path at another one. */
final class TangentPredictor {
  /** The step of a finite difference, relative to the parameter. */
  private static final double STEP = 1e-7;

  /** A parameter at zero has no size, so steps are tried from the first on, in a growing series. */
  private static final double FIRST_STEP = 1e-30;

  private static final double STEP_GROWTH = 1e3;
  private static final int MOST_STEPS = 16;

  /** A difference is well above rounding if it is this share of some row's size. */
  private static final double SIGNIFICANT = 1e-11;

  /** The residuals at the known solution, as a function of the scenario. */
  interface ScenarioResiduals {
    /** Null if the scenario states no problem. */
    double @Nullable [] of(double[] scenario);
  }

  private final double[] scenario;
  private final ScenarioResiduals residuals;
  private final double[] rowSizes;

  TangentPredictor(double[] scenario, ScenarioResiduals residuals, double[] rowSizes) {
    this.scenario = scenario;
    this.residuals = residuals;
    this.rowSizes = rowSizes;
  }

  /**
   * From a lane's scenario to its start. Without factors the prediction is the solution x itself.
   */
  LinearMap map(double[] x, @Nullable SharedFactors factors) {
    int n = x.length;
    int columns = scenario.length;
    double[][] rates = new double[n][columns];
    double[] base = factors == null ? null : residuals.of(scenario);
    if (factors != null && base != null) {
      for (int column = 0; column < columns; column++) {
        double[] slope = slope(column, base);
        for (int i = 0; i < n; i++) {
          rates[i][column] = -slope[i];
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

  /** The residuals' derivative by one column, or zero if no difference is significant. */
  private double[] slope(int column, double[] base) {
    double[] moved = scenario.clone();
    double step = scenario[column] == 0 ? FIRST_STEP : STEP * Math.abs(scenario[column]);
    for (int left = scenario[column] == 0 ? MOST_STEPS : 1; left > 0; left--, step *= STEP_GROWTH) {
      moved[column] = scenario[column] + step;
      double[] rows = residuals.of(moved);
      if (rows == null) {
        break;
      }
      double largest = 0;
      for (int i = 0; i < rows.length; i++) {
        largest = Math.max(largest, Math.abs(rows[i] - base[i]) / rowSizes[i]);
        rows[i] = (rows[i] - base[i]) / step;
      }
      if (largest > SIGNIFICANT) {
        return rows;
      }
    }
    return new double[base.length];
  }
}
