package dev.gapzero.verify;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.model.Structure;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What the operations in a problem's rows allow a residual to do.
 *
 * @param mayLevelOff whether a row may tend to a constant. A piecewise polynomial does not, so its
 *     residual can mislead only far from the origin.
 * @param hasCalls whether a row calls Java code
 */
record RowShapes(boolean mayLevelOff, boolean hasKinks, boolean hasCalls) {
  private static final Set<Op> KINKS = Set.of(Op.ABS, Op.MIN, Op.MAX, Op.SELECT, Op.CALL);

  static RowShapes of(Structure box) {
    return box.derived(RowShapes.class, RowShapes::find);
  }

  private static RowShapes find(Structure box) {
    TopologicalOrder order = TopologicalOrder.of(box.map());
    List<Expr> nodes =
        IntStream.range(0, order.size()).mapToObj(order::node).filter(Expr::hasVariable).toList();
    return new RowShapes(
        nodes.stream().anyMatch(RowShapes::levelsOff),
        nodes.stream().anyMatch(node -> KINKS.contains(node.op())),
        box.map().stream().anyMatch(Expr::hasCall));
  }

  private static boolean levelsOff(Expr node) {
    return switch (node.op()) {
      case VARIABLE, SUM, MUL, SQUARE, ABS, MIN, MAX, SELECT, LESS, LESS_EQUAL, EQUAL -> false;
      case DIV -> node.operand(1).hasVariable();
      case POW -> !(node.operand(1).isConstant() && node.operand(1).value() >= 1);
      default -> true;
    };
  }
}
