package dev.gapzero.io.report;

import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.merit.MeritContext;
import dev.gapzero.merit.MeritFunction;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Findings;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The natural residual of a problem in one or two unknowns, with solutions and undecided boxes. */
final class ResidualPlot {
  private static final int COLUMNS = 225;
  private static final int ROWS = 150;
  private static final int MOST_BOXES = 2000;
  private static final String MERIT = "natural residual";

  /** A bound that lies more than so many widths of the solutions away is left out of the plot. */
  private static final double FAR = 20;

  private final Result result;
  private final Problem problem;

  private ResidualPlot(Result result) {
    this.result = result;
    this.problem = result.outcome().problem();
  }

  static void addTo(Html page, Result result) {
    ResidualPlot plot = new ResidualPlot(result);
    int n = plot.problem.size();
    if (n == 1 || n == 2) {
      page.figure(
          n == 1 ? plot.curve() : plot.map(),
          "The natural residual, which is zero exactly at solutions. Discs are proved solutions, rings are found ones, and orange boxes are undecided.");
    }
  }

  private Plot curve() {
    Axis across = axis(0);
    double[] x =
        IntStream.rangeClosed(0, 4 * COLUMNS)
            .mapToDouble(k -> across.at(k / (4.0 * COLUMNS)))
            .toArray();
    Batch points = new Batch(1, 0);
    Arrays.stream(x).forEach(value -> points.add(new double[] {value}));
    double[] merits = merits(points);
    Axis up = Axis.linear(MERIT, 0, quantile(merits, 0.95)).padded(0.05);
    Plot plot = new Plot(across, up);
    plot.line("", x, merits);
    annotate(plot, up);
    return plot;
  }

  private Plot map() {
    Axis across = axis(0);
    Axis up = axis(1);
    Batch points = new Batch(2, 0);
    for (int k = 0; k < COLUMNS * ROWS; k++) {
      int row = k / COLUMNS;
      points.add(
          new double[] {across.at((k % COLUMNS + 0.5) / COLUMNS), up.at((row + 0.5) / ROWS)});
    }
    double[] merits = merits(points);
    double highest = Math.max(quantile(merits, 0.98), 1e-12);
    Axis scale =
        new Axis(
            MERIT + " (log scale)",
            Math.min(Math.max(quantile(merits, 0.002), highest * 1e-6), highest / 10),
            highest,
            true);
    Raster raster = new Raster(COLUMNS, ROWS);
    for (int k = 0; k < merits.length; k++) {
      raster.shade(k % COLUMNS, k / COLUMNS, scale.share(merits[k]));
    }
    Plot plot = new Plot(across, up);
    plot.image(raster);
    plot.colourKey(scale);
    annotate(plot, up);
    return plot;
  }

  private void annotate(Plot plot, Axis up) {
    boolean flat = problem.size() == 1;
    for (Findings.Region box :
        result.outcome().findings().undecided().stream().limit(MOST_BOXES).toList()) {
      plot.box(
          box.lower()[0],
          box.upper()[0],
          flat ? up.from() : box.lower()[1],
          flat ? up.to() : box.upper()[1]);
    }
    List<Point> solutions = result.solutions();
    for (int k = 0; k < Math.min(MOST_BOXES, solutions.size()); k++) {
      double[] x = solutions.get(k).candidate().point();
      plot.mark(
          x[0],
          flat ? 0 : x[1],
          solutions.get(k).proved(),
          solutions.size() > 1 ? String.valueOf(k + 1) : "");
    }
  }

  /**
   * The unknown's bounds, cut back to the surroundings of the solutions where they are far away.
   */
  private Axis axis(int i) {
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    result.solutions().forEach(solution -> seen.accept(solution.candidate().point()[i]));
    seen.accept(problem.start()[i]);
    double room = Math.max(Math.max(seen.getMax() - seen.getMin(), 1), Math.abs(seen.getMax()) / 2);
    double lower = problem.lower()[i];
    double upper = problem.upper()[i];
    return Axis.linear(
        problem.structure().unknowns().get(i).name(),
        lower >= seen.getMin() - FAR * room ? lower : seen.getMin() - room,
        upper <= seen.getMax() + FAR * room ? upper : seen.getMax() + room);
  }

  /** The merit at each point, or NaN where it is not finite. */
  private double[] merits(Batch points) {
    Batch values = new Batch(1, points.size());
    List<Kernel> kernels = new ArrayList<>();
    try (Backend backend = Backends.open(new BackendChoice("java", -1, 1, note -> {}))) {
      MeritContext resources =
          new MeritContext(
              program -> {
                Kernel kernel = backend.compile(program, points.size());
                kernel.setParameters(problem.parameters());
                kernels.add(kernel);
                return kernel;
              },
              1,
              () -> false);
      MeritFunction.open(problem, MeritChoice.of(Merit.NATURAL), resources)
          .evaluate(points, values);
      kernels.forEach(Kernel::close);
    }
    return Arrays.stream(values.data(), 0, points.size())
        .map(value -> Double.isFinite(value) ? value : Double.NaN)
        .toArray();
  }

  private static double quantile(double[] values, double share) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? 1 : sorted[(int) (share * (sorted.length - 1))];
  }
}
