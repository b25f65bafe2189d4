package dev.gapzero.method.enumeration.assumptions;

import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Polynomial;
import dev.gapzero.expr.exact.PolynomialExpansion;
import dev.gapzero.expr.exact.QuadraticForm;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalJacobian;
import dev.gapzero.expr.interval.Rounding;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** What the Jacobian of a KKT form shows on the whole box, without any branching. */
public enum Monotonicity {
  /**
   * The block of the problem's own unknowns is positive definite for all multipliers. The other two
   * blocks cancel, so there is at most one solution, though perhaps with many multipliers. Without
   * multipliers it is enough that the diagonal blocks of a block triangular form are positive
   * definite, since each block then has at most one solution, given those before it.
   */
  STRICT,
  /**
   * The whole is positive semidefinite, so the solutions with their multipliers are a convex set.
   */
  WEAK,
  UNKNOWN;

  private static final int MOST_EXACT_ENTRIES = 5000;
  private static final int BALANCING_PASSES = 8;

  /** The search's units would hide it, so it is looked for in the model's own. */
  public static Monotonicity of(Problem problem) {
    Conditions conditions =
        new Conditions(problem, SearchUnits.asStated(problem, problem.kktForm()));
    IntervalEvaluator box = new IntervalEvaluator(conditions.tape, conditions.box.parameters());
    box.evaluate(conditions.lower, conditions.upper);
    for (int i = 0; i < conditions.size; i++) {
      if (!box.isContinuous(i) || problem.structure().kind() == ProblemClass.QUASI) {
        return UNKNOWN;
      }
    }
    return isDefinite(conditions, box) ? STRICT : isSemidefinite(conditions.box) ? WEAK : UNKNOWN;
  }

  /** Side bounds could cut a set of solutions that is not convex out of a larger box. */
  private static boolean isSemidefinite(Problem box) {
    Jacobian jacobian = box.structure().jacobian();
    if (jacobian.entries().size() > MOST_EXACT_ENTRIES
        || !Arrays.equals(box.lower(), box.pairLower())
        || !Arrays.equals(box.upper(), box.pairUpper())) {
      return false;
    }
    List<Polynomial> entries =
        PolynomialExpansion.of(jacobian.entries(), box.parameters(), new Real[box.size()]);
    QuadraticForm form = new QuadraticForm();
    for (int i = 0; i < box.size(); i++) {
      for (int k = jacobian.rowStart()[i]; k < jacobian.rowStart()[i + 1]; k++) {
        form.add(i, jacobian.columns()[k], entries.get(k));
      }
    }
    return form.isNeverNegative(box.lower(), box.upper());
  }

  private static boolean isDefinite(Conditions conditions, IntervalEvaluator box) {
    int n = conditions.primal;
    Interval[][] jacobian = new Interval[n][];
    Arrays.setAll(jacobian, i -> IntervalJacobian.row(box, i));
    if (n < conditions.size) {
      return isDefinite(jacobian, conditions);
    }
    dropCouplingOfBlocks(jacobian);
    // A row's own unit does not change the solutions, unless the row has multipliers in it.
    return isDefinite(jacobian, conditions) || isDefinite(balanced(jacobian), conditions);
  }

  /**
   * Sets to zero each entry (i, j) for which row j does not depend on unknown i, even indirectly.
   */
  private static void dropCouplingOfBlocks(Interval[][] jacobian) {
    int n = jacobian.length;
    BitSet[] reaches = new BitSet[n];
    for (int i = 0; i < n; i++) {
      reaches[i] = new BitSet();
      for (int j = 0; j < n; j++) {
        reaches[i].set(j, i == j || jacobian[i][j].magnitude() != 0);
      }
    }
    for (int via = 0; via < n; via++) {
      for (BitSet row : reaches) {
        if (row.get(via)) {
          row.or(reaches[via]);
        }
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        jacobian[i][j] = reaches[j].get(i) ? jacobian[i][j] : Interval.ZERO;
      }
    }
  }

  /**
   * Multiplies the rows by positive numbers that make the entries as symmetric in size as they can
   * be.
   */
  private static Interval[][] balanced(Interval[][] jacobian) {
    int n = jacobian.length;
    double[] logarithms = new double[n];
    for (int pass = 0; pass < BALANCING_PASSES; pass++) {
      for (int i = 0; i < n; i++) {
        double sum = 0;
        int count = 0;
        // The first pass follows the rows before, which is already right for a symmetric pattern.
        for (int j = 0; j < (pass == 0 ? i : n); j++) {
          double ratio = Math.log(jacobian[j][i].magnitude() / jacobian[i][j].magnitude());
          boolean counts = j != i && Double.isFinite(ratio);
          sum += counts ? logarithms[j] + ratio : 0;
          count += counts ? 1 : 0;
        }
        logarithms[i] = count == 0 ? logarithms[i] : sum / count;
      }
    }
    Interval[][] scaled = new Interval[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        scaled[i][j] = jacobian[i][j].times(Math.exp(Math.max(-200, Math.min(200, logarithms[i]))));
      }
    }
    return scaled;
  }

  private static boolean isDefinite(Interval[][] jacobian, Conditions conditions) {
    int n = jacobian.length;
    // The symmetric part's midpoints, with each row's radii taken off its diagonal.
    // They are weighted by the diagonal's roots, so that the unknowns' units do not matter.
    double[] roots = new double[n];
    Arrays.setAll(roots, i -> jacobian[i][i].lower() > 0 ? Math.sqrt(jacobian[i][i].lower()) : 1);
    double[][] least = new double[n][n];
    for (int i = 0; i < n; i++) {
      Interval diagonal = jacobian[i][i].times(2);
      for (int j = 0; j < n; j++) {
        Interval entry = jacobian[i][j].plus(jacobian[j][i]);
        least[i][j] = entry.middle();
        diagonal =
            j == i
                ? diagonal
                : diagonal.minus(
                    entry
                        .plus(-entry.middle())
                        .abs()
                        .times(roots[i])
                        .dividedBy(Interval.point(roots[j])));
      }
      least[i][i] = conditions.isPinned(i) ? 1 : diagonal.lower();
    }
    return hasCholeskyFactor(least);
  }

  /**
   * The diagonal is first lowered by more than rounding can add (Demmel, 1989). That bound is for
   * Cholesky's method without pivoting, so the factorisations of {@code linalg} do not serve.
   */
  private static boolean hasCholeskyFactor(double[][] matrix) {
    int n = matrix.length;
    for (int i = 0; i < n; i++) {
      double[] row = matrix[i];
      row[i] = row[i] * (1 - 2.0 * (n + 2) * n * Rounding.EPSILON) - 1e-150;
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k < j; k++) {
          row[j] -= row[k] * matrix[j][k];
        }
        row[j] = j < i ? row[j] / matrix[j][j] : Math.sqrt(row[j]);
      }
      if (!(row[i] > 0 && row[i] < 1e150)) {
        return false;
      }
    }
    return true;
  }
}
