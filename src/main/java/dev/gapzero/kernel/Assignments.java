package dev.gapzero.kernel;

import dev.gapzero.expr.Expr;
import java.util.ArrayList;
import java.util.List;

/** Formulas for rows of a {@link Procedure}'s state, all of which see the state as it was. */
public record Assignments(List<Expr> targets, List<Expr> formulas) {
  public Assignments() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  public Assignments set(Expr row, Expr formula) {
    if (row != formula) {
      targets.add(row);
      formulas.add(formula);
    }
    return this;
  }

  public Assignments set(Expr row, double value) {
    return set(row, row.graph().constant(value));
  }

  public Assignments set(List<Expr> rows, List<Expr> values) {
    for (int k = 0; k < rows.size(); k++) {
      set(rows.get(k), values.get(k));
    }
    return this;
  }

  public Assignments fill(List<Expr> rows, double value) {
    rows.forEach(row -> set(row, value));
    return this;
  }
}
