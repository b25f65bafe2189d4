package dev.gapzero.expr;

import dev.gapzero.base.Deadline;
import dev.gapzero.base.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Replaces variables and parameters by formulas, simplifying on the way. One instance rebuilds each
 * node once, however many formulas it is given.
 */
@Internal
public final class Substitution {
  private final Graph target;
  private final UnaryOperator<Expr> leaves;
  private final TopologicalOrder order = new TopologicalOrder();
  private Expr[] images = new Expr[32];
  private int done;
  private int[] numbers = new int[8];

  /**
   * @param target the graph of the results, which may be that of the formulas
   * @param leaves gives, for each variable or parameter node, its replacement in the target graph
   */
  public Substitution(Graph target, UnaryOperator<Expr> leaves) {
    this.target = target;
    this.leaves = leaves;
  }

  /** Rebuilds some roots in the target graph. */
  public static List<Expr> apply(List<Expr> roots, Graph target, UnaryOperator<Expr> leaves) {
    return new Substitution(target, leaves).apply(roots);
  }

  public List<Expr> apply(List<Expr> roots) {
    List<Expr> result = new ArrayList<>(roots.size());
    for (Expr root : roots) {
      result.add(apply(root));
    }
    return result;
  }

  public Expr apply(Expr root) {
    order.add(root);
    if (order.size() > images.length) {
      images = Arrays.copyOf(images, Math.max(order.size(), 2 * images.length));
    }
    for (; done < order.size(); done++) {
      Deadline.check(done);
      images[done] = image(order.node(done));
    }
    return images[order.position(root)];
  }

  private Expr image(Expr node) {
    if (node.operands.length == 0) {
      return !node.isConstant()
          ? leaves.apply(node)
          : node.graph == target ? node : target.constant(node.exactValue());
    }
    Expr[] operands = new Expr[node.operands.length];
    boolean changed = false;
    for (int k = 0; k < operands.length; k++) {
      operands[k] = images[order.position(node.operands[k])];
      changed |= operands[k] != node.operands[k];
    }
    if (!changed) {
      return node;
    }
    return node.op == Op.SUM && keepsItsTerms(node, operands)
        ? target.sumNode(operands, node.coefficients, node.value, node.exact)
        : target.rebuild(node, operands);
  }

  /** Whether nothing in a sum folds or merges, so that its image can share its coefficients. */
  private boolean keepsItsTerms(Expr sum, Expr[] terms) {
    for (int k = 0; k < terms.length; k++) {
      Expr term = terms[k];
      if (term.graph != target
          || term.isConstant()
          || term.isMultiple()
          || sum.coefficients[k] == 0) {
        return false;
      }
    }
    if (terms.length > numbers.length) {
      numbers = new int[terms.length];
    }
    for (int k = 0; k < terms.length; k++) {
      numbers[k] = terms[k].number;
    }
    Arrays.sort(numbers, 0, terms.length);
    for (int k = 1; k < terms.length; k++) {
      if (numbers[k] == numbers[k - 1]) {
        return false;
      }
    }
    return sum.graph.folding() == target.folding();
  }
}
