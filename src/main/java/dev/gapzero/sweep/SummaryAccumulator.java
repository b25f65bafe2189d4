package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Reduction;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;

/**
 * Gathers a {@link SweepSummary} in memory that does not grow with the rows. The last digits depend
 * on the order of the additions and merges, so keep to that of the rows.
 */
@Internal
public final class SummaryAccumulator implements Serializable {

  /**
   * Keeping every w-th value of sorted groups of m, from a random start, gives a rank among n rows
   * an error whose standard deviation is about w / √(6mn). This w / √(mn) makes that 0.016%.
   */
  private static final double THINNING = 4e-4;

  private final List<String> names;
  private final List<Distribution> distributions;
  private StatusCounts statuses = StatusCounts.NONE;
  private final List<String> faults = new ArrayList<>();

  public SummaryAccumulator(Plan plan) {
    names = List.copyOf(plan.summaryNames());
    distributions = Stream.generate(Distribution::new).limit(names.size()).toList();
  }

  /** How far a device may thin groups of the given length, where so many rows will be solved. */
  static int thinning(int length, long rows) {
    double most = THINNING * Math.sqrt((double) length * (double) rows);
    return Integer.highestOneBit((int) Math.max(1, Math.min(length, most)));
  }

  /** Adds a chunk's rows. A row with several solutions counts with its first. */
  public SummaryAccumulator add(ChunkResults results) {
    return add(results, row -> results.chunk().first() + row);
  }

  SummaryAccumulator add(ChunkResults results, IntToLongFunction numbers) {
    int size = results.chunk().size();
    statuses = statuses.plus(results.counts());
    addFaults(results.firstFaults(numbers));
    double[] values = new double[size];
    for (int k = 0; k < names.size(); k++) {
      for (int row = 0; row < size; row++) {
        values[row] = results.solutions(row) > 0 ? results.number(row, 0, 1 + k) : Double.NaN;
      }
      distributions.get(k).add(finite(values, 0, size));
    }
    return this;
  }

  /** Adds so many solved lanes, from their residuals and values. The other lanes have NaN. */
  void add(int solved, Batch numbers) {
    countSolved(solved);
    for (int k = 0; k < names.size(); k++) {
      distributions.get(k).add(finite(numbers.data(), (1 + k) * numbers.stride(), numbers.size()));
    }
  }

  /** Adds so many solved lanes, from a device's reduction of them. */
  void add(int solved, Reduction reduction, Batch reduced) {
    countSolved(solved);
    int groups = reduction.groups();
    int picks = reduction.outputs() - Reduction.SAMPLE;
    double[] sample = new double[groups * picks];
    for (int k = 0; k < names.size(); k++) {
      for (int lane = k * groups; lane < (k + 1) * groups; lane++) {
        distributions
            .get(k)
            .addMoments(
                (long) reduced.get(Reduction.COUNT, lane),
                reduced.get(Reduction.MEAN, lane),
                reduced.get(Reduction.SQUARES, lane),
                reduced.get(Reduction.MINIMUM, lane),
                reduced.get(Reduction.MAXIMUM, lane));
      }
      for (int pick = 0; pick < picks; pick++) {
        int from = (Reduction.SAMPLE + pick) * reduced.stride() + k * groups;
        System.arraycopy(reduced.data(), from, sample, pick * groups, groups);
      }
      distributions.get(k).addSample(finite(sample, 0, sample.length), reduction.thinning());
    }
  }

  private static double[] finite(double[] values, int from, int count) {
    double[] kept = new double[count];
    int size = 0;
    for (int k = from; k < from + count; k++) {
      if (Double.isFinite(values[k])) {
        kept[size++] = values[k] + 0.0;
      }
    }
    return size == count ? kept : Arrays.copyOf(kept, size);
  }

  private void countSolved(long rows) {
    statuses = statuses.plus(StatusCounts.of(RowStatus.SOLVED, rows));
  }

  private void addFaults(List<String> more) {
    more.stream().limit(ChunkResults.MOST_FAULTS - faults.size()).forEach(faults::add);
  }

  /** Adds the rows of another accumulator of the same plan. */
  public SummaryAccumulator merge(SummaryAccumulator other) {
    statuses = statuses.plus(other.statuses);
    for (int k = 0; k < names.size(); k++) {
      distributions.get(k).merge(other.distributions.get(k));
    }
    addFaults(other.faults);
    return this;
  }

  public long rows() {
    return statuses.rows();
  }

  /** Why the first few invalid rows are so. They are not stored by {@link #write}. */
  public List<String> faults() {
    return List.copyOf(faults);
  }

  /** The summary so far. It shares the distributions, so later additions show in them. */
  public SweepSummary summary() {
    return new SweepSummary(names, distributions, statuses);
  }

  public void write(DataOutput out) throws IOException {
    for (RowStatus status : RowStatus.values()) {
      out.writeLong(statuses.count(status));
    }
    for (Distribution distribution : distributions) {
      distribution.write(out);
    }
  }

  /** Replaces all with what {@link #write} wrote for the same plan. */
  public void read(DataInput in) throws IOException {
    statuses =
        new StatusCounts(in.readLong(), in.readLong(), in.readLong(), in.readLong(), in.readLong());
    for (Distribution distribution : distributions) {
      distribution.read(in);
    }
  }
}
