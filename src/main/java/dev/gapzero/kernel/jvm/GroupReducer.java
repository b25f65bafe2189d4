package dev.gapzero.kernel.jvm;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Reduction;
import java.util.Arrays;

/** Carries out a {@link Reduction}, with a sorting network whose loops run along the lanes. */
final class GroupReducer {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private GroupReducer() {}

  static void reduce(Batch in, Batch out, double[] arguments, int firstLane, int lanes) {
    int groups = (int) arguments[1];
    int thinning = (int) arguments[3];
    double[][] values = new double[(int) arguments[2]][Batch.ALIGNMENT];
    for (int first = firstLane; first < firstLane + lanes; first += Batch.ALIGNMENT) {
      int from = ((int) arguments[0] + first / groups) * in.stride() + first % groups;
      for (int k = 0; k < values.length; k++) {
        for (int lane = 0; lane < Batch.ALIGNMENT; lane++) {
          double value = in.data()[from + k * groups + lane];
          values[k][lane] = Double.isFinite(value) ? value : INFINITY;
        }
      }
      writeMoments(values, out, first);
      sort(values);
      for (int lane = 0; lane < Batch.ALIGNMENT; lane++) {
        int start = ((int) arguments[4] + first + lane) % thinning;
        for (int k = 0; k < values.length / thinning; k++) {
          out.set(Reduction.SAMPLE + k, first + lane, values[start + k * thinning][lane]);
        }
      }
    }
  }

  private static void writeMoments(double[][] values, Batch out, int first) {
    double[] count = new double[Batch.ALIGNMENT];
    double[] mean = new double[Batch.ALIGNMENT];
    double[] squares = new double[Batch.ALIGNMENT];
    double[] least = new double[Batch.ALIGNMENT];
    double[] most = new double[Batch.ALIGNMENT];
    Arrays.fill(least, INFINITY);
    Arrays.fill(most, -INFINITY);
    for (double[] row : values) {
      for (int lane = 0; lane < row.length; lane++) {
        if (row[lane] < INFINITY) {
          count[lane]++;
          mean[lane] += row[lane];
          least[lane] = row[lane] < least[lane] ? row[lane] : least[lane];
          most[lane] = row[lane] > most[lane] ? row[lane] : most[lane];
        }
      }
    }
    Arrays.setAll(mean, k -> Math.max(least[k], Math.min(most[k], mean[k] / count[k])));
    for (double[] row : values) {
      for (int lane = 0; lane < row.length; lane++) {
        double deviation = row[lane] < INFINITY ? row[lane] - mean[lane] : 0;
        squares[lane] += deviation * deviation;
      }
    }
    double[][] moments = {count, mean, squares, least, most};
    for (int k = 0; k < moments.length; k++) {
      System.arraycopy(moments[k], 0, out.data(), k * out.stride() + first, Batch.ALIGNMENT);
    }
  }

  /** Batcher's merge exchange, for a length that is a power of two. */
  private static void sort(double[][] rows) {
    for (int run = 1; run < rows.length; run *= 2) {
      for (int first = 0; first < rows.length; first += 2 * run) {
        for (int gap = run; gap > 0; gap /= 2) {
          for (int low = first + gap % run; low + gap < first + 2 * run; low += 2 * gap) {
            for (int k = low; k < low + gap; k++) {
              exchange(rows[k], rows[k + gap]);
            }
          }
        }
      }
    }
  }

  private static void exchange(double[] low, double[] high) {
    for (int lane = 0; lane < low.length; lane++) {
      double a = low[lane];
      double b = high[lane];
      low[lane] = Math.min(a, b);
      high[lane] = Math.max(a, b);
    }
  }
}
