package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import java.util.List;

/**
 * One sweep of HC4 down a tape, as formulas: what {@link Propagator} does for one box, for a
 * backend to do for many. Sums, products, quotients and powers pass ranges on to their operands.
 */
final class PropagationFormulas {
  /** Each node's range at the points that put all outputs within their allowed ranges. */
  final Ends[] ranges;

  /** The nodes that must be finite at such a point. Only their ranges are narrowed. */
  final boolean[] required;

  private final IntervalTape tape;
  private final BoxFormulas box;
  private final Graph graph;
  private Expr overlap;

  PropagationFormulas(BoxFormulas box, List<Ends> allowed) {
    this.box = box;
    tape = box.tape;
    graph = box.graph;
    ranges = box.ranges.clone();
    required = new boolean[ranges.length];
    overlap = graph.constant(Double.POSITIVE_INFINITY);
    for (int row = 0; row < allowed.size(); row++) {
      narrow(tape.outputs[row], allowed.get(row));
    }
    for (int node = ranges.length - 1; node >= 0; node--) {
      if (required[node]) {
        Expr width = ranges[node].upper().minus(ranges[node].lower());
        overlap = graph.binary(Op.OR_ELSE, overlap.min(width), overlap);
        if (node >= tape.firstVarying) {
          project(node);
        }
      }
    }
  }

  /** Below zero only if the box holds no such point. */
  Expr overlap() {
    return overlap;
  }

  private void narrow(int node, Ends limits) {
    required[node] = true;
    ranges[node] = ranges[node].meet(limits);
  }

  private void narrowOperand(int node, Ends limits) {
    if (!tape.isConstant(node)) {
      narrow(node, limits);
    }
  }

  private void project(int node) {
    int a = tape.operands[tape.first[node]];
    int b = tape.operands[tape.first[node + 1] - 1];
    Ends result = ranges[node];
    switch (tape.ops[node]) {
      case SUM -> projectSum(node);
      case MUL -> {
        narrowOperand(a, result.over(ranges[b]));
        narrowOperand(b, result.over(ranges[a]));
      }
      case DIV -> narrowOperand(a, result.times(ranges[b]));
      case SQUARE -> projectEven(a, box.unary(Op.SQRT, result));
      case SQRT -> narrowOperand(a, box.unary(Op.SQUARE, result));
      case POW -> projectPower(a, box.wholeExponent(b), result);
      default -> {}
    }
  }

  /** No term exceeds its least value by more than the sum exceeds its own, and likewise above. */
  private void projectSum(int node) {
    Ends whole = box.ranges[node];
    Sum size = graph.sum().add(Math.abs(tape.constants[node]));
    for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
      size.add(Math.abs(tape.coefficients[edge]), box.ranges[tape.operands[edge]].magnitude());
    }
    Expr error = size.build().times(16 * Rounding.EPSILON).plus(Ends.UNDERFLOW);
    Expr above = ranges[node].upper().minus(whole.lower()).plus(error);
    Expr below = whole.upper().minus(ranges[node].lower()).plus(error);
    for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
      double inverse = 1 / Math.abs(tape.coefficients[edge]);
      if (inverse > 1e-10 && inverse < 1e100) {
        Ends own = box.ranges[tape.operands[edge]];
        boolean rises = tape.coefficients[edge] > 0;
        narrowOperand(
            tape.operands[edge],
            new Ends(
                graph.sum().add(own.upper()).add(-inverse, rises ? below : above).build(),
                graph.sum().add(own.lower()).add(inverse, rises ? above : below).build()));
      }
    }
  }

  private void projectPower(int base, double exponent, Ends result) {
    if (!(exponent > 2)) {
      return;
    }
    Ends inverse = box.constant(Interval.ONE.dividedBy(Interval.point(exponent)));
    // The exponent's rounding moves a root by at most 750 of its own relative errors.
    double ulps = Op.POW.ulps() + 2000;
    Expr[] roots = {result.lower(), result.upper()};
    for (int k = 0; k < roots.length; k++) {
      Expr size = roots[k].abs().pow(inverse.lower());
      roots[k] = roots[k].lessThan(0).choose(size.negate(), size);
    }
    Ends root = new Ends(roots[0], roots[1]).widened(ulps);
    if (exponent % 2 == 0) {
      projectEven(base, root);
    } else {
      narrowOperand(base, root);
    }
  }

  /** The operand's size lies in a range. An end that falls in the gap around zero jumps over it. */
  private void projectEven(int operand, Ends size) {
    Ends own = ranges[operand];
    Expr least = size.lower();
    Expr most = size.upper();
    narrowOperand(
        operand,
        new Ends(
            least.negate().lessThan(own.lower()).choose(least, most.negate()),
            own.upper().lessThan(least).choose(least.negate(), most)));
  }
}
