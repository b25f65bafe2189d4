package dev.gapzero.linalg;

import java.util.Arrays;

/**
 * How large each row and each variable of a system is at a point, in its own units.
 *
 * <p>A row is as large as its terms. A variable is as large as the least change in it that would
 * move one of its rows by that row's size. That is at least its own magnitude, and is not zero
 * where it is. A row whose terms all vanish takes its size from its variables, and so on outwards.
 * The terms come from {@link dev.gapzero.expr.TermSizes}, and a {@link Scaling} can begin from
 * these sizes.
 */
public record Magnitudes(double[] rows, double[] variables) {
  private static final double LEAST = 1e-290;
  private static final double MOST = 1e290;

  /** Measures a system in which every row and variable takes part. */
  public static Magnitudes of(Pattern pattern, double[] slopes, double[] terms, double[] x) {
    return of(pattern, slopes, terms, x, new boolean[pattern.size()]);
  }

  /**
   * Measures a system from its finite Jacobian.
   *
   * @param terms each row's sum of absolute terms; zero where that is not known
   * @param out rows and variables that take no part, and get the size one
   */
  public static Magnitudes of(
      Pattern pattern, double[] slopes, double[] terms, double[] x, boolean[] out) {
    int n = pattern.size();
    Magnitudes sizes = new Magnitudes(new double[n], new double[n]);
    int[] queue = new int[n];
    int queued = 0;
    for (int i = 0; i < n; i++) {
      double linear = 0;
      for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
        linear += Math.abs(slopes[k] * x[pattern.column(k)]);
      }
      if (out[i]) {
        sizes.rows[i] = 1;
        sizes.variables[i] = Double.MIN_VALUE; // Too small to size any row, until the end.
      } else if (Math.max(terms[i], linear) > 0) {
        sizes.rows[i] = limited(Math.max(terms[i], linear));
        queue[queued++] = i;
      }
    }
    sizes.spread(pattern, slopes, queue, queued);
    for (int j = 0; j < n; j++) {
      if (sizes.variables[j] == 0) {
        sizes.variables[j] = x[j] == 0 ? 1 : limited(Math.abs(x[j]));
        sizes.spread(pattern, slopes, queue, sizes.reachRows(pattern, slopes, j, queue, 0));
      }
    }
    for (int i = 0; i < n; i++) {
      sizes.rows[i] = sizes.rows[i] == 0 ? 1 : sizes.rows[i];
      sizes.variables[i] = out[i] ? 1 : sizes.variables[i];
    }
    return sizes;
  }

  /** Breadth first and a whole level at a time, so that the order of the rows does not matter. */
  private void spread(Pattern pattern, double[] slopes, int[] queue, int queued) {
    int[] reached = new int[queued == 0 ? 0 : 16];
    for (int level = queued; level > 0; ) {
      int count = 0;
      for (int q = 0; q < level; q++) {
        int i = queue[q];
        for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
          int j = pattern.column(k);
          if (slopes[k] == 0 || variables[j] > 0) {
            continue;
          }
          double size = limited(rows[i] / Math.abs(slopes[k]));
          if (variables[j] == 0) {
            reached = count < reached.length ? reached : Arrays.copyOf(reached, 2 * count);
            reached[count++] = j;
          }
          // A size is negative until its level is complete.
          variables[j] = variables[j] == 0 ? -size : Math.max(variables[j], -size);
        }
      }
      level = 0;
      for (int q = 0; q < count; q++) {
        variables[reached[q]] = -variables[reached[q]];
      }
      for (int q = 0; q < count; q++) {
        level = reachRows(pattern, slopes, reached[q], queue, level);
      }
    }
  }

  /** Sizes and queues the rows of a variable that have no size yet. Returns the queue's length. */
  private int reachRows(Pattern pattern, double[] slopes, int j, int[] queue, int queued) {
    Groups column = pattern.byColumn();
    int length = queued;
    for (int at = column.start()[j]; at < column.start()[j + 1]; at++) {
      int i = pattern.rowOf[column.items()[at]];
      if (rows[i] == 0 && slopes[column.items()[at]] != 0) {
        double size = 0;
        for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
          size = Math.max(size, Math.abs(slopes[k]) * variables[pattern.column(k)]);
        }
        rows[i] = limited(size);
        queue[length++] = i;
      }
    }
    return length;
  }

  private static double limited(double size) {
    return Math.max(LEAST, Math.min(MOST, size));
  }
}
