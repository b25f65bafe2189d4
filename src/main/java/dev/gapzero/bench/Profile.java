package dev.gapzero.bench;

import dev.gapzero.io.report.Axis;
import dev.gapzero.io.report.Plot;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The two charts of Moré and Wild (2009). Each shows the share of problems passed within a cost.
 */
public enum Profile {
  PERFORMANCE("evaluations, as a multiple of the fewest"),
  DATA("evaluations / (n + 1)");

  /** Keeps a curve at none or all of the problems off the frame. */
  private static final double MARGIN = 0.03;

  private final String unit;

  Profile(String unit) {
    this.unit = unit;
  }

  public String fileName(String suite) {
    return suite + "-" + name().toLowerCase(Locale.ROOT) + ".svg";
  }

  public String toSvg(SuiteResults results) {
    List<double[]> costs =
        IntStream.range(0, results.methods().size())
            .mapToObj(
                k -> this == DATA ? results.simplexGradients(k) : results.performanceRatios(k))
            .map(all -> DoubleStream.of(all).filter(Double::isFinite).sorted().toArray())
            .toList();
    DoubleSummaryStatistics range =
        costs.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
    Axis across = Axis.logarithmic(unit, Math.min(1, range.getMin()), Math.max(1, range.getMax()));
    Plot plot =
        new Plot(
            across, Axis.linear("share of " + results.suite() + " passed", -MARGIN, 1 + MARGIN));
    for (int k = 0; k < costs.size(); k++) {
      double[][] steps = staircase(costs.get(k), results.trials().size(), across);
      plot.line(results.methods().get(k), steps[0], steps[1]);
    }
    return plot.toSvg();
  }

  /** The corners of the curve that rises by one problem's share at each of the sorted costs. */
  static double[][] staircase(double[] costs, int problems, Axis across) {
    double[] x = new double[2 * costs.length + 2];
    double[] y = new double[x.length];
    for (int k = 0; k <= costs.length; k++) {
      x[2 * k] = k == 0 ? across.from() : costs[k - 1];
      x[2 * k + 1] = k == costs.length ? across.to() : costs[k];
      y[2 * k] = (double) k / Math.max(1, problems);
      y[2 * k + 1] = y[2 * k];
    }
    return new double[][] {x, y};
  }
}
