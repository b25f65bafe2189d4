package dev.gapzero.method.newton;

import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the variables and rows that a {@link Presolve} can leave out. */
final class Reductions {
  static final int NONE = -1;

  /**
   * A variable left out, the row that gives its value, and its slope there.
   *
   * @param bounded for a bound's multiplier, the variable that has the bound; else {@link #NONE}
   */
  record Removed(int variable, int row, double slope, int bounded, double bound) {}

  final Problem problem;
  final Pattern pattern;
  final Bounds bounds;
  final List<Removed> removed = new ArrayList<>();
  final boolean[] isOut;
  final double[] sign;

  /** The row that a variable has gained together with its bounds, and the rows so taken. */
  private final int[] rowOf;

  private final boolean[] isTaken;

  private double[] values = {};

  Reductions(Problem problem) {
    this.problem = problem;
    pattern = problem.structure().pattern();
    bounds = Bounds.of(problem);
    int n = problem.size();
    isOut = new boolean[n];
    isTaken = new boolean[n];
    sign = Vectors.filled(n, 1);
    rowOf = new int[n];

    Arrays.fill(rowOf, NONE);
  }

  void find(ConstantSlopes slopes) {
    int n = problem.size();
    int[] uses = new int[n];
    int[] entry = new int[n];
    int[] row = new int[n];
    for (int i = 0; i < n; i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
        uses[pattern.column(k)]++;
        entry[pattern.column(k)] = k;
        row[pattern.column(k)] = i;
      }
    }
    for (int j = 0; j < n; j++) {
      if (uses[j] == 1 && row[j] != j && isMultiplierOfBound(j) && slopes.isConstant(entry[j])) {
        takeBound(j, row[j], slopes.at(entry[j]), slopes);
      }
    }
    for (int j = 0; j < n; j++) {
      boolean isFree = Double.isInfinite(bounds.lower()[j]) && Double.isInfinite(bounds.upper()[j]);
      if (uses[j] == 1
          && isFree
          && problem.lower()[j] < problem.upper()[j]
          && isOpenEquation(row[j])
          && slopes.isConstant(entry[j])) {
        isOut[j] = true;
        isTaken[row[j]] = true;
        removed.add(new Removed(j, row[j], slopes.at(entry[j]), NONE, 0));
      }
    }
  }

  private boolean isMultiplierOfBound(int m) {
    return pattern.start(m + 1) - pattern.start(m) == 1
        && rowOf[m] == NONE
        && problem.lower()[m] == 0
        && problem.pairLower()[m] == 0
        && problem.upper()[m] == Double.POSITIVE_INFINITY;
  }

  private boolean isOpenEquation(int i) {
    return problem.isEquation(i) && !isTaken[i];
  }

  /** The multiplier m pairs with ax + b ≥ 0, and stands in one other row, which is x's own. */
  private void takeBound(int m, int row, double slope, ConstantSlopes slopes) {
    int j = pattern.column(pattern.start(m));
    if (isOut[j] || !slopes.isConstant(pattern.start(m))) {
      return;
    }
    if (values.length == 0) {
      values = problem.mapInterpreter().evaluate(new double[problem.size()]);
    }
    double a = slopes.at(pattern.start(m));
    double bound = -values[m] / a + 0.0;
    double rowSign = -Math.signum(a) * Math.signum(slope);
    boolean isOwnRow =
        rowOf[j] != NONE
            ? rowOf[j] == row && sign[j] == rowSign
            : problem.isEquation(j) ? isOpenEquation(row) : row == j && rowSign > 0;
    if (!isOwnRow || !(a > 0 ? bound <= bounds.upper()[j] : bound >= bounds.lower()[j])) {
      return;
    }
    rowOf[j] = row;
    sign[j] = rowSign;
    isTaken[row] = true;
    isOut[m] = true;
    if (bounds.tighten(j, a > 0, bound)) {
      removed.add(new Removed(m, row, slope, j, bound));
    }
  }

  /** A variable keeps the user's row unless that has been taken. */
  int[] provisionalRows(int[] variables) {
    int[] rows = new int[variables.length];
    int spare = 0;
    for (int k = 0; k < rows.length; k++) {
      int j = variables[k];
      rows[k] = rowOf[j] != NONE ? rowOf[j] : isTaken[j] ? NONE : j;
      for (; rows[k] == NONE; spare++) {
        boolean isVacant = isOpenEquation(spare) && (isOut[spare] || rowOf[spare] != NONE);
        rows[k] = isVacant ? spare : NONE;
      }
    }
    return rows;
  }
}
