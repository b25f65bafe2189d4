package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** The linear system of a Newton step that each lane forms and solves by itself, as formulas. */
record NewtonSystem(LaneProblem problem, Jacobian jacobian, PivotOrder order) {
  /** Past this, about a dense system of 90, the formulas take seconds to make. */
  private static final int MOST_OPERATIONS = 250_000;

  /** Row exchanges cost several times the elimination. This is about a dense system of 40. */
  private static final int MOST_WITH_EXCHANGES = 70_000;

  /** Nothing if it is too long. The rows are F, as written or restated. */
  static Optional<NewtonSystem> of(LaneProblem problem, List<Expr> rows) {
    Jacobian jacobian = BorderedJacobian.of(problem, rows);
    return PivotOrder.of(jacobian, MOST_OPERATIONS)
        .map(order -> new NewtonSystem(problem, jacobian, order));
  }

  /** Whether some row does not depend on its own variable, as the row of a multiplier does not. */
  boolean lacksDiagonal() {
    for (int row = 0; row < problem.n; row++) {
      if (!hasDiagonal(row)) {
        return true;
      }
    }
    return false;
  }

  boolean hasDiagonal(int row) {
    int[] start = jacobian.rowStart();
    return Arrays.binarySearch(jacobian.columns(), start[row], start[row + 1], row) >= 0;
  }

  /**
   * The step that makes the linearised equations zero.
   *
   * @param regularization gives the entry for a row that lacks one on the diagonal
   * @param exchangeRows whether each lane pivots by itself, unless that is too long
   */
  Optional<List<Expr>> step(
      List<NcpEquation> equations, IntFunction<Expr> regularization, boolean exchangeRows) {
    Optional<List<Expr>> step = Optional.empty();
    if (exchangeRows && 3 * order.operations() <= MOST_WITH_EXCHANGES) {
      step = assemble(equations, regularization, true).solve(order, true, MOST_WITH_EXCHANGES);
    }
    return step.or(
            () ->
                assemble(equations, regularization, false).solve(order, false, 2 * MOST_OPERATIONS))
        .map(values -> values.subList(0, problem.n));
  }

  /** Rows that compete for a pivot are scaled, so that their units do not choose it. */
  private Elimination assemble(
      List<NcpEquation> equations, IntFunction<Expr> regularization, boolean scaled) {
    int size = jacobian.rowStart().length - 1;
    Elimination system = new Elimination(problem.graph, size);
    for (int row = 0; row < size; row++) {
      boolean own = row < problem.n;
      Expr scale = scaled ? rowScale(row) : problem.constant(1);
      for (int k = jacobian.rowStart()[row]; k < jacobian.rowStart()[row + 1]; k++) {
        Expr entry = jacobian.entries().get(k);
        entry = own ? equations.get(row).weight().apply(entry) : entry;
        system.add(row, jacobian.columns()[k], entry.times(scale));
      }
      if (own) {
        NcpEquation equation = equations.get(row);
        system.add(row, row, equation.diagonal().times(scale));
        if (!hasDiagonal(row) && !regularization.apply(row).isConstant(0)) {
          system.add(row, row, equation.weight().apply(regularization.apply(row)).times(scale));
        }
        system.setRightSide(row, equation.value().times(scale).negate());
      }
    }
    return system;
  }

  /** An aggregate's row is as large as the change that its unknowns make in it. */
  private Expr rowScale(int row) {
    if (row < problem.n) {
      return problem.scale(ReferenceScale.INVERSE_ROW, row);
    }
    Expr size = problem.constant(0);
    for (int k = jacobian.rowStart()[row]; k < jacobian.rowStart()[row + 1]; k++) {
      int column = jacobian.columns()[k];
      if (column < problem.n) {
        size =
            size.max(
                jacobian
                    .entries()
                    .get(k)
                    .abs()
                    .times(problem.scale(ReferenceScale.VARIABLE, column)));
      }
    }
    return size.choose(problem.constant(1).dividedBy(size), problem.constant(1));
  }
}
