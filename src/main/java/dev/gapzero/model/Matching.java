package dev.gapzero.model;

import dev.gapzero.expr.Derivative;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Tape;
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
    int[] equationOf = new int[variables.size()];
    int[] variableOf = new int[equations.size()];
    Arrays.fill(equationOf, -1);
    Arrays.fill(variableOf, -1);
    int[] reachedFrom = new int[variables.size()];
    int[] lastSearch = new int[variables.size()];
    int[] queue = new int[equations.size()];
    for (int root = 0; root < equations.size(); root++) {
      // Search breadth first for a path that ends at a free variable, and flip it.
      int end = -1;
      queue[0] = root;
      for (int head = 0, tail = 1; head < tail && end < 0; head++) {
        int equation = queue[head];
        for (int k = pattern.rowStart()[equation];
            k < pattern.rowStart()[equation + 1] && end < 0;
            k++) {
          int variable = pattern.columns()[k];
          if (lastSearch[variable] != root + 1) {
            lastSearch[variable] = root + 1;
            reachedFrom[variable] = equation;
            if (equationOf[variable] < 0) {
              end = variable;
            } else {
              queue[tail++] = equationOf[variable];
            }
          }
        }
      }
      while (end >= 0) {
        int equation = reachedFrom[end];
        int released = variableOf[equation];
        equationOf[end] = equation;
        variableOf[equation] = end;
        end = released;
      }
    }
    pairTheRest(equationOf, variableOf);
    return equationOf;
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

  /** A variable may be determined through other conditions, so any equation will do for it. */
  private static void pairTheRest(int[] equationOf, int[] variableOf) {
    int variable = 0;
    for (int equation = 0; equation < variableOf.length; equation++) {
      while (variable < equationOf.length && equationOf[variable] >= 0) {
        variable++;
      }
      if (variableOf[equation] < 0 && variable < equationOf.length) {
        equationOf[variable] = equation;
      }
    }
  }
}
