package dev.gapzero.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Gives each equation of a system a variable and a sign, from the matrix alone. The order and the
 * sides in which a user writes equations mean nothing, but damping, pivoting and fill all depend on
 * what stands on the diagonal.
 *
 * <p>First-order conditions have a symmetric pattern, so an equation belongs to the variable whose
 * column meets the same pairs as its row does. That spreads from the complementarity conditions,
 * which are paired already, as in colour refinement. The signs make constraint gradients skew, so
 * that a convex problem is monotone. Equations that are left get large, positive diagonal entries.
 *
 * @param rowAt the row for each variable
 * @param sign for each variable, 1 or -1, by which to multiply that row
 */
public record EquationPairing(int[] rowAt, double[] sign) {
  private static final int NONE = -1;
  private static final int LARGE = 500;

  /**
   * Pairs the equations.
   *
   * @param values the Jacobian at x
   * @param isEquation the rows that are equations, whose variables are also free to change partners
   */
  public static EquationPairing of(
      Pattern pattern, double[] values, double[] x, boolean[] isEquation) {
    AugmentingPaths search = new AugmentingPaths(pattern, values, isEquation);
    search.pairBySymmetry();
    search.pairBySize(x);
    // On a large matrix, a new pairing must not cause much more fill than the one it came with.
    int[] given = IntStream.range(0, search.n).toArray();
    boolean isWorse =
        search.n > LARGE
            && search.symmetricEntries(search.rowAt) < 0.9 * search.symmetricEntries(given);
    if (isWorse) {
      search.keepGivenPartners(isEquation);
    }
    return new EquationPairing(search.rowAt, search.sign);
  }

  private static final class AugmentingPaths {
    final int[] rowAt;
    final double[] sign;
    private final Pattern pattern;
    private final Groups byColumn;
    private final double[] values;
    private final int n;
    private final int[] variableOf;

    /** Row i is line i and column j is line n + j. Partners have equal colours. */
    private final long[] colour;

    private final long[] label;
    private final double[] scratch;
    private final boolean[] isListed;

    AugmentingPaths(Pattern pattern, double[] values, boolean[] isEquation) {
      this.pattern = pattern;
      this.values = values;
      byColumn = pattern.byColumn();
      n = pattern.size();
      rowAt = IntStream.range(0, n).map(i -> isEquation[i] ? NONE : i).toArray();
      variableOf = rowAt.clone();
      sign = Vectors.filled(n, 1);
      colour = new long[2 * n];
      label = new SplittableRandom(1).longs(n).toArray();
      scratch = new double[n];
      isListed = new boolean[2 * n];
    }

    void pairBySymmetry() {
      for (int k = 0; k < pattern.entries(); k++) {
        int i = pattern.rowOf[k];
        int j = pattern.column(k);
        colour[i] += label[(byColumn.start()[j + 1] - byColumn.start()[j]) % n];
        colour[n + j] += label[(pattern.start(i + 1) - pattern.start(i)) % n];
      }
      Arrays.setAll(colour, line -> Long.reverse(colour[line]));
      List<Integer> changed = new ArrayList<>();
      IntStream.range(0, n).filter(j -> rowAt[j] != NONE).forEach(j -> announce(j, changed));
      spread(changed, true);
      // Without conditions to begin from, a line whose colour is unique is the seed.
      spread(new ArrayList<>(IntStream.range(0, 2 * n).boxed().toList()), false);
    }

    /** Pairs lines of unique colour, and when there are none, tied lines by their entries. */
    private void spread(List<Integer> first, boolean isAnchored) {
      List<Integer> tied = new ArrayList<>();
      List<Integer> changed = pairClasses(first, false, isAnchored ? tied : new ArrayList<>());
      while (!changed.isEmpty() || !tied.isEmpty()) {
        if (changed.isEmpty()) {
          changed = pairClasses(tied, true, new ArrayList<>());
          tied = new ArrayList<>();
        } else {
          changed = pairClasses(changed, false, tied);
        }
      }
    }

    /** Returns the lines whose colours the new pairs have changed. */
    private List<Integer> pairClasses(List<Integer> lines, boolean breaksTies, List<Integer> tied) {
      lines.forEach(line -> isListed[line] = false);
      int[] open =
          lines.stream()
              .filter(line -> line < n ? variableOf[line] == NONE : rowAt[line - n] == NONE)
              .distinct()
              .sorted(Comparator.<Integer>comparingLong(line -> colour[line]).thenComparing(l -> l))
              .mapToInt(line -> line)
              .toArray();
      List<int[]> pairs = new ArrayList<>();
      for (int from = 0, to = 0; from < open.length; from = to) {
        int rows = 0;
        for (; to < open.length && colour[open[to]] == colour[open[from]]; to++) {
          rows += open[to] < n ? 1 : 0;
        }
        if (2 * rows == to - from && (rows == 1 || breaksTies)) {
          int[] left = byEntries(Arrays.copyOfRange(open, from, from + rows));
          int[] right = byEntries(Arrays.copyOfRange(open, from + rows, to));
          IntStream.range(0, rows).forEach(k -> pairs.add(new int[] {left[k], right[k] - n}));
        } else if (2 * rows == to - from) {
          Arrays.stream(open, from, to).forEach(tied::add);
        }
      }
      for (int[] pair : pairs) {
        pair(pair[0], pair[1]);
        sign[pair[1]] = skewingSign(pair[1]);
      }
      List<Integer> changed = new ArrayList<>();
      pairs.forEach(pair -> announce(pair[1], changed));
      return changed;
    }

    /**
     * Sorts lines by a weighted mean of the labels that they meet, which their scale leaves alone.
     */
    private int[] byEntries(int[] lines) {
      if (lines.length == 1) {
        return lines;
      }
      record Keyed(int line, double key) {}
      return Arrays.stream(lines)
          .mapToObj(line -> new Keyed(line, meanLabel(line)))
          .sorted(Comparator.comparingDouble(Keyed::key))
          .mapToInt(Keyed::line)
          .toArray();
    }

    private double meanLabel(int line) {
      double sum = 0;
      double total = Double.MIN_NORMAL;
      int from = line < n ? pattern.start(line) : byColumn.start()[line - n];
      int to = line < n ? pattern.start(line + 1) : byColumn.start()[line - n + 1];
      for (int at = from; at < to; at++) {
        int k = line < n ? at : byColumn.items()[at];
        int other = line < n ? pattern.column(k) : variableOf[pattern.rowOf[k]];
        if (other != NONE && rowAt[other] != NONE) {
          sum += Math.abs(values[k]) * (double) label[other];
          total += Math.abs(values[k]);
        }
      }
      return sum / total;
    }

    private void pair(int row, int variable) {
      rowAt[variable] = row;
      variableOf[row] = variable;
    }

    /** Adds a new pair's label to the open lines that cross it. */
    private void announce(int variable, List<Integer> changed) {
      for (int k = pattern.start(rowAt[variable]); k < pattern.start(rowAt[variable] + 1); k++) {
        if (rowAt[pattern.column(k)] == NONE) {
          recolour(n + pattern.column(k), label[variable], changed);
        }
      }
      for (int at = byColumn.start()[variable]; at < byColumn.start()[variable + 1]; at++) {
        int row = pattern.rowOf[byColumn.items()[at]];
        if (variableOf[row] == NONE) {
          recolour(row, label[variable], changed);
        }
      }
    }

    private void recolour(int line, long by, List<Integer> changed) {
      colour[line] += by;
      if (!isListed[line]) {
        isListed[line] = true;
        changed.add(line);
      }
    }

    /** Each earlier pair votes for a skew coupling, or a symmetric one if both have curvature. */
    private double skewingSign(int variable) {
      int row = rowAt[variable];
      double diagonal = diagonal(variable);
      double votes = 1.5 * Math.signum(diagonal);
      for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
        scratch[pattern.column(k)] = values[k];
      }
      for (int at = byColumn.start()[variable]; at < byColumn.start()[variable + 1]; at++) {
        int k = byColumn.items()[at];
        int other = variableOf[pattern.rowOf[k]];
        if (other != NONE && other != variable) {
          double agreement = Math.signum(scratch[other]) * Math.signum(values[k]) * sign[other];
          votes += diagonal != 0 && diagonal(other) != 0 ? agreement : -2 * agreement;
        }
      }
      for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
        scratch[pattern.column(k)] = 0;
      }
      return votes < 0 ? -1 : 1;
    }

    private double diagonal(int variable) {
      return pattern.value(rowAt[variable], variable, values);
    }

    /** Takes the largest entries first, and completes the matching along augmenting paths. */
    void pairBySize(double[] x) {
      if (Arrays.stream(rowAt).noneMatch(row -> row == NONE)) {
        return;
      }
      double[] balanced = new double[values.length];
      Scaling.relative(pattern, values, new double[n], x).apply(pattern, values, balanced);
      boolean[] isOpen = new boolean[n];
      IntStream.range(0, n).forEach(j -> isOpen[j] = rowAt[j] == NONE);
      long[] bySize =
          IntStream.range(0, pattern.entries())
              .filter(k -> variableOf[pattern.rowOf[k]] == NONE && isOpen[pattern.column(k)])
              .mapToLong(k -> (long) -Float.floatToIntBits((float) Math.abs(balanced[k])) << 32 | k)
              .sorted()
              .toArray();
      for (long key : bySize) {
        int k = (int) key;
        if (variableOf[pattern.rowOf[k]] == NONE && rowAt[pattern.column(k)] == NONE) {
          pair(pattern.rowOf[k], pattern.column(k));
        }
      }
      int[] reachedFrom = new int[n];
      int[] seenBy = new int[n];
      int[] queue = new int[n];
      for (int row = 0; row < n; row++) {
        if (variableOf[row] == NONE) {
          augment(row, isOpen, reachedFrom, seenBy, queue);
        }
      }
      for (int row = 0, j = 0; row < n; row++) {
        for (; variableOf[row] == NONE; j++) {
          if (rowAt[j] == NONE) {
            pair(row, j);
          }
        }
      }
      IntStream.range(0, n).filter(j -> isOpen[j]).forEach(j -> sign[j] = positiveSign(j));
    }

    long symmetricEntries(int[] rows) {
      long count = 0;
      for (int i = 0; i < n; i++) {
        for (int k = pattern.start(rows[i]); k < pattern.start(rows[i] + 1); k++) {
          count += pattern.find(rows[pattern.column(k)], i) >= 0 ? 1 : 0;
        }
      }
      return count;
    }

    void keepGivenPartners(boolean[] isEquation) {
      IntStream.range(0, n).forEach(j -> pair(j, j));
      IntStream.range(0, n).filter(j -> isEquation[j]).forEach(j -> sign[j] = positiveSign(j));
    }

    private double positiveSign(int variable) {
      return diagonal(variable) == 0 ? skewingSign(variable) : Math.signum(diagonal(variable));
    }

    private void augment(
        int start, boolean[] isOpen, int[] reachedFrom, int[] seenBy, int[] queue) {
      queue[0] = start;
      for (int head = 0, tail = 1; head < tail; head++) {
        for (int k = pattern.start(queue[head]); k < pattern.start(queue[head] + 1); k++) {
          int j = pattern.column(k);
          if (!isOpen[j] || seenBy[j] == start + 1) {
            continue;
          }
          seenBy[j] = start + 1;
          reachedFrom[j] = queue[head];
          if (rowAt[j] == NONE) {
            while (j != NONE) {
              int freed = variableOf[reachedFrom[j]];
              pair(reachedFrom[j], j);
              j = freed;
            }
            return;
          }
          queue[tail++] = rowAt[j];
        }
      }
    }
  }
}
