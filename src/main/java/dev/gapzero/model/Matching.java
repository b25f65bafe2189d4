package dev.gapzero.model;

import dev.gapzero.expr.Derivative;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Tape;
import dev.gapzero.linalg.BipartiteMatching;
import java.util.Arrays;
import java.util.List;

/**
 * Gives as many variables as possible an equation in which they occur. The solutions do not depend
 * on it, but it keeps the Jacobian's diagonal full, and shows which variable or equation is spare.
 */
final class Matching {
  private Matching() {}

  /**
   * For each variable its equation, or -1 if the equations ran out.
   *
   * @param size the number of all unknowns, of which the variables are some
   */
  static int[] of(List<Expr> equations, List<Expr> variables, int size) {
    Jacobian pattern = pattern(equations, variables, size);
    BipartiteMatching matching = BipartiteMatching.empty(equations.size(), variables.size());
    matching.complete(pattern.rowStart(), pattern.columns(), variable -> true);
    return matching.rowOf();
  }

  private static Jacobian pattern(List<Expr> equations, List<Expr> variables, int size) {
    if (equations.isEmpty() || equations.get(0).graph().folding() == Folding.ROUNDED) {
      // The first release's fingerprints rest on a pattern without the entries that cancel.
      return Jacobian.of(equations, variables);
    }
    Tape tape = new Tape(equations);
    Jacobian all = Derivative.of(equations, tape, size).jacobian();
    int[] placeOf = new int[size];
    Arrays.fill(placeOf, -1);
    for (int k = 0; k < variables.size(); k++) {
      placeOf[variables.get(k).index()] = k;
    }
    int[] rowStart = new int[equations.size() + 1];
    int[] columns = new int[all.columns().length];
    for (int row = 0, count = 0; row < equations.size(); row++) {
      for (int k = all.rowStart()[row]; k < all.rowStart()[row + 1]; k++) {
        if (placeOf[all.columns()[k]] >= 0) {
          columns[count++] = placeOf[all.columns()[k]];
        }
      }
      rowStart[row + 1] = count;
    }
    return new Jacobian(rowStart, columns, List.of());
  }
}
