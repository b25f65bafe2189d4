package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Polynomial;
import dev.gapzero.expr.exact.PolynomialExpansion;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.exact.Span;
import dev.gapzero.model.Constraint;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Keeps multipliers that are not unique from turning one solution into a continuum.
 *
 * <p>By Carathéodory's theorem, a solution that has multipliers also has basic ones: the bounds and
 * linear constraints whose multipliers are not zero have independent normals. So the search drops
 * every choice of cases that makes them dependent, and loses no solution. Dependence is decided in
 * exact arithmetic.
 */
public final class Supports {
  /** A constraint with a constant gradient, given by its multiplier's number and its entries. */
  private record Normal(int multiplier, boolean isEquality, int[] columns, Rational[] entries) {}

  private final Problem problem;
  private final List<Normal> normals = new ArrayList<>();
  private final List<Integer> spare = new ArrayList<>();

  Supports(Problem problem) {
    this.problem = problem;
    Span equations = new Span();
    for (Normal normal : constantNormals(problem)) {
      if (normal.isEquality && !equations.add(restricted(normal, i -> true))) {
        spare.add(normal.multiplier);
      } else {
        normals.add(normal);
      }
    }
  }

  private static List<Normal> constantNormals(Problem problem) {
    List<Constraint> constraints = problem.structure().constraints();
    List<Normal> found = new ArrayList<>();
    if (constraints.isEmpty()) {
      return found;
    }
    Jacobian gradients = ConstraintRows.of(problem.structure()).gradients();
    List<Polynomial> slopes =
        PolynomialExpansion.of(gradients.entries(), problem.parameters(), new Real[problem.size()]);
    boolean[] curved = curved(problem.structure());
    for (int c = 0; c < constraints.size(); c++) {
      int from = gradients.rowStart()[c];
      int count = gradients.rowStart()[c + 1] - from;
      Normal normal =
          new Normal(
              problem.size() + c,
              constraints.get(c).isEquality(),
              new int[count],
              new Rational[count]);
      boolean constant = !curved[c];
      for (int k = 0; k < count; k++) {
        Rational slope = slopes.get(from + k).value();
        constant &= slope != null;
        normal.columns[k] = gradients.columns()[from + k];
        normal.entries[k] = slope == null ? Rational.ZERO : slope;
      }
      if (constant) {
        found.add(normal);
      }
    }
    return found;
  }

  /** Whether each constraint's gradient varies. */
  public static boolean[] curved(Structure structure) {
    int n = structure.size();
    int trial = structure.kind() == ProblemClass.QUASI ? n : 0;
    Jacobian stated =
        Jacobian.of(
            structure.constraints().stream().map(Constraint::body).toList(),
            structure.graph().variables(trial, trial + n));
    boolean[] curved = new boolean[structure.constraints().size()];
    for (int c = 0; c < curved.length; c++) {
      curved[c] =
          stated.entries().subList(stated.rowStart()[c], stated.rowStart()[c + 1]).stream()
              .anyMatch(Expr::hasVariable);
    }
    return curved;
  }

  /** The multipliers of equations whose normals depend on the others'. They can be zero. */
  List<Integer> spareMultipliers() {
    return spare;
  }

  /** Whether this unknown's bounds take part, so that being at one must mean F ≠ 0. */
  boolean countsBoundsOf(int unknown) {
    return unknown < problem.size() && !normals.isEmpty();
  }

  /** Whether no basic multipliers have these cases. */
  public boolean isRedundant(byte[] cases) {
    Span span = new Span();
    for (Normal normal : normals) {
      if (cases[normal.multiplier] == Cases.ZERO
          && !span.add(restricted(normal, i -> Cases.has(cases[i], Cases.ZERO)))) {
        return true;
      }
    }
    return false;
  }

  /** An active bound's normal is a unit vector, so it just takes its entry out of the others. */
  private Polynomial restricted(Normal normal, IntPredicate free) {
    Polynomial form = Polynomial.ZERO;
    for (int k = 0; k < normal.columns.length; k++) {
      int i = normal.columns[k];
      if (free.test(i) && problem.lower()[i] < problem.upper()[i]) {
        form = form.plus(normal.entries[k], Polynomial.symbol(i));
      }
    }
    return form;
  }
}
