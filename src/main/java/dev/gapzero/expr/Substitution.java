package dev.gapzero.expr;

import dev.gapzero.base.Deadline;
import dev.gapzero.base.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * Rewrites formulas from their leaves up, simplifying on the way. Each node gets its image once,
 * after its operands, however many formulas one instance is given.
 */
@Internal
public final class Substitution {
  /** Gives the image of any node. */
  public interface NodeRule {
    /** The walk has the {@link #image} of each operand, and the node {@link #rebuilt} on those. */
    Expr image(Expr node, Substitution walk);
  }

  private final NodeRule rule;
  private final TopologicalOrder order;
  private Expr[] images = new Expr[32];
  private int done;
  private int[] numbers = new int[8];

  /**
   * Replaces variables and parameters.
   *
   * @param target the graph of the results, which may be that of the formulas
   * @param leaves gives, for each variable or parameter node, its replacement in the target graph
   */
  public Substitution(Graph target, UnaryOperator<Expr> leaves) {
    this(
        new TopologicalOrder(),
        (node, walk) -> {
          if (node.isConstant()) {
            return node.graph == target ? node : target.constant(node.exactValue());
          }
          return node.operands.length == 0 ? leaves.apply(node) : walk.rebuilt(node, target);
        });
  }

  private Substitution(TopologicalOrder order, NodeRule rule) {
    this.order = order;
    this.rule = rule;
  }

  /** Rebuilds some roots in the target graph, with their variables and parameters replaced. */
  public static List<Expr> apply(List<Expr> roots, Graph target, UnaryOperator<Expr> leaves) {
    return new Substitution(target, leaves).apply(roots);
  }

  /** Copies some roots into the target graph, with numbers in place of their parameters. */
  public static List<Expr> withParameters(List<Expr> roots, Graph target, double[] parameters) {
    return apply(
        roots,
        target,
        leaf ->
            leaf.op == Op.PARAMETER
                ? target.constant(parameters[leaf.index])
                : target.variable(leaf.index));
  }

  /** Gives the variables of some roots other numbers in their own graph. */
  public static List<Expr> renumber(List<Expr> roots, IntUnaryOperator numberOf) {
    return rewrite(
        roots,
        (node, walk) ->
            node.op == Op.VARIABLE
                ? node.graph.variable(numberOf.applyAsInt(node.index))
                : walk.rebuilt(node));
  }

  /** Replaces some nodes, which may be inner ones. The replacements are taken as they are. */
  public static List<Expr> replace(List<Expr> roots, Map<Expr, Expr> replacements) {
    NodeRule rule =
        (node, walk) -> {
          Expr replacement = replacements.get(node);
          return replacement != null ? replacement : walk.rebuilt(node);
        };
    return replacements.isEmpty() ? roots : rewrite(roots, rule);
  }

  /** The images of some roots under a rule. */
  public static List<Expr> rewrite(List<Expr> roots, NodeRule rule) {
    return new Substitution(new TopologicalOrder(), rule).apply(roots);
  }

  /** The same for a caller that has the order of the roots already. */
  public static List<Expr> rewrite(List<Expr> roots, TopologicalOrder order, NodeRule rule) {
    return new Substitution(order, rule).apply(roots);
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
      images[done] = rule.image(order.node(done), this);
    }
    return image(root);
  }

  /** The image of a node. One that the walk has not passed yet stands for itself. */
  public Expr image(Expr node) {
    int position = order.position(node);
    return position >= 0 && position < done ? images[position] : node;
  }

  /** A node's operation on the images of its operands. It is the same node if none has changed. */
  public Expr rebuilt(Expr node) {
    return rebuilt(node, node.graph);
  }

  private Expr rebuilt(Expr node, Graph target) {
    Expr[] operands = node.operands;
    for (int k = 0; k < operands.length; k++) {
      Expr image = images[order.position(operands[k])];
      if (image != operands[k]) {
        operands = operands == node.operands ? operands.clone() : operands;
        operands[k] = image;
      }
    }
    if (operands == node.operands) {
      return node;
    }
    return node.op == Op.SUM && keepsItsTerms(node, operands, target)
        ? target.sumNode(operands, node.coefficients, node.value, node.exact)
        : target.rebuild(node, operands);
  }

  /** Whether nothing in a sum folds or merges, so that its image can share its coefficients. */
  private boolean keepsItsTerms(Expr sum, Expr[] terms, Graph target) {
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
