package dev.gapzero.method.newton;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.linalg.EquationPairing;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Submatrix;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Evaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A box problem in the form that the searches work on, whichever way it was written. No formula is
 * changed: the form is a choice of the problem's own rows and variables, with signs and bounds.
 *
 * <ul>
 *   <li>A bound that is written as a condition with a multiplier of its own becomes a bound.
 *   <li>A free variable that only one equation has, such as an objective's value, is left out with
 *       that equation and computed at the end.
 *   <li>The other equations get their partners and signs from an {@link EquationPairing}.
 * </ul>
 */
public final class Presolve {
  private static final int NONE = -1;

  /** A variable left out, the row that gives its value, and its slope there. */
  private record Removed(int variable, int row, double slope, int bounded, double bound) {}

  final Problem problem;

  /** The problem's variable and row for each unknown of the form, and the row's sign. */
  final int[] variables;

  final int[] rows;
  final double[] signs;
  final Submatrix matrix;
  final Bounds bounds;
  private final List<Removed> removed;

  private Presolve(Reduced reduction, int[] variables, int[] rows, double[] signs) {
    problem = reduction.problem;
    removed = reduction.removed;
    this.variables = variables;
    this.rows = rows;
    this.signs = signs;
    matrix = Submatrix.of(reduction.pattern, rows, variables);
    bounds = reduction.bounds.select(variables);
  }

  /** The problem exactly as it stands. */
  static Presolve none(Problem box) {
    int[] all = IntStream.range(0, box.size()).toArray();
    double[] ones = new double[all.length];
    Arrays.fill(ones, 1);
    return new Presolve(new Reduced(box), all, all, ones);
  }

  /** Slopes are taken at the start. */
  public static Presolve of(Problem box, double[] start) {
    Reduced reduction = new Reduced(box);
    reduction.simplify(start);
    int[] variables = IntStream.range(0, box.size()).filter(j -> !reduction.isOut[j]).toArray();
    int[] rows = reduction.provisionalRows(variables);
    double[] signs = Arrays.stream(variables).mapToDouble(j -> reduction.sign[j]).toArray();
    boolean[] isEquation = new boolean[variables.length];
    boolean any = false;
    for (int k = 0; k < variables.length; k++) {
      isEquation[k] = reduction.bounds.isEquation(variables[k]);
      any |= isEquation[k];
    }
    Presolve given = new Presolve(reduction, variables, rows, signs);
    return any ? given.repaired(reduction, isEquation, start) : given;
  }

  private Presolve repaired(Reduced reduction, boolean[] isEquation, double[] start) {
    Pattern pattern = matrix.pattern();
    double[] slopes = new double[pattern.entries()];
    gatherSlopes(reduction.slopes(start).generic(), slopes);
    EquationPairing pairing = EquationPairing.of(pattern, slopes, restrict(start), isEquation);
    int[] otherRows = Arrays.stream(pairing.rowAt()).map(k -> rows[k]).toArray();
    double[] otherSigns = new double[rows.length];
    Arrays.setAll(otherSigns, k -> pairing.sign()[k] * signs[pairing.rowAt()[k]]);
    return new Presolve(reduction, variables, otherRows, otherSigns);
  }

  public int size() {
    return variables.length;
  }

  /** Whether the form has the problem's own variables and rows, in order and with their signs. */
  boolean isIdentity() {
    return size() == problem.size()
        && Arrays.equals(variables, rows)
        && Arrays.stream(signs).allMatch(sign -> sign > 0);
  }

  void gatherSlopes(double[] whole, double[] into) {
    matrix.gather(whole, signs, into);
  }

  /** The nearest point of the form to a point of the problem. */
  double[] restrict(double[] point) {
    double[] x = new double[size()];
    Arrays.setAll(x, k -> bounds.clamp(k, point[variables[k]]));
    return x;
  }

  /** Writes the form's variables into a point of the problem, whose others must be zero. */
  void scatter(double[] x, double[] point) {
    for (int k = 0; k < variables.length; k++) {
      point[variables[k]] = x[k];
    }
  }

  /** The point of the problem, with the variables that were left out. */
  double[] expand(double[] x) {
    double[] point = new double[problem.size()];
    scatter(x, point);
    if (removed.isEmpty()) {
      return point;
    }
    double[] f =
        new Interpreter(problem.structure().mapTape(), problem.parameters()).evaluate(point);
    for (Removed r : removed) {
      double value = -f[r.row] / r.slope;
      if (r.bounded == NONE ? Double.isFinite(value) : point[r.bounded] == r.bound && value > 0) {
        point[r.variable] = value;
        f[r.row] = 0;
      }
    }
    return point;
  }

  /** Finds what can be left out. */
  private static final class Reduced {
    final Problem problem;
    final Pattern pattern;
    final Bounds bounds;
    final List<Removed> removed = new ArrayList<>();
    final boolean[] isOut;
    final double[] sign;

    /** The row that a variable has gained together with its bounds, and the rows so taken. */
    private final int[] rowOf;

    private final boolean[] isTaken;
    private @Nullable ConstantSlopes slopes;
    private double[] values = {};

    Reduced(Problem problem) {
      this.problem = problem;
      pattern = Evaluator.patternOf(problem.structure());
      bounds = Bounds.of(problem);
      int n = problem.size();
      isOut = new boolean[n];
      isTaken = new boolean[n];
      sign = new double[n];
      rowOf = new int[n];
      Arrays.fill(sign, 1);
      Arrays.fill(rowOf, NONE);
    }

    ConstantSlopes slopes(double[] start) {
      if (slopes == null) {
        slopes = new ConstantSlopes(problem, start);
      }
      return slopes;
    }

    void simplify(double[] start) {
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
        if (uses[j] == 1 && row[j] != j && isMultiplierOfBound(j) && isConstant(entry[j], start)) {
          takeBound(j, row[j], slopes(start).at(entry[j]), start);
        }
      }
      for (int j = 0; j < n; j++) {
        boolean isFree =
            Double.isInfinite(bounds.lower()[j]) && Double.isInfinite(bounds.upper()[j]);
        if (uses[j] == 1
            && isFree
            && problem.lower()[j] < problem.upper()[j]
            && isOpenEquation(row[j])
            && isConstant(entry[j], start)) {
          isOut[j] = true;
          isTaken[row[j]] = true;
          removed.add(new Removed(j, row[j], slopes(start).at(entry[j]), NONE, 0));
        }
      }
    }

    private boolean isConstant(int entry, double[] start) {
      return slopes(start).isConstant(entry);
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
    private void takeBound(int m, int row, double slope, double[] start) {
      int j = pattern.column(pattern.start(m));
      if (isOut[j] || !isConstant(pattern.start(m), start)) {
        return;
      }
      if (values.length == 0) {
        values =
            new Interpreter(problem.structure().mapTape(), problem.parameters())
                .evaluate(new double[problem.size()]);
      }
      double a = slopes(start).at(pattern.start(m));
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
}
