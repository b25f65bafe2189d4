package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import org.jspecify.annotations.Nullable;

/**
 * Encloses each node of a tape in a thick plane, as formulas. With δ for a node's distance from the
 * middle of its range: δ = offset + Σ slope · δ(operand) ± thickness.
 *
 * <p>Each thickness also allows for the rounding of its own plane, and for what rounding does to
 * the node's terms when planes are multiplied out in floating point.
 */
final class PlaneFormulas {
  /** Every radius and thickness is at least this, which underflow cannot reach. */
  static final double FLOOR = 1e-100;

  final Expr[] middles;
  final Expr[] radii;
  final Expr[] offsets;
  final Expr[] thicknesses;

  /** The part of a thickness that is not due to rounding, or null if there is none. */
  final @Nullable Expr[] curvatures;

  /** By edge; null where it is zero. */
  final @Nullable Expr[] slopes;

  /** More than the relative error of any sum over the tape. */
  final double rounding;

  private final IntervalTape tape;
  private final BoxFormulas box;
  private final Graph graph;
  private final Ends[] ranges;

  /** The ranges may be narrower than those of the box. */
  PlaneFormulas(BoxFormulas box, Ends[] ranges) {
    this.box = box;
    this.ranges = ranges;
    tape = box.tape;
    graph = box.graph;
    rounding = (tape.cost() + 64) * Rounding.EPSILON;
    middles = new Expr[ranges.length];
    radii = new Expr[ranges.length];
    offsets = new Expr[ranges.length];
    thicknesses = new Expr[ranges.length];
    curvatures = new Expr[ranges.length];
    slopes = new Expr[tape.operands.length];
    for (int node = 0; node < ranges.length; node++) {
      middles[node] = ranges[node].middle();
      radii[node] = ranges[node].radius(FLOOR);
      offsets[node] = graph.constant(0);
      thicknesses[node] = radii[node];
      if (node >= tape.firstVarying) {
        enclose(node);
      }
    }
  }

  private void enclose(int node) {
    int edge = tape.first[node];
    int a = tape.operands[edge];
    int b = tape.operands[tape.first[node + 1] - 1];
    switch (tape.ops[node]) {
      case SUM -> {
        Sum value = graph.sum().add(tape.constants[node]);
        for (int k = edge; k < tape.first[node + 1]; k++) {
          slopes[k] = graph.constant(tape.coefficients[k]);
          value.add(tape.coefficients[k], middles[tape.operands[k]]);
        }
        finish(node, value.build(), null, graph.constant(Math.abs(tape.constants[node])));
      }
      case MUL -> {
        slopes[edge] = middles[b];
        slopes[edge + 1] = middles[a];
        finish(node, middles[a].times(middles[b]), radii[a].times(radii[b]), graph.constant(0));
      }
      case SQUARE -> {
        slopes[edge] = middles[a].times(2);
        Expr half = radii[a].square().times(0.5);
        finish(node, middles[a].square().plus(half), half, graph.constant(0));
      }
      case DIV -> {
        // The dividend is the product of the quotient and the divisor.
        Expr inverse = graph.constant(1).dividedBy(middles[b]);
        slopes[edge] = inverse;
        slopes[edge + 1] = middles[node].times(inverse).negate();
        Expr curvature = radii[node].times(radii[b]).times(inverse.abs());
        finish(node, middles[a].times(inverse), curvature, graph.constant(0));
      }
      default -> encloseFunction(node, a, b);
    }
  }

  /** By Taylor's theorem; or by its range alone, if it has a kink or a jump. */
  private void encloseFunction(int node, int a, int b) {
    Ends at = new Ends(middles[a], middles[a]);
    Ends[] derivatives = derivatives(tape.ops[node], at, ranges[a], b);
    if (derivatives.length == 0) {
      curvatures[node] = radii[node];
      return;
    }
    Ends square = new Ends(graph.constant(0), radii[a].square().times(0.5));
    Ends rest = derivatives[2].times(square);
    slopes[tape.first[node]] = derivatives[1].middle();
    Expr curvature =
        graph
            .sum()
            .add(derivatives[0].radius(0))
            .add(derivatives[1].radius(0).times(radii[a]))
            .add(rest.radius(0))
            .build();
    finish(node, derivatives[0].middle().plus(rest.middle()), curvature, rest.magnitude());
  }

  /** The value and the slope at a point, and the second derivative on a range; or nothing. */
  private Ends[] derivatives(Op op, Ends at, Ends range, int last) {
    return switch (op) {
      case POW -> {
        double whole = box.wholeExponent(last);
        if (Math.abs(whole) < 1e6) {
          yield new Ends[] {
            box.wholePower(at, whole),
            box.wholePower(at, whole - 1).times(box.constant(Interval.point(whole))),
            box.wholePower(range, whole - 2)
                .times(box.constant(Interval.point(whole * (whole - 1))))
          };
        }
        yield tape.isConstant(last) ? ofPower(at, range, ranges[last]) : new Ends[0];
      }
      default -> Derivatives.isSmooth(op) ? ofSmooth(op, at, range) : new Ends[0];
    };
  }

  private Ends[] ofSmooth(Op op, Ends at, Ends range) {
    Derivatives.DerivativeFormulas formulas = Derivatives.formulas(op);
    Ends bend = box.enclose(formulas.second(), range);
    if (Double.isFinite(op.domain().lower())) {
      bend = bend.unknownIf(range.lower().atMost(op.domain().lower()));
    }
    if (Double.isFinite(op.domain().upper())) {
      bend = bend.unknownIf(range.upper().negate().atMost(-op.domain().upper()));
    }
    return new Ends[] {box.unary(op, at), box.enclose(formulas.first(), at), bend};
  }

  private Ends[] ofPower(Ends at, Ends range, Ends exponent) {
    Ends less = exponent.plus(-1);
    return new Ends[] {
      box.power(at, exponent),
      box.power(at, less).times(exponent),
      box.power(range, exponent.plus(-2))
          .times(exponent.times(less))
          .unknownIf(range.lower().lessThan(0))
    };
  }

  /**
   * Sets a node's offset and thickness, once it has its slopes.
   *
   * @param value the plane's value at the operands' middles
   * @param otherTerms the size of what went into that value besides the linear terms
   */
  private void finish(int node, Expr value, @Nullable Expr curvature, Expr otherTerms) {
    Sum size = graph.sum().add(otherTerms).add(ranges[node].magnitude()).add(value.abs());
    for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
      Expr slope = slopes[edge];
      if (slope != null) {
        size.add(slope.abs().times(ranges[tape.operands[edge]].magnitude().plus(FLOOR)));
      }
    }
    Sum thickness = graph.sum().add(4 * rounding, size.build()).add(FLOOR);
    curvatures[node] = curvature;
    offsets[node] = value.minus(middles[node]);
    thicknesses[node] =
        (curvature == null ? thickness : thickness.add(1 + rounding, curvature)).build();
  }
}
