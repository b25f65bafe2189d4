package dev.gapzero.method.enumeration.affine;

import dev.gapzero.expr.exact.Rational;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A polyhedron as a dictionary of the simplex method, in integers (Edmonds, 1967): the determinant
 * times basic variable r is entry (r, 0) plus the entries (r, c) times the nonbasic variables.
 * Variables are at least zero, unless they are free. One that is neither basic nor nonbasic has
 * been fixed at zero. Bland's rule makes every loop finite.
 */
final class ExactDictionary {
  /** Rows are replaced and never written to, so copies share them. */
  BigInteger[][] entries;

  int[] basic;

  /** The variable of each column but the first. */
  int[] nonbasic;

  BigInteger determinant = BigInteger.ONE;
  final boolean[] free;
  private final PivotBudget budget;

  /**
   * Each row's variable becomes a positive multiple of its form.
   *
   * @param free for each variable whether it may be negative
   */
  ExactDictionary(
      int[] basic,
      List<Map<Integer, Rational>> forms,
      int[] columns,
      boolean[] free,
      PivotBudget budget) {
    this.basic = basic.clone();
    this.free = free;
    this.budget = budget;
    nonbasic = new int[columns.length + 1];
    nonbasic[0] = AffineRows.CONSTANT;
    System.arraycopy(columns, 0, nonbasic, 1, columns.length);
    entries = new BigInteger[basic.length][nonbasic.length];
    for (int r = 0; r < basic.length; r++) {
      BigInteger multiple = BigInteger.ONE;
      for (Rational term : forms.get(r).values()) {
        multiple = multiple.multiply(term.denominator().divide(multiple.gcd(term.denominator())));
      }
      for (int c = 0; c < nonbasic.length; c++) {
        Rational term = forms.get(r).getOrDefault(nonbasic[c], Rational.ZERO);
        entries[r][c] = term.numerator().multiply(multiple.divide(term.denominator()));
      }
    }
  }

  ExactDictionary(ExactDictionary other) {
    entries = other.entries.clone();
    basic = other.basic.clone();
    nonbasic = other.nonbasic.clone();
    determinant = other.determinant;
    free = other.free;
    budget = other.budget;
  }

  int rowOf(int variable) {
    return indexOf(basic, variable);
  }

  int columnOf(int variable) {
    return indexOf(nonbasic, variable);
  }

  private static int indexOf(int[] variables, int variable) {
    for (int k = 0; k < variables.length; k++) {
      if (variables[k] == variable) {
        return k;
      }
    }
    return -1;
  }

  /** A variable's value at the present vertex. */
  Rational value(int variable) {
    int r = rowOf(variable);
    return r < 0 ? Rational.ZERO : new Rational(entries[r][0], determinant);
  }

  /** The sign of a variable's change along a column's edge. */
  int slope(int variable, int column) {
    int r = rowOf(variable);
    return r >= 0 ? entries[r][column].signum() : nonbasic[column] == variable ? 1 : 0;
  }

  void pivot(int r, int c) {
    BigInteger[] source = entries[r].clone();
    boolean negative = source[c].signum() < 0;
    BigInteger size = source[c].abs();
    for (int k = 0; k < source.length; k++) {
      BigInteger entry = k == c ? determinant.negate() : source[k];
      source[k] = negative ? entry : entry.negate();
    }
    for (int i = 0; i < entries.length; i++) {
      entries[i] = i == r ? source : eliminated(entries[i], c, size, source);
    }
    long words = 2L + size.bitLength() / 64;
    budget.spend(entries.length * (long) source.length * words * words * 4);
    determinant = size;
    int entering = nonbasic[c];
    nonbasic[c] = basic[r];
    basic[r] = entering;
  }

  private BigInteger[] eliminated(BigInteger[] row, int c, BigInteger size, BigInteger[] source) {
    if (row[c].signum() == 0 && size.equals(determinant)) {
      return row;
    }
    BigInteger[] next = new BigInteger[row.length];
    for (int k = 0; k < row.length; k++) {
      BigInteger kept = k == c ? BigInteger.ZERO : row[k].multiply(size);
      next[k] = kept.add(row[c].multiply(source[k])).divide(determinant);
    }
    return next;
  }

  /** Fixes a nonbasic variable at zero. */
  void dropColumn(int c) {
    for (int r = 0; r < entries.length; r++) {
      entries[r] = without(entries[r], c);
    }
    nonbasic = without(nonbasic, c);
  }

  private static <T> T[] without(T[] items, int k) {
    T[] rest = Arrays.copyOf(items, items.length - 1);
    System.arraycopy(items, k + 1, rest, k, rest.length - k);
    return rest;
  }

  private static int[] without(int[] items, int k) {
    int[] rest = Arrays.copyOf(items, items.length - 1);
    System.arraycopy(items, k + 1, rest, k, rest.length - k);
    return rest;
  }

  /**
   * Fixes a basic variable at zero, whatever becomes of feasibility; false if it cannot be zero.
   */
  boolean dropRow(int r) {
    for (int c = 1; c < nonbasic.length; c++) {
      if (entries[r][c].signum() != 0) {
        pivot(r, c);
        dropColumn(c);
        return true;
      }
    }
    boolean zero = entries[r][0].signum() == 0;
    entries = without(entries, r);
    basic = without(basic, r);
    return zero;
  }

  /** Goes to a vertex by the dual method; false if there is none. No free variable is nonbasic. */
  boolean makeFeasible() {
    while (true) {
      int leaving = -1;
      for (int r = 0; r < basic.length; r++) {
        boolean negative = !free[basic[r]] && entries[r][0].signum() < 0;
        leaving = negative && (leaving < 0 || basic[r] < basic[leaving]) ? r : leaving;
      }
      int entering = leaving < 0 ? -1 : firstColumn(leaving, 1);
      if (entering < 0) {
        return leaving < 0;
      }
      pivot(leaving, entering);
    }
  }

  /** Goes from a vertex to one of the face on which a variable is zero; false if that is empty. */
  boolean fixAtZero(int variable) {
    for (int r = rowOf(variable); r >= 0; r = rowOf(variable)) {
      if (entries[r][0].signum() == 0) {
        return dropRow(r);
      }
      int entering = firstColumn(r, -1);
      if (entering < 0) {
        return false;
      }
      pivot(blockingRow(entering), entering);
    }
    if (columnOf(variable) > 0) {
      dropColumn(columnOf(variable));
    }
    return true;
  }

  /** Whether a variable is above zero anywhere. It may go to another vertex. */
  boolean canBePositive(int variable) {
    while (true) {
      int r = rowOf(variable);
      if (r >= 0 && entries[r][0].signum() > 0) {
        return true;
      }
      int entering = r >= 0 ? firstColumn(r, 1) : columnOf(variable);
      int leaving = entering < 0 ? -1 : blockingRow(entering);
      if (leaving < 0 || entries[leaving][0].signum() > 0) {
        return entering >= 0;
      }
      pivot(leaving, entering);
    }
  }

  /** Of the columns whose entry in a row has a sign, the one with the least variable; or -1. */
  private int firstColumn(int r, int sign) {
    int first = -1;
    for (int c = 1; c < nonbasic.length; c++) {
      first =
          entries[r][c].signum() == sign && (first < 0 || nonbasic[c] < nonbasic[first])
              ? c
              : first;
    }
    return first;
  }

  /** The row whose variable first falls to zero along a column's edge, or -1. */
  private int blockingRow(int c) {
    int best = -1;
    for (int r = 0; r < basic.length; r++) {
      if (blocks(r, c)) {
        int order = best < 0 ? -1 : compareRatios(entries[r][0], r, entries[best][0], best, c);
        best = order < 0 || (order == 0 && basic[r] < basic[best]) ? r : best;
      }
    }
    return best;
  }

  boolean blocks(int r, int c) {
    return !free[basic[r]] && entries[r][c].signum() < 0;
  }

  /** Compares a over the rate at which row r falls along column c with b over that of row s. */
  int compareRatios(BigInteger a, int r, BigInteger b, int s, int c) {
    return b.multiply(entries[r][c]).compareTo(a.multiply(entries[s][c]));
  }
}
