package dev.gapzero.sweep;

import java.util.Arrays;

/**
 * Sorts finite numbers by distributing them into evenly spaced buckets. Where they are spread
 * smoothly, as a sweep's outcomes mostly are, that takes linear time.
 */
final class BucketSort {
  /** A fuller bucket, as of an atom or beside a long tail, gets a comparison sort. */
  private static final int FULL_BUCKET = 24;

  private BucketSort() {}

  /** The values in ascending order. The given array may be the result, or be changed. */
  static double[] sorted(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    int buckets = 2 * values.length;
    double scale = (buckets - 1) / (most - least);
    if (!(scale > 0 && Double.isFinite(scale))) {
      Arrays.sort(values);
      return values;
    }
    int[] next = new int[buckets + 1];
    for (double value : values) {
      next[(int) ((value - least) * scale) + 1]++;
    }
    boolean someIsFull = false;
    for (int bucket = 0; bucket < buckets; bucket++) {
      someIsFull |= next[bucket + 1] > FULL_BUCKET;
      next[bucket + 1] += next[bucket];
    }
    double[] sorted = new double[values.length];
    for (double value : values) {
      sorted[next[(int) ((value - least) * scale)]++] = value;
    }
    for (int bucket = 0, from = 0; someIsFull && bucket < buckets; from = next[bucket++]) {
      if (next[bucket] - from > FULL_BUCKET) {
        Arrays.sort(sorted, from, next[bucket]);
      }
    }
    insertInOrder(sorted);
    return sorted;
  }

  /** No value is further from its place than its small bucket is long. */
  private static void insertInOrder(double[] values) {
    for (int k = 1; k < values.length; k++) {
      double value = values[k];
      int at = k;
      for (; at > 0 && values[at - 1] > value; at--) {
        values[at] = values[at - 1];
      }
      values[at] = value;
    }
  }
}
