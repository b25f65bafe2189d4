package dev.gapzero.kernel;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Tape;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The numbers of a program that are the same for every point: literals, parameters and formulas in
 * them. The host computes them into one buffer, so new data changes no kernel.
 */
public final class Constants {
  private final double[] literals;
  private final int[] computedAt;
  private final Tape computed;
  private final int parameters;

  Constants(List<Expr> entries) {
    literals = new double[entries.size()];
    computedAt = new int[entries.size()];
    List<Expr> formulas = new ArrayList<>();
    for (int k = 0; k < literals.length; k++) {
      Expr entry = entries.get(k);
      if (entry.isConstant()) {
        literals[k] = entry.value();
      } else {
        literals[k] = Double.NaN;
        computedAt[formulas.size()] = k;
        formulas.add(entry);
      }
    }
    computed = new Tape(formulas);
    parameters = parametersOf(formulas);
  }

  public int size() {
    return literals.length;
  }

  /** The buffer before any parameters are set: what depends on them is NaN. */
  public double[] initial() {
    return parameters == 0 ? values(new double[0]) : literals.clone();
  }

  /** The buffer for the given parameters, as a new array. */
  public double[] values(double[] parameterValues) {
    double[] values = literals.clone();
    double[] results = new Interpreter(computed, parameterValues).evaluate(new double[0]);
    for (int k = 0; k < results.length; k++) {
      values[computedAt[k]] = results[k];
    }
    return values;
  }

  private static int parametersOf(List<Expr> formulas) {
    TopologicalOrder order = TopologicalOrder.of(formulas);
    int count = 0;
    for (int k = 0; k < order.size(); k++) {
      if (order.node(k).op() == Op.PARAMETER) {
        count = Math.max(count, order.node(k).index() + 1);
      }
    }
    return count;
  }
}
