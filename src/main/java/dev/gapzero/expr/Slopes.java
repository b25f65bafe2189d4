package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The partial derivatives of single operations. At a kink each gives a one-sided derivative. */
@Internal
public final class Slopes {
  private Slopes() {}

  /** The given formula where a branching node has the value of its operand k, and else zero. */
  static Expr whereTaken(Expr node, int k, Expr formula) {
    Expr zero = node.graph.constant(0);
    int branch = node.op == Op.SELECT ? k - 1 : k;
    return branch < 0
        ? zero
        : takesFirstBranch(node).choose(branch == 0 ? formula : zero, branch == 0 ? zero : formula);
  }

  private static Expr takesFirstBranch(Expr node) {
    Expr a = node.operands[0];
    return switch (node.op) {
      case SELECT -> a;
      case MIN -> a.atMost(node.operands[1]);
      case MAX -> node.operands[1].atMost(a);
      case OR_ELSE -> node.graph.binary(Op.OR_ELSE, a.atMost(a), node.graph.constant(0));
      default -> throw new IllegalStateException(node.op + " does not branch");
    };
  }

  /** The derivative of a node by its operand k. The node must not be a call or its result. */
  public static Expr of(Expr node, int k) {
    Graph graph = node.graph;
    Expr zero = graph.constant(0);
    Expr one = graph.constant(1);
    Expr a = node.operands[0];
    Expr b = node.operands[node.operands.length - 1];
    return switch (node.op) {
      case MUL -> k == 0 ? b : a;
      case DIV -> k == 0 ? one.dividedBy(b) : node.times(one.dividedBy(b)).negate();
      case POW -> k == 0 ? b.times(a.pow(b.minus(1))) : node.choose(node.times(a.log()), zero);
      case ATAN2 -> (k == 0 ? b : a.negate()).dividedBy(a.square().plus(b.square()));
      case MOD -> k == 0 ? one : node.minus(a).dividedBy(b);
      case LESS, LESS_EQUAL, EQUAL -> zero;
      case SUM -> graph.constant(node.exactCoefficient(k));
      case SELECT, MIN, MAX, OR_ELSE -> whereTaken(node, k, one);
      default -> node.op.slope(a, node);
    };
  }

  /** How far a node's operands are from its nearest kink or jump, with a sign; null if smooth. */
  public static @Nullable Expr distanceToBreak(Expr node) {
    return switch (node.op) {
      case ABS -> node.operands[0];
      case MIN, MAX, LESS, LESS_EQUAL, EQUAL -> node.operands[0].minus(node.operands[1]);
      case FLOOR -> distanceToWhole(node.operands[0]);
      case MOD ->
          distanceToWhole(node.operands[0].dividedBy(node.operands[1])).times(node.operands[1]);
      default -> null;
    };
  }

  private static Expr distanceToWhole(Expr a) {
    return a.minus(a.plus(0.5).floor());
  }

  /**
   * The rate of each formula, where the given leaves move at their rates and the others rest. This
   * is forward differentiation, which costs about as much as the formulas do.
   */
  public static List<Expr> along(List<Expr> formulas, Map<Expr, Expr> leafRates) {
    return Substitution.rewrite(
        formulas,
        (node, rates) -> {
          if (Arrays.stream(node.operands)
              .allMatch(operand -> rates.image(operand).isConstant(0))) {
            return leafRates.getOrDefault(node, node.graph.constant(0));
          }
          if (node.op == Op.SELECT) {
            return node.operands[0].choose(
                rates.image(node.operands[1]), rates.image(node.operands[2]));
          }
          Sum sum = node.graph.sum();
          for (int k = 0; k < node.operands.length; k++) {
            Expr rate = rates.image(node.operands[k]);
            if (!rate.isConstant(0)) {
              sum.add(rate.times(of(node, k)));
            }
          }
          return sum.build();
        });
  }
}
