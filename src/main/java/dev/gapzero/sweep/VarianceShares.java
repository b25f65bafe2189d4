package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Ranks drawn parameters by the share of an outcome's variance that each explains by itself. That
 * is the first-order index of Sobol, here estimated from the sweep's own rows as the variance
 * between the outcome's means in equally filled bins of the parameter. Unlike a correlation, it
 * also finds an effect that rises and then falls.
 */
@Internal
public final class VarianceShares {
  /** So many rows estimate a share to about 0.01. */
  public static final int SAMPLE = 8192;

  private static final int MOST_BINS = 32;

  /**
   * One parameter's effect on one outcome.
   *
   * @param share of the variance, less what chance would give, and at least 0
   * @param trend the correlation of the bins' means with their order: 1 rising, -1 falling
   */
  public record Effect(String parameter, double share, double trend) {}

  private final List<String> parameters;
  private final int outcomes;
  private final List<double[]> scenarios = new ArrayList<>();
  private final List<double[]> values = new ArrayList<>();

  /** It keeps the plan's first outcomes, up to the given number. */
  public VarianceShares(Plan plan, int mostOutcomes) {
    parameters = plan.names();
    outcomes = Math.min(mostOutcomes, plan.width() - 1);
  }

  public void add(ChunkResults results) {
    for (int next = 0; next < results.chunk().size() && rows() < SAMPLE; next++) {
      int row = next;
      if (results.solutions(row) > 0) {
        scenarios.add(results.chunk().scenario(row));
        values.add(
            IntStream.rangeClosed(1, outcomes)
                .mapToDouble(k -> results.number(row, 0, k))
                .toArray());
      }
    }
  }

  /** The solved rows that it holds. */
  public int rows() {
    return values.size();
  }

  /** The largest share first. Nothing if the outcome does not vary, or if there are few rows. */
  public List<Effect> of(int outcome) {
    List<Integer> rows =
        IntStream.range(0, rows())
            .filter(k -> Double.isFinite(values.get(k)[outcome]))
            .boxed()
            .toList();
    double mean = rows.stream().mapToDouble(k -> values.get(k)[outcome]).average().orElse(0);
    double[] deviations = values.stream().mapToDouble(row -> row[outcome] - mean).toArray();
    double total = rows.stream().mapToDouble(k -> deviations[k] * deviations[k]).sum();
    int bins = Math.min(MOST_BINS, (int) Math.sqrt(rows.size()) / 2);
    // An outcome that is constant still varies within the tolerance of its solves.
    if (bins < 2 || !(Math.sqrt(total / rows.size()) > 1e-9 * Math.abs(mean))) {
      return List.of();
    }
    return IntStream.range(0, parameters.size())
        .mapToObj(column -> effect(column, rows, deviations, total, bins))
        .sorted(Comparator.comparingDouble(effect -> -effect.share))
        .toList();
  }

  private Effect effect(
      int column, List<Integer> given, double[] deviations, double total, int bins) {
    List<Integer> rows = new ArrayList<>(given);
    rows.sort(Comparator.comparingDouble(k -> scenarios.get(k)[column]));
    double between = 0;
    double alongOrder = 0;
    double orderSquares = 0;
    for (int bin = 0; bin < bins; bin++) {
      List<Integer> members =
          rows.subList(bin * rows.size() / bins, (bin + 1) * rows.size() / bins);
      double sum = members.stream().mapToDouble(k -> deviations[k]).sum();
      double place = bin - (bins - 1) / 2.0;
      between += sum * sum / members.size();
      alongOrder += place * sum;
      orderSquares += place * place * members.size();
    }
    double byChance = (total - between) * (bins - 1) / (rows.size() - bins);
    return new Effect(
        parameters.get(column),
        Math.max(0, (between - byChance) / total),
        alongOrder / Math.sqrt(orderSquares * between));
  }
}
