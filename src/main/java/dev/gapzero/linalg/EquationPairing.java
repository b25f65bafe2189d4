package dev.gapzero.linalg;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Gives each equation of a system a variable and a sign, from the matrix alone. The order and the
 * sides in which a user writes equations mean nothing, but damping, pivoting and fill all depend on
 * what stands on the diagonal.
 *
 * <p>The {@link SymmetricPairing} comes first. Equations that it leaves get large, positive
 * diagonal entries.
 *
 * @param rowAt the row for each variable
 * @param sign for each variable, 1 or -1, by which to multiply that row
 */
public record EquationPairing(int[] rowAt, double[] sign) {
  /**
   * Above this size a new pairing must keep most of the given one's symmetry, which limits fill.
   */
  private static final int LARGE = 500;

  private static final double LEAST_SYMMETRY = 0.9;

  /**
   * Pairs the equations.
   *
   * @param values the Jacobian at x
   * @param isEquation the rows that are equations, whose variables are also free to change partners
   */
  public static EquationPairing of(
      Pattern pattern, double[] values, double[] x, boolean[] isEquation) {
    int n = pattern.size();
    SymmetricPairing symmetric = new SymmetricPairing(pattern, values, isEquation);
    symmetric.pairEquations();
    BipartiteMatching matching = symmetric.matching;
    boolean[] isOpen = new boolean[n];
    IntStream.range(0, n).forEach(j -> isOpen[j] = matching.rowOf()[j] == BipartiteMatching.NONE);
    if (IntStream.range(0, n).anyMatch(j -> isOpen[j])) {
      matchLargestEntries(pattern, values, x, matching);
      matching.complete(pattern.rowStart, pattern.columns, j -> isOpen[j]);
      symmetric.makeDiagonalPositive(isOpen);
    }
    int[] given = IntStream.range(0, n).toArray();
    if (n > LARGE
        && symmetricEntries(pattern, matching.rowOf())
            < LEAST_SYMMETRY * symmetricEntries(pattern, given)) {
      IntStream.range(0, n).forEach(j -> matching.match(j, j));
      symmetric.makeDiagonalPositive(isEquation);
    }
    return new EquationPairing(matching.rowOf(), symmetric.sign);
  }

  /** Matches greedily, in descending order of the balanced entries. */
  private static void matchLargestEntries(
      Pattern pattern, double[] values, double[] x, BipartiteMatching matching) {
    double[] balanced = new double[values.length];
    Scaling.relative(pattern, values, new double[x.length], x).apply(pattern, values, balanced);
    IntPredicate isUnmatched =
        k ->
            matching.columnOf()[pattern.rowOf[k]] == BipartiteMatching.NONE
                && matching.rowOf()[pattern.column(k)] == BipartiteMatching.NONE;
    long[] bySize =
        IntStream.range(0, pattern.entries())
            .filter(isUnmatched)
            .mapToLong(k -> (long) -Float.floatToIntBits((float) Math.abs(balanced[k])) << 32 | k)
            .sorted()
            .toArray();
    for (long key : bySize) {
      int k = (int) key;
      if (isUnmatched.test(k)) {
        matching.match(pattern.rowOf[k], pattern.column(k));
      }
    }
  }

  /** The entries that have another across the diagonal, with the rows in this order. */
  private static long symmetricEntries(Pattern pattern, int[] rows) {
    long count = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int k = pattern.start(rows[i]); k < pattern.start(rows[i] + 1); k++) {
        count += pattern.find(rows[pattern.column(k)], i) >= 0 ? 1 : 0;
      }
    }
    return count;
  }
}
