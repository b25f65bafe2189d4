package dev.gapzero.io.nl;

import dev.gapzero.expr.Expr;
import dev.gapzero.io.nl.NlFile.NlRow;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Finds the variables that Pyomo adds. It writes each condition's function f as a free variable w
 * and an equation w = f, which doubles the problem and adds unknowns that no box bounds.
 *
 * <p>Such a variable is free, occurs linearly in one complementarity row and one equation, and
 * nowhere else. So its equation gives it as a formula in which no other added variable stands.
 */
final class AddedVariables {
  /** Each added variable's formula, by its number. */
  final Map<Integer, Expr> formulas = new LinkedHashMap<>();

  /** The rows that the formulas came from. */
  final BitSet equations = new BitSet();

  AddedVariables(NlFile file) {
    int n = file.variables.length;
    int[] uses = new int[n];
    int[] equationOf = new int[n];
    double[] factor = new double[n];
    Arrays.fill(equationOf, -1);
    BitSet inCondition = new BitSet();
    BitSet ruledOut = (BitSet) file.inExpressions().clone();
    for (int i = 0; i < file.rows.length; i++) {
      NlRow row = file.rows[i];
      if (row.partner >= 0) {
        ruledOut.set(row.partner);
      }
      for (int k = 0; k < row.columns.length; k++) {
        int j = row.columns[k];
        if (row.coefficients[k] != 0) {
          uses[j]++;
          if (row.partner >= 0 && row.columns.length == 1) {
            inCondition.set(j);
          } else if (row.lower == row.upper && Math.abs(row.coefficients[k]) == 1) {
            equationOf[j] = i;
            factor[j] = row.coefficients[k];
          }
        }
      }
    }
    for (NlRow objective : file.objectives) {
      Arrays.stream(objective.columns).forEach(ruledOut::set);
    }
    inCondition.andNot(ruledOut);
    for (int j = inCondition.nextSetBit(0); j >= 0; j = inCondition.nextSetBit(j + 1)) {
      int i = equationOf[j];
      if (uses[j] == 2 && i >= 0 && !equations.get(i) && file.variables[j].isFree()) {
        equations.set(i);
        NlRow row = file.rows[i];
        formulas.put(j, file.value(row, j, -factor[j]).add(factor[j] * row.lower).build());
      }
    }
  }
}
