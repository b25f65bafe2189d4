package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Slopes;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The sizes of {@link dev.gapzero.expr.TermSizes} as formulas, to first order. What depends on
 * parameters alone counts as one number here. That can only make a size smaller, and a test of
 * backward error harder to pass.
 */
final class TermFormulas {
  private final LaneProblem problem;
  private final Graph graph;
  private final TopologicalOrder order;
  private final boolean[] varies;
  private final Expr[] sizes;

  /**
   * A size over the magnitude of the value, where that does not depend on the unknowns. So it is
   * for products and powers, whose sizes then cost one operation each.
   */
  private final @Nullable Expr[] ratios;

  private final List<Expr> jumps = new ArrayList<>();

  /** The formulas must include the rows of F. */
  TermFormulas(LaneProblem problem, List<Expr> formulas) {
    this.problem = problem;
    graph = problem.graph;
    order = TopologicalOrder.of(formulas);
    varies = LoopInvariants.varying(order, problem);
    sizes = new Expr[order.size()];
    ratios = new Expr[order.size()];
    for (int position = 0; position < sizes.length; position++) {
      Expr node = order.node(position);
      Expr ratio = varies[position] && node.arity() > 0 ? ratio(node) : graph.constant(1);
      ratios[position] = ratio;
      sizes[position] = ratio == null ? derive(node) : ratio.times(node.abs());
    }
  }

  /** For each row of F. */
  List<Expr> sizes() {
    return problem.map.stream().map(this::size).toList();
  }

  /** Positive where a comparison is so close that a change within the tolerance would turn it. */
  List<Expr> jumps() {
    return jumps;
  }

  /** For each kink and jump, 1 where it is nearer than the given share of its terms, and else 0. */
  List<Expr> nearBreaks(double share) {
    List<Expr> tests = new ArrayList<>();
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      Expr distance = Slopes.distanceToBreak(node);
      if (distance != null) {
        Expr a = node.operand(0);
        Expr b = node.operand(node.arity() - 1);
        // A sum of parameters counts as one number, which is no measure of it where it cancels.
        Expr size = size(a).plus(size(b)).plus(a.op() == Op.SUM ? ofSum(a) : graph.constant(0));
        tests.add(problem.definedAndTrue(distance.abs().atMost(size.times(share))));
      }
    }
    return tests;
  }

  private Expr size(Expr node) {
    return sizes[order.position(node)];
  }

  private @Nullable Expr ratio(Expr node) {
    Expr last = node.operand(node.arity() - 1);
    Expr a = ratios[order.position(node.operand(0))];
    Expr b = ratios[order.position(last)];
    if (a == null || b == null) {
      return null;
    }
    return switch (node.op()) {
      case SUM -> node.arity() == 1 && node.value() == 0 ? a : null;
      case MUL -> a.plus(b);
      case DIV -> a.plus(b).plus(1);
      case SQUARE -> a.times(2).plus(1);
      case SQRT -> a.times(0.5).plus(1);
      case POW -> varies[order.position(last)] ? null : a.times(last.abs()).plus(1);
      default -> null;
    };
  }

  private Expr derive(Expr node) {
    Expr a = node.operand(0);
    Expr b = node.operand(node.arity() - 1);
    return switch (node.op()) {
      case SUM -> ofSum(node);
      case MUL -> size(a).times(b.abs()).plus(size(b).times(a.abs()));
      case SELECT -> a.choose(size(node.operand(1)), size(b));
      case MIN, MAX, OR_ELSE ->
          problem.definedAndTrue(problem.equal(node, a)).choose(size(a), size(b));
      case LESS, LESS_EQUAL, EQUAL -> ofJump(node, size(a).plus(size(b)));
      case FLOOR -> ofJump(node, size(a));
      case POW -> {
        Expr byBase = scaled(size(a), node.times(b).dividedBy(a));
        boolean fixed = !varies[order.position(b)];
        yield node.abs().plus(fixed ? byBase : byBase.plus(scaled(size(b), node.times(a.log()))));
      }
      default -> node.abs().plus(inherited(node));
    };
  }

  private Expr ofSum(Expr node) {
    Sum sum = graph.sum();
    for (int k = 0; k < node.arity(); k++) {
      sum.add(Math.abs(node.coefficient(k)), size(node.operand(k)));
    }
    return sum.add(Math.abs(node.value())).build();
  }

  private Expr ofJump(Expr node, Expr size) {
    Expr distance = Objects.requireNonNull(Slopes.distanceToBreak(node));
    Expr margin = size.times(problem.parametric.tolerance().relative()).minus(distance.abs());
    jumps.add(problem.orElse(margin, graph.constant(0)));
    return node.abs();
  }

  /** What the operands' sizes come to, by the operation's slopes. */
  private Expr inherited(Expr node) {
    Sum sum = graph.sum();
    for (int k = 0; k < node.arity(); k++) {
      sum.add(scaled(size(node.operand(k)), Slopes.of(node, k)));
    }
    return sum.build();
  }

  /** An undefined product, as of an exact zero and an infinite slope, adds nothing. */
  private Expr scaled(Expr size, Expr slope) {
    return problem.orElse(size.times(slope.abs()), graph.constant(0));
  }
}
