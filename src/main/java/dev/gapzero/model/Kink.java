package dev.gapzero.model;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A node that is convex or concave in its arguments, and has no derivative at some of them. */
sealed interface Kink {
  /** 1 if it is convex in its arguments, and -1 if it is concave. */
  int orientation();

  /** The nodes below it of which it is a function. */
  List<Expr> arguments();

  /** 1 or -1 if it rises or falls with an argument, and 0 if it may do either. */
  int direction(int argument);

  /**
   * The kink that a node is, if any.
   *
   * @param mayAbsorb whether a node below is used nowhere else, and may become part of this kink
   */
  static @Nullable Kink of(Expr node, Predicate<Expr> mayAbsorb) {
    return switch (node.op()) {
      case ABS -> new Absolute(node.operand(0));
      case MAX, MIN -> Extreme.of(node, mayAbsorb);
      case SQRT -> Norm.of(node.operand(0));
      default -> null;
    };
  }

  record Absolute(Expr argument) implements Kink {
    @Override
    public int orientation() {
      return 1;
    }

    @Override
    public List<Expr> arguments() {
      return List.of(argument);
    }

    @Override
    public int direction(int which) {
      return 0;
    }
  }

  /** The largest or the least of some pieces. Nested maxima and absolute values are flattened. */
  record Extreme(int orientation, List<Piece> pieces) implements Kink {
    private static Extreme of(Expr top, Predicate<Expr> mayAbsorb) {
      int orientation = top.op() == Op.MAX ? 1 : -1;
      List<Piece> pieces = new ArrayList<>();
      Deque<Piece> open = new ArrayDeque<>();
      open.push(new Piece(top, false, null));
      while (!open.isEmpty()) {
        Piece piece = open.pop();
        Expr node = piece.argument;
        boolean isLargest = orientation * piece.direction() > 0;
        boolean opens = node == top || mayAbsorb.test(node);
        if (opens && node.op() == (isLargest ? Op.MAX : Op.MIN)) {
          open.push(new Piece(node.operand(1), false, piece.scaling));
          open.push(new Piece(node.operand(0), false, piece.scaling));
        } else if (opens && node.op() == Op.ABS && isLargest) {
          pieces.add(new Piece(node.operand(0), false, piece.scaling));
          pieces.add(new Piece(node.operand(0), true, piece.scaling));
        } else if (opens && piece.scaling == null && isScaling(node)) {
          open.push(new Piece(node.operand(0), false, node));
        } else {
          pieces.add(piece);
        }
      }
      return new Extreme(orientation, pieces);
    }

    private static boolean isScaling(Expr node) {
      return node.op() == Op.SUM && node.arity() == 1 && node.coefficient(0) != 0;
    }

    @Override
    public List<Expr> arguments() {
      return pieces.stream().map(Piece::argument).toList();
    }

    @Override
    public int direction(int argument) {
      return pieces.get(argument).direction();
    }
  }

  /**
   * An argument or its negative, and then perhaps a multiple of that plus a constant.
   *
   * @param scaling a sum of one term, which gives the multiple and the constant
   */
  record Piece(Expr argument, boolean negated, @Nullable Expr scaling) {
    int direction() {
      return negated == (scaling != null && scaling.coefficient(0) < 0) ? 1 : -1;
    }

    Expr formula(UnaryOperator<Expr> images) {
      Expr signed = negated ? images.apply(argument).negate() : images.apply(argument);
      return scaling == null ? signed : signed.graph().rebuild(scaling, new Expr[] {signed});
    }
  }

  /** The square root of Σ weight · argument², where the weights hold no variables. */
  record Norm(List<Expr> weights, List<Expr> arguments) implements Kink {
    private record WeightedNode(Expr weight, Expr node) {}

    /** Sums that share parts could spell out exponentially many terms. */
    private static final int MOST_TERMS = 1 << 20;

    private static @Nullable Norm of(Expr squares) {
      List<Expr> weights = new ArrayList<>();
      List<Expr> arguments = new ArrayList<>();
      Deque<WeightedNode> open = new ArrayDeque<>();
      open.add(new WeightedNode(squares.graph().constant(1), squares));
      while (!open.isEmpty()) {
        WeightedNode term = open.poll();
        Expr node = term.node;
        if (open.size() + arguments.size() > MOST_TERMS
            || (term.weight.isConstant() && !(term.weight.value() > 0))) {
          return null;
        }
        if (node.op() == Op.SQUARE) {
          weights.add(term.weight);
          arguments.add(node.operand(0));
        } else if (node.op() == Op.SUM && node.exactValue().is(0)) {
          for (int k = 0; k < node.arity(); k++) {
            open.add(
                new WeightedNode(term.weight.times(node.exactCoefficient(k)), node.operand(k)));
          }
        } else if (node.op() == Op.DIV && !node.operand(1).hasVariable()) {
          open.add(new WeightedNode(term.weight.dividedBy(node.operand(1)), node.operand(0)));
        } else if (node.op() == Op.MUL
            && node.operand(0).hasVariable() != node.operand(1).hasVariable()) {
          int varying = node.operand(0).hasVariable() ? 0 : 1;
          open.add(
              new WeightedNode(
                  term.weight.times(node.operand(1 - varying)), node.operand(varying)));
        } else {
          return null;
        }
      }
      return new Norm(weights, arguments);
    }

    @Override
    public int orientation() {
      return 1;
    }

    @Override
    public int direction(int argument) {
      return 0;
    }
  }
}
