package dev.gapzero.sweep;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Workers;
import dev.gapzero.batch.ParametricProblem;
import dev.gapzero.batch.ReferencePoint;
import dev.gapzero.kernel.UniformSequence;
import dev.gapzero.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the reference point of a chunk: a scenario in its middle, solved as a single solve would. A
 * reference point is a function of its scenario alone, so keeping the last few changes no result.
 * The scenario is chosen among round numbers, so that chunks that are alike choose the same.
 * Threads share this.
 */
final class ReferencePoints {
  private static final int SAMPLED_ROWS = 48;
  private static final int KEPT = 4;

  /** With more unknowns, a reference point starts from the solution at the model's own values. */
  private static final int FEW_UNKNOWNS = 20;

  /**
   * Chunks whose values are in order, as those of a fine grid are, share a reference point that
   * lies outside them. It lies at most so many of their widths away, and this share of their
   * values.
   */
  private static final double MOST_WIDTHS = 16;

  private static final double NEAR = 1.0 / 16;

  private final Plan plan;
  private final ParametricProblem parametric;
  private final RowSolver single;
  private final double widths;

  /** The model's own value for each column, or NaN if it has none or several. */
  private final double[] nominal;

  private final Map<List<Double>, CompletableFuture<Optional<ReferencePoint>>> kept =
      new LinkedHashMap<>(16, 0.75f, true);

  private boolean triedNominal;
  private double @Nullable [] nominalSolution;

  ReferencePoints(Plan plan, RowSolver single, long chunks) {
    widths = Math.min(MOST_WIDTHS, (double) (chunks - 1) / 8);
    this.plan = plan;
    parametric = plan.parametric;
    this.single = single;
    nominal = new double[parametric.columns()];
    boolean[] seen = new boolean[nominal.length];
    for (int k = 0; k < parametric.columnOf().length; k++) {
      int column = parametric.columnOf()[k];
      if (column >= 0) {
        double value = parametric.parameters()[k];
        nominal[column] = !seen[column] || nominal[column] == value ? value : Double.NaN;
        seen[column] = true;
      }
    }
  }

  /**
   * The reference point for so many rows. If neither their middle nor a row of theirs has a
   * solution, it is that row at its start, which gives scales and nothing else. Nothing if the rows
   * seem invalid.
   */
  Optional<ReferencePoint> of(int rows, IntFunction<double[]> scenarios) {
    List<double[]> sample = new ArrayList<>();
    int count = Math.min(rows, SAMPLED_ROWS);
    for (int k = 0; k < count; k++) {
      // The offset within each stretch varies, so that the sample does not follow a grid's period.
      double[] scenario = scenarios.apply((int) ((k + UniformSequence.golden(k)) * rows / count));
      if (Arrays.stream(scenario).noneMatch(Double::isNaN)) {
        sample.add(scenario);
      }
    }
    if (sample.isEmpty()) {
      return Optional.empty();
    }
    double[] centre = new double[nominal.length];
    Arrays.setAll(centre, column -> centre(sample, column));
    return solved(centre).or(() -> ofARow(sample));
  }

  private Optional<ReferencePoint> ofARow(List<double[]> sample) {
    for (int k = 0; k < sample.size(); k++) {
      double[] scenario = sample.get((k + sample.size() / 2) % sample.size());
      try {
        double[] start = new Problem(parametric.box(), plan.checked(scenario)).start();
        return solved(scenario)
            .or(() -> Optional.of(new ReferencePoint(parametric, scenario, start, false)));
      } catch (InputException invalid) {
        // The next row may state a problem.
      }
    }
    return Optional.empty();
  }

  private double centre(List<double[]> sample, int column) {
    double[] values = sample.stream().mapToDouble(row -> row[column]).toArray();
    int last = values.length - 1;
    boolean ordered =
        IntStream.range(0, last).allMatch(k -> values[k] <= values[k + 1])
            || IntStream.range(0, last).allMatch(k -> values[k] >= values[k + 1]);
    Arrays.sort(values);
    if (values[last / 8] <= nominal[column] && nominal[column] <= values[last - last / 8]) {
      return nominal[column];
    }
    double low = values[last / 4];
    double high = values[last - last / 4];
    double margin =
        ordered ? Math.min(widths * 2 * (high - low), NEAR * Math.abs(values[last / 2])) : 0;
    return Double.isFinite(high - low) ? roundest(low - margin, high + margin) : values[last / 2];
  }

  /** The number of an interval that is a multiple of the largest power of two. */
  private static double roundest(double low, double high) {
    if (low == high) {
      return low;
    }
    double unit = Math.scalb(1.0, Math.getExponent(high - low) + 1);
    while (Math.ceil(low / unit) * unit > high) {
      unit /= 2;
    }
    return Math.ceil(low / unit) * unit + 0.0;
  }

  private Optional<ReferencePoint> solved(double[] scenario) {
    return remembered(
        scenario,
        () -> {
          double[] guess =
              plan.warm && parametric.box().size() > FEW_UNKNOWNS ? nominalSolution() : null;
          double[] point =
              guess != null && Arrays.equals(scenario, nominal)
                  ? guess
                  : single.solveBriefly(scenario, guess);
          return Optional.ofNullable(point)
              .map(x -> new ReferencePoint(parametric, scenario, x, true));
        });
  }

  private synchronized double @Nullable [] nominalSolution() {
    if (!triedNominal && Arrays.stream(nominal).noneMatch(Double::isNaN)) {
      nominalSolution = single.solveBriefly(nominal, null);
    }
    triedNominal = true;
    return nominalSolution;
  }

  /** Threads that want the same reference point wait for one solve. */
  private Optional<ReferencePoint> remembered(
      double[] scenario, Supplier<Optional<ReferencePoint>> solve) {
    CompletableFuture<Optional<ReferencePoint>> mine = new CompletableFuture<>();
    CompletableFuture<Optional<ReferencePoint>> known;
    synchronized (kept) {
      known = kept.putIfAbsent(Arrays.stream(scenario).boxed().toList(), mine);
      if (kept.size() > KEPT) {
        kept.keySet().remove(kept.keySet().iterator().next());
      }
    }
    if (known != null) {
      return Workers.await(known);
    }
    try {
      mine.complete(solve.get());
    } catch (RuntimeException | Error failure) {
      mine.completeExceptionally(failure);
    }
    return Workers.await(mine);
  }
}
