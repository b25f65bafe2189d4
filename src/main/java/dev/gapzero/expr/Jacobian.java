package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.Arrays;
import java.util.List;

/**
 * Exact first derivatives as formulas, in compressed rows with ascending columns. Entries that are
 * identically zero are absent, except in a {@link Derivative}.
 *
 * @param rowStart row i's entries are {@code rowStart[i]} to {@code rowStart[i + 1] - 1}
 */
@Internal
public record Jacobian(int[] rowStart, int[] columns, List<Expr> entries) {
  /** Differentiates the rows by the given variables or parameters, which become the columns. */
  public static Jacobian of(List<Expr> rows, List<Expr> leaves) {
    return new ReverseSweep(rows, leaves).jacobian();
  }

  /** The derivatives of one formula by each leaf, zeros included. */
  public static List<Expr> gradient(Expr function, List<Expr> leaves) {
    Jacobian row = of(List.of(function), leaves);
    Expr[] gradient = new Expr[leaves.size()];
    Arrays.fill(gradient, function.graph.constant(0));
    for (int k = 0; k < row.columns.length; k++) {
      gradient[row.columns[k]] = row.entries.get(k);
    }
    return List.of(gradient);
  }

  /** Whether the rows are affine in the variables, so that their Jacobian describes them fully. */
  public static boolean isAffine(List<Expr> rows) {
    TopologicalOrder order = TopologicalOrder.of(rows);
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      boolean affine =
          switch (node.op) {
            case VARIABLE, SUM -> true;
            case MUL -> !node.operands[0].hasVariable() || !node.operands[1].hasVariable();
            case DIV -> !node.operands[1].hasVariable();
            case SELECT -> !node.operands[0].hasVariable();
            default -> !node.hasVariable();
          };
      if (!affine) {
        return false;
      }
    }
    return true;
  }
}
