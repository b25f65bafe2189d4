package dev.gapzero.sweep;

import dev.gapzero.base.InputException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;

/**
 * The values of one outcome over the solved rows of a sweep. A row in which it is not a finite
 * number does not count. What needs more values than there are is NaN.
 */
public final class Distribution implements Serializable {
  private final QuantileSketch sketch = new QuantileSketch();
  private long count;
  private double mean;
  private double squares;
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  Distribution() {}

  public long count() {
    return count;
  }

  public double mean() {
    return count == 0 ? Double.NaN : mean;
  }

  /** That of a sample, which divides by one less than the count. */
  public double standardDeviation() {
    return count < 2 ? Double.NaN : Math.sqrt(squares / (double) (count - 1));
  }

  public double min() {
    return count == 0 ? Double.NaN : least;
  }

  public double max() {
    return count == 0 ? Double.NaN : most;
  }

  /** The value below which the share p of the rows lie. Its rank is right to 0.1%. */
  public double quantile(double p) {
    if (!(p >= 0 && p <= 1)) {
      throw new InputException("a quantile's probability must be from 0 to 1, not " + p);
    }
    return p == 0 ? min() : p == 1 ? max() : sketch.quantile(p);
  }

  /** The share of the rows whose value is at most the given one, right to 0.1%. */
  public double shareUpTo(double value) {
    return sketch.rank(value);
  }

  /** Takes over some finite values. */
  void add(double[] given) {
    if (given.length == 0) {
      return;
    }
    double[] values = BucketSort.sorted(given);
    double middle = values[values.length / 2];
    double sum = 0;
    double sumOfSquares = 0;
    // The median is within one standard deviation of the mean, so little cancels.
    for (double value : values) {
      sum += value - middle;
      sumOfSquares += (value - middle) * (value - middle);
    }
    double offset = sum / values.length;
    double deviations = Math.max(0, sumOfSquares - sum * offset);
    addMoments(values.length, middle + offset, deviations, values[0], values[values.length - 1]);
    sketch.add(values, 0);
  }

  /** Takes over finite values that each stand for so many, a power of two. */
  void addSample(double[] values, int weight) {
    sketch.add(BucketSort.sorted(values), Integer.numberOfTrailingZeros(weight));
  }

  /** Pools two groups' moments (Chan, Golub and LeVeque, 1979). */
  void addMoments(long more, double theirMean, double theirSquares, double min, double max) {
    if (more > 0) {
      double share = (double) more / (double) (count + more);
      double gap = theirMean - mean;
      squares += theirSquares + (count == 0 ? 0 : gap * gap * share * (double) count);
      mean += gap * share;
      count += more;
      least = Math.min(least, min + 0.0);
      most = Math.max(most, max + 0.0);
    }
  }

  void merge(Distribution other) {
    addMoments(other.count, other.mean, other.squares, other.least, other.most);
    sketch.merge(other.sketch);
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(count);
    for (double moment : new double[] {mean, squares, least, most}) {
      out.writeDouble(moment);
    }
    sketch.write(out);
  }

  void read(DataInput in) throws IOException {
    count = in.readLong();
    mean = in.readDouble();
    squares = in.readDouble();
    least = in.readDouble();
    most = in.readDouble();
    sketch.read(in);
  }
}
