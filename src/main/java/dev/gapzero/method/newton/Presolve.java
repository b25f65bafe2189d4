package dev.gapzero.method.newton;

import dev.gapzero.linalg.EquationPairing;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Submatrix;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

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

  final Problem problem;

  /** The problem's variable and row for each unknown of the form, and the row's sign. */
  final int[] variables;

  final int[] rows;
  final double[] signs;
  final Submatrix matrix;
  final Bounds bounds;
  private final List<Reductions.Removed> removed;

  private Presolve(Reductions reductions, int[] variables, int[] rows, double[] signs) {
    problem = reductions.problem;
    removed = reductions.removed;
    this.variables = variables;
    this.rows = rows;
    this.signs = signs;
    matrix = Submatrix.of(reductions.pattern, rows, variables);
    bounds = reductions.bounds.select(variables);
  }

  /** The problem exactly as it stands. */
  static Presolve none(Problem box) {
    int[] all = IntStream.range(0, box.size()).toArray();
    return new Presolve(new Reductions(box), all, all, Vectors.filled(all.length, 1));
  }

  /** The form of a run's problem, with slopes taken at its start. */
  public static Presolve of(Run run) {
    return of(new ConstantSlopes(run.problem(), run.start()));
  }

  /** The form of the problem that the slopes belong to. */
  public static Presolve of(ConstantSlopes slopes) {
    Problem box = slopes.box;
    Reductions reductions = new Reductions(box);
    reductions.find(slopes);
    int[] variables = IntStream.range(0, box.size()).filter(j -> !reductions.isOut[j]).toArray();
    int[] rows = reductions.provisionalRows(variables);
    double[] signs = Arrays.stream(variables).mapToDouble(j -> reductions.sign[j]).toArray();
    boolean[] isEquation = new boolean[variables.length];
    boolean any = false;
    for (int k = 0; k < variables.length; k++) {
      isEquation[k] = reductions.bounds.isEquation(variables[k]);
      any |= isEquation[k];
    }
    Presolve given = new Presolve(reductions, variables, rows, signs);
    return any ? given.pairedAnew(reductions, isEquation, slopes) : given;
  }

  private Presolve pairedAnew(Reductions reductions, boolean[] isEquation, ConstantSlopes atStart) {
    Pattern pattern = matrix.pattern();
    double[] slopes = new double[pattern.entries()];
    gatherSlopes(atStart.generic(), slopes);
    EquationPairing pairing =
        EquationPairing.of(pattern, slopes, restrict(atStart.start), isEquation);
    int[] otherRows = Arrays.stream(pairing.rowAt()).map(k -> rows[k]).toArray();
    double[] otherSigns = new double[rows.length];
    Arrays.setAll(otherSigns, k -> pairing.sign()[k] * signs[pairing.rowAt()[k]]);
    return new Presolve(reductions, variables, otherRows, otherSigns);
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
    double[] f = problem.mapInterpreter().evaluate(point);
    for (Reductions.Removed r : removed) {
      double value = -f[r.row()] / r.slope();
      if (r.bounded() == Reductions.NONE
          ? Double.isFinite(value)
          : point[r.bounded()] == r.bound() && value > 0) {
        point[r.variable()] = value;
        f[r.row()] = 0;
      }
    }
    return point;
  }
}
