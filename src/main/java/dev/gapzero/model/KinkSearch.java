package dev.gapzero.model;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the kinks on which a minimum can lie. It leaves out those that are known to be concave in
 * the formula, those that a square makes smooth, and those in a branch of an if-then-else, whose
 * arguments may be undefined elsewhere.
 */
final class KinkSearch {
  private static final int RISES = 1;
  private static final int FALLS = 2;
  private static final int EITHER = RISES | FALLS;

  final List<Expr> roots;
  final TopologicalOrder order;
  private final boolean[] varies;
  private final int[] uses;

  /** How the formulas can change when a node grows. */
  private final int[] effects;

  /** The same, but for uses in which a kink of the node itself is smoothed. */
  private final int[] smoothedEffects;

  private final @Nullable Kink[] kinks;
  private boolean found;

  /**
   * @param lowered formulas that are minimised or bounded above
   * @param fixed formulas that must be zero
   * @param isFree whether the formulas are differentiated by the variable of that number
   */
  KinkSearch(List<Expr> lowered, List<Expr> fixed, IntPredicate isFree) {
    roots = Stream.concat(lowered.stream(), fixed.stream()).toList();
    order = TopologicalOrder.of(roots);
    int size = order.size();
    varies = order.dependOn(node -> node.op() == Op.VARIABLE && isFree.test(node.index()));
    uses = order.uses();
    effects = new int[size];
    smoothedEffects = new int[size];
    kinks = new Kink[size];

    lowered.forEach(root -> pass(RISES, 1, root));
    fixed.forEach(root -> pass(EITHER, 1, root));
    for (int position = size - 1; position >= 0; position--) {
      if (varies[position] && (effects[position] | smoothedEffects[position]) != 0) {
        visit(position);
      }
    }
  }

  boolean foundAny() {
    return found;
  }

  @Nullable Kink at(int position) {
    return kinks[position];
  }

  private void visit(int position) {
    Expr node = order.node(position);
    int effect = effects[position] | smoothedEffects[position];
    Kink kink = Kink.of(node, e -> varies[order.position(e)] && uses[order.position(e)] == 1);
    // A norm's slope is undefined at zero even where its square is smooth.
    int exposed = kink instanceof Kink.Norm ? effect : effects[position];
    if (kink != null && (exposed & (kink.orientation() > 0 ? RISES : FALLS)) != 0) {
      kinks[position] = kink;
      found = true;
      List<Expr> arguments = kink.arguments();
      for (int k = 0; k < arguments.size(); k++) {
        pass(effect, kink.direction(k), arguments.get(k));
      }
      return;
    }
    Expr last = node.arity() == 0 ? node : node.operand(node.arity() - 1);
    for (int k = 0; k < node.arity(); k++) {
      Expr operand = node.operand(k);
      switch (node.op()) {
        case SELECT, OR_ELSE, LESS, LESS_EQUAL, EQUAL, FLOOR, CALL -> {}
        case SUM -> pass(node.coefficient(k) == 0 ? 0 : effect, node.coefficient(k), operand);
        // Stored fingerprints depend on this list. Any other function counts as not monotone.
        case MAX, MIN, EXP, EXPM1, LOG, LOG10, LOG1P, SQRT -> pass(effect, 1, operand);
        case DIV -> pass(effect, last.isConstant() ? last.value() : 0, operand);
        default -> {
          boolean smooths =
              node.op() == Op.SQUARE
                  || (node.op() == Op.POW && last.isConstant() && last.value() > 1);
          if (smooths && vanishesAtKink(operand)) {
            smoothedEffects[order.position(operand)] = EITHER;
          } else {
            pass(effect, 0, operand);
          }
        }
      }
    }
  }

  private static boolean vanishesAtKink(Expr node) {
    return node.op() == Op.ABS
        || ((node.op() == Op.MAX || node.op() == Op.MIN)
            && (node.operand(0).isConstant(0) || node.operand(1).isConstant(0)));
  }

  /**
   * Passes an effect to an operand, through a slope of the given sign, with 0 for an unknown one.
   */
  private void pass(int effect, double slope, Expr operand) {
    effects[order.position(operand)] |=
        effect == 0 || slope > 0
            ? effect
            : slope < 0 && effect != EITHER ? EITHER - effect : EITHER;
  }
}
