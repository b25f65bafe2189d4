package dev.gapzero.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Pairs the equations of first-order conditions with their variables. Such conditions have a
 * symmetric pattern, so an equation belongs to the variable whose column meets the same pairs as
 * its row does. That spreads from the complementarity conditions, which are paired already, as in
 * colour refinement. The signs make constraint gradients skew, so that a convex problem is
 * monotone.
 */
final class SymmetricPairing {
  private static final int NONE = BipartiteMatching.NONE;

  /** In the choice of a sign, a symmetric coupling has the weight 1, and these have more. */
  private static final double DIAGONAL_WEIGHT = 1.5;

  private static final double SKEW_WEIGHT = 2;

  final BipartiteMatching matching;
  final double[] sign;
  private final Pattern pattern;
  private final Groups byColumn;
  private final double[] values;
  private final int n;
  private final int[] rowAt;
  private final int[] variableOf;

  /** Row i is line i and column j is line n + j. Partners have equal colours. */
  private final long[] colour;

  /** A random number for each variable. A line's colour sums those of the pairs that it meets. */
  private final long[] label;

  private final double[] scratch;
  private final boolean[] isListed;

  SymmetricPairing(Pattern pattern, double[] values, boolean[] isEquation) {
    this.pattern = pattern;
    this.values = values;
    byColumn = pattern.byColumn();
    n = pattern.size();
    rowAt = IntStream.range(0, n).map(i -> isEquation[i] ? NONE : i).toArray();
    variableOf = rowAt.clone();
    matching = new BipartiteMatching(variableOf, rowAt);
    sign = Vectors.filled(n, 1);
    colour = new long[2 * n];
    label = new SplittableRandom(1).longs(n).toArray();
    scratch = new double[n];
    isListed = new boolean[2 * n];
  }

  /** The first colours come from the lengths of the lines that each line crosses. */
  void pairEquations() {
    for (int k = 0; k < pattern.entries(); k++) {
      int i = pattern.rowOf[k];
      int j = pattern.column(k);
      colour[i] += label[(byColumn.start()[j + 1] - byColumn.start()[j]) % n];
      colour[n + j] += label[(pattern.start(i + 1) - pattern.start(i)) % n];
    }
    Arrays.setAll(colour, line -> Long.reverse(colour[line]));
    List<Integer> changed = new ArrayList<>();
    IntStream.range(0, n)
        .filter(j -> rowAt[j] != NONE)
        .forEach(j -> recolourNeighbours(j, changed));
    spread(changed, true);
    // Without conditions to begin from, a line whose colour is unique is the seed.
    spread(new ArrayList<>(IntStream.range(0, 2 * n).boxed().toList()), false);
  }

  /** Pairs lines of unique colour, and when there are none, tied lines by their entries. */
  private void spread(List<Integer> first, boolean mayBreakTies) {
    List<Integer> tied = new ArrayList<>();
    List<Integer> changed = pairClasses(first, false, mayBreakTies ? tied : new ArrayList<>());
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
      matching.match(pair[0], pair[1]);
      sign[pair[1]] = skewingSign(pair[1]);
    }
    List<Integer> changed = new ArrayList<>();
    pairs.forEach(pair -> recolourNeighbours(pair[1], changed));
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

  /** Adds a new pair's label to the open lines that cross it. */
  private void recolourNeighbours(int variable, List<Integer> changed) {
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

  /**
   * The sign under which most couplings with earlier pairs are skew, or symmetric where both have a
   * diagonal entry.
   */
  private double skewingSign(int variable) {
    int row = rowAt[variable];
    double diagonal = diagonal(variable);
    double votes = DIAGONAL_WEIGHT * Math.signum(diagonal);
    for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
      scratch[pattern.column(k)] = values[k];
    }
    for (int at = byColumn.start()[variable]; at < byColumn.start()[variable + 1]; at++) {
      int k = byColumn.items()[at];
      int other = variableOf[pattern.rowOf[k]];
      if (other != NONE && other != variable) {
        double agreement = Math.signum(scratch[other]) * Math.signum(values[k]) * sign[other];
        votes += diagonal != 0 && diagonal(other) != 0 ? agreement : -SKEW_WEIGHT * agreement;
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

  /** Signs these variables' rows by their diagonal entries, or where those are zero, as above. */
  void makeDiagonalPositive(boolean[] which) {
    for (int j = 0; j < n; j++) {
      if (which[j]) {
        sign[j] = diagonal(j) == 0 ? skewingSign(j) : Math.signum(diagonal(j));
      }
    }
  }
}
