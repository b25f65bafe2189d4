package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import dev.gapzero.kernel.Batch;
import java.util.List;

/**
 * Consecutive scenarios, which one thread solves together.
 *
 * @param first how many rows of the sweep come before
 * @param values a batch row for each swept name; NaN where a value is missing
 * @param labels each scenario's labels, or nothing if the source has none
 */
@Internal
public record Chunk(long first, Batch values, List<List<String>> labels) {
  public int size() {
    return values.size();
  }

  /** One row's values, as a new array. */
  public double[] scenario(int row) {
    double[] scenario = new double[values.rows()];
    values.getPoint(row, scenario);
    return scenario;
  }
}
