package dev.gapzero.expr;

/** The partial derivatives of single operations. At a kink each gives a one-sided derivative. */
final class Slopes {
  private Slopes() {}

  /** Non-zero where a branching node has the value of its first branch. */
  static Expr takesFirstBranch(Expr node) {
    Expr a = node.operands[0];
    return switch (node.op) {
      case SELECT -> a;
      case MIN -> a.atMost(node.operands[1]);
      case MAX -> node.operands[1].atMost(a);
      case OR_ELSE -> node.graph.binary(Op.OR_ELSE, a.atMost(a), node.graph.constant(0));
      default -> throw new IllegalStateException(node.op + " does not branch");
    };
  }

  /** The derivative of a function of one or two numbers by its operand k. */
  static Expr of(Expr node, int k) {
    Graph graph = node.graph;
    Expr one = graph.constant(1);
    Expr a = node.operands[0];
    Expr b = node.operands[node.operands.length - 1];
    return switch (node.op) {
      case MUL -> k == 0 ? b : a;
      case DIV -> k == 0 ? one.dividedBy(b) : node.times(one.dividedBy(b)).negate();
      case POW ->
          k == 0 ? b.times(a.pow(b.minus(1))) : node.choose(node.times(a.log()), graph.constant(0));
      case ATAN2 -> (k == 0 ? b : a.negate()).dividedBy(a.square().plus(b.square()));
      case MOD -> k == 0 ? one : node.minus(a).dividedBy(b);
      case LESS, LESS_EQUAL, EQUAL, FLOOR -> graph.constant(0);
      case SQUARE -> a.times(2);
      case ABS -> a.lessThan(0).choose(graph.constant(-1), one);
      case SQRT -> graph.constant(0.5).dividedBy(node);
      case EXP -> node;
      case LOG -> one.dividedBy(a);
      case LOG10 -> one.dividedBy(graph.constant(10).log()).dividedBy(a);
      case SIN -> a.cos();
      case COS -> a.sin().negate();
      case TAN -> node.square().plus(1);
      case ASIN -> one.dividedBy(oneMinusSquare(a).sqrt());
      case ACOS -> one.dividedBy(oneMinusSquare(a).sqrt()).negate();
      case ATAN -> one.dividedBy(a.square().plus(1));
      case SINH -> a.cosh();
      case COSH -> a.sinh();
      case TANH -> one.dividedBy(a.cosh().square());
      case ASINH -> one.dividedBy(a.square().plus(1).sqrt());
      case ACOSH -> one.dividedBy(a.square().minus(1).sqrt());
      case ATANH -> one.dividedBy(oneMinusSquare(a));
      case EXPM1 -> a.exp();
      case LOG1P -> one.dividedBy(a.plus(1));
      case ERF -> gaussian(a);
      case ERFC -> gaussian(a).negate();
      default -> throw new IllegalStateException(node.op + " has no slope of its own");
    };
  }

  /** 2 exp(-a²) / √π, where π / 4 is atan 1. */
  private static Expr gaussian(Expr a) {
    return a.square().negate().exp().times(a.graph.constant(1).atan().pow(-0.5));
  }

  private static Expr oneMinusSquare(Expr a) {
    return a.square().negate().plus(1);
  }
}
