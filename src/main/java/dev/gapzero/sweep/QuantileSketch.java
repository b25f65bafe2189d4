package dev.gapzero.sweep;

import dev.gapzero.base.Hashing;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The quantiles of a stream in bounded memory (Karnin, Lang and Liberty, 2016). Level h holds
 * sorted values that each stand for 2^h. A full level passes every second value on to the next.
 *
 * <p>It is exact up to {@link #CAPACITY} values. After that the error of a rank has a standard
 * deviation of about 0.01%, whatever the values and their order. Its coin tosses are a function of
 * how much it holds, so the same additions in the same order give the same sketch.
 */
final class QuantileSketch implements Serializable {
  /** That of the highest level. Each level below holds two thirds as much. */
  private static final int CAPACITY = 12_288;

  private static final int LEAST_CAPACITY = 64;
  private static final int MOST_LEVELS = 56;
  private static final double[] EMPTY = {};

  /** The arrays never change, so sketches may share them. */
  private double[][] levels = {};

  private long tosses;

  /** Takes over sorted values that each stand for two to the given power. */
  void add(double[] sorted, int level) {
    double[] run = sorted;
    for (int h = level; run.length > 0; h++) {
      if (h >= levels.length) {
        int known = levels.length;
        levels = Arrays.copyOf(levels, h + 1);
        Arrays.fill(levels, known, h + 1, EMPTY);
      }
      double[] all = merged(levels[h], run);
      boolean isFull = all.length > capacity(h);
      levels[h] = !isFull ? all : all.length % 2 == 0 ? EMPTY : new double[] {all[all.length - 1]};
      run = isFull ? halved(all) : EMPTY;
    }
  }

  void merge(QuantileSketch other) {
    tosses += other.tosses;
    for (int h = 0; h < other.levels.length; h++) {
      add(other.levels[h], h);
    }
  }

  private int capacity(int level) {
    return (int) Math.max(LEAST_CAPACITY, CAPACITY * Math.pow(2.0 / 3, levels.length - 1 - level));
  }

  private double[] halved(double[] sorted) {
    long toss = Hashing.mix(++tosses + Double.doubleToLongBits(sorted[0]));
    int offset = (int) (toss >>> 63);
    double[] half = new double[sorted.length / 2];
    for (int k = 0; k < half.length; k++) {
      half[k] = sorted[2 * k + offset];
    }
    return half;
  }

  private static double[] merged(double[] a, double[] b) {
    if (a.length == 0) {
      return b;
    }
    double[] all = new double[a.length + b.length];
    int i = 0;
    int j = 0;
    while (i < a.length && j < b.length) {
      int fromA = a[i] <= b[j] ? 1 : 0;
      all[i + j] = Math.min(a[i], b[j]);
      i += fromA;
      j += 1 - fromA;
    }
    System.arraycopy(a, i, all, i + j, a.length - i);
    System.arraycopy(b, j, all, a.length + j, b.length - j);
    return all;
  }

  /** Interpolates between neighbouring ranks, as NumPy and R do by default. NaN if it is empty. */
  double quantile(double p) {
    double position = p * (double) (weightUpTo(Double.POSITIVE_INFINITY) - 1);
    if (position < 0 || levels.length == 0) {
      return Double.NaN;
    }
    double below = atRank((long) Math.floor(position));
    double above = atRank((long) Math.ceil(position));
    return below == above ? below : below + position % 1 * (above - below);
  }

  /** The share of the values that are at most the given one. */
  double rank(double value) {
    return (double) weightUpTo(value) / (double) weightUpTo(Double.POSITIVE_INFINITY);
  }

  /** The least value with more than so much weight up to it. */
  private double atRank(long rank) {
    double least = Double.POSITIVE_INFINITY;
    for (double[] level : levels) {
      int low = 0;
      for (int high = level.length; low < high; ) {
        int middle = (low + high) >>> 1;
        if (weightUpTo(level[middle]) > rank) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      least = low < level.length ? Math.min(least, level[low]) : least;
    }
    return least;
  }

  private long weightUpTo(double value) {
    long weight = 0;
    for (int h = 0; h < levels.length; h++) {
      int low = 0;
      for (int high = levels[h].length; low < high; ) {
        int middle = (low + high) >>> 1;
        if (levels[h][middle] <= value) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      weight += (long) low << h;
    }
    return weight;
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(tosses);
    out.writeInt(levels.length);
    for (double[] level : levels) {
      ByteBuffer bytes = ByteBuffer.allocate(level.length * Double.BYTES);
      bytes.asDoubleBuffer().put(level);
      out.writeInt(level.length);
      out.write(bytes.array());
    }
  }

  void read(DataInput in) throws IOException {
    tosses = in.readLong();
    levels = new double[readCount(in, MOST_LEVELS)][];
    for (int h = 0; h < levels.length; h++) {
      levels[h] = new double[readCount(in, CAPACITY)];
      byte[] bytes = new byte[levels[h].length * Double.BYTES];
      in.readFully(bytes);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(levels[h]);
    }
  }

  private static int readCount(DataInput in, int most) throws IOException {
    int count = in.readInt();
    if (count < 0 || count > most) {
      throw new IOException("a count is out of range");
    }
    return count;
  }
}
