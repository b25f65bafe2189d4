package dev.gapzero.linalg;

import java.util.Arrays;
import java.util.Optional;

/**
 * Weights for a matrix's rows and units for its variables, in which it is balanced: the largest of
 * the entries {@code weight[i] * A[i][j] * unit[j]} is about one in each row and column.
 *
 * <p>This is Ruiz's (2001) iteration. It looks at largest entries only, so it is not misled, as
 * geometric scaling is, by the tiny slopes of a power near zero.
 */
public record Scaling(double[] weight, double[] unit) {
  /** Each sweep halves the exponents that are left. */
  private static final int MOST_SWEEPS = 12;

  /** Entries within this factor of one are balanced enough. */
  private static final double BALANCED = 2;

  /** Levels this close, as natural logarithms, count as equal. */
  private static final double AGREEMENT = 0.1;

  /**
   * A scaling is symmetric if this share of the couplings agree, and no level is above the next.
   */
  private static final double LEAST_AGREEING = 0.9;

  private static final double HIGHEST_LEVEL = 100;

  /** A row or column whose entries are all below this keeps its scale. */
  private static final double SMALLEST = 1e-100;

  public static Scaling none(int size) {
    return new Scaling(Vectors.filled(size, 1), Vectors.filled(size, 1));
  }

  /** Balances a matrix of finite values. An empty row or column keeps the scale one. */
  public static Scaling of(Pattern pattern, double[] values) {
    return none(pattern.size()).balanced(pattern, values);
  }

  /**
   * Balances a Jacobian, beginning from the {@link Magnitudes} at its point. Ruiz's iteration has
   * many fixed points, and from there it reaches the same one in any units.
   */
  public static Scaling relative(Pattern pattern, double[] slopes, double[] terms, double[] x) {
    Magnitudes sizes = Magnitudes.of(pattern, slopes, terms, x);
    double[] weight = new double[x.length];
    Arrays.setAll(weight, i -> 1 / sizes.rows()[i]);
    return new Scaling(weight, sizes.variables()).balanced(pattern, slopes);
  }

  private Scaling balanced(Pattern pattern, double[] values) {
    boolean unbalanced = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && unbalanced; sweep++) {
      unbalanced = sweep(pattern, values);
    }
    return this;
  }

  private boolean sweep(Pattern pattern, double[] values) {
    double[] inRow = new double[weight.length];
    double[] inColumn = new double[unit.length];
    for (int k = 0; k < pattern.entries(); k++) {
      int i = pattern.rowOf[k];
      int j = pattern.columns[k];
      double size = Math.abs(values[k]) * weight[i] * unit[j];
      inRow[i] = size > inRow[i] ? size : inRow[i];
      inColumn[j] = size > inColumn[j] ? size : inColumn[j];
    }
    boolean rowsUnbalanced = rescale(weight, inRow);
    return rescale(unit, inColumn) || rowsUnbalanced;
  }

  private static boolean rescale(double[] scales, double[] largest) {
    boolean unbalanced = false;
    for (int i = 0; i < scales.length; i++) {
      if (largest[i] > SMALLEST && Double.isFinite(largest[i])) {
        scales[i] /= Math.sqrt(largest[i]);
        unbalanced |= largest[i] > BALANCED || largest[i] < 1 / BALANCED;
      }
    }
    return unbalanced;
  }

  /**
   * The nearest scaling under which opposite entries are equal in size, as they are in first-order
   * conditions whatever their units; or empty, if the matrix has none. The products of variables
   * and rows then have one unit, as the terms of an energy or a duality gap do. A few entries may
   * disagree, which they may not for the LDLᵀ of a {@link ScaledMatrix}.
   */
  public Optional<Scaling> symmetrized(Pattern pattern, double[] values) {
    int n = unit.length;
    double[] balanced = new double[values.length];
    apply(pattern, values, balanced);
    double[] level = new double[n];
    boolean[] isReached = new boolean[n];
    int[] queue = new int[n];
    double[] opposite = new double[n];
    long agreeing = 0;
    long coupling = 0;
    for (int root = 0, tail = 0; root < n; root++) {
      int first = tail;
      if (!isReached[root]) {
        isReached[root] = true;
        queue[tail++] = root;
      }
      for (int head = first; head < tail; head++) {
        int i = queue[head];
        scatterColumn(pattern, balanced, i, opposite, true);
        for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
          int j = pattern.column(k);
          double wanted = level[i] + Math.log(Math.abs(balanced[k] / opposite[j])) / 2;
          if (!isReached[j] && Double.isFinite(wanted)) {
            isReached[j] = true;
            level[j] = wanted;
            queue[tail++] = j;
          }
          coupling += j != i && balanced[k] != 0 && !Double.isNaN(opposite[j]) ? 1 : 0;
          agreeing += j != i && Math.abs(level[j] - wanted) < AGREEMENT ? 1 : 0;
        }
        scatterColumn(pattern, balanced, i, opposite, false);
      }
      normalize(level, Arrays.copyOfRange(queue, first, tail));
    }
    if (agreeing < LEAST_AGREEING * coupling || !(Vectors.largest(level) < HIGHEST_LEVEL)) {
      return Optional.empty();
    }
    Scaling other = none(n);
    Arrays.setAll(other.weight, i -> weight[i] * Math.exp(level[i]));
    Arrays.setAll(other.unit, i -> unit[i] / Math.exp(level[i]));
    return Optional.of(other);
  }

  /**
   * Writes or clears a column. An entry that is zero only at this point says nothing, and is NaN.
   */
  private static void scatterColumn(
      Pattern pattern, double[] values, int j, double[] into, boolean fills) {
    Groups columns = pattern.byColumn();
    for (int at = columns.start()[j]; at < columns.start()[j + 1]; at++) {
      int k = columns.items()[at];
      into[pattern.rowOf[k]] = !fills ? 0 : values[k] == 0 ? Double.NaN : values[k];
    }
  }

  /** Shifts the levels of one connected part so that the mean square of their factors is one. */
  private static void normalize(double[] level, int[] part) {
    double top = Arrays.stream(part).mapToDouble(i -> level[i]).max().orElse(0);
    double mean =
        Arrays.stream(part).mapToDouble(i -> Math.exp(2 * (level[i] - top))).average().orElse(1);
    Arrays.stream(part).forEach(i -> level[i] -= top + Math.log(mean) / 2);
  }

  /** Writes the balanced matrix's values. */
  public void apply(Pattern pattern, double[] values, double[] balanced) {
    for (int k = 0; k < pattern.entries(); k++) {
      balanced[k] = weight[pattern.rowOf[k]] * values[k] * unit[pattern.columns[k]];
    }
  }
}
