package dev.gapzero.merit;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.kernel.Program;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import java.util.ArrayList;
import java.util.List;

/**
 * The merit functions of a map on a box, as formulas in the problem's graph.
 *
 * <p>Each is a sum over the unknowns, written in the step d = x - y and never in y, so that it
 * keeps its relative accuracy near a solution however large x is.
 */
public final class BoxMerits {
  private BoxMerits() {}

  /** The value, and then the image if the choice asks for it. Constraints are not looked at. */
  public static Program program(Structure box, MeritChoice choice) {
    return Program.of(outputs(box, choice), box.size());
  }

  static List<Expr> outputs(Structure box, MeritChoice choice) {
    List<Expr> outputs = new ArrayList<>(List.of(formula(box, choice)));
    if (choice.hasImage()) {
      List<Expr> normal = choice.merit() == Merit.NORMAL_MAP ? normalMap(box) : null;
      for (int i = 0; i < box.size(); i++) {
        Expr x = box.graph().variable(i);
        outputs.add(
            x.minus(
                normal != null
                    ? normal.get(i)
                    : step(box.unknowns().get(i), x, choice.imageAlpha())));
      }
    }
    return outputs;
  }

  public static Expr formula(Structure box, MeritChoice choice) {
    return switch (choice.merit()) {
      case NATURAL -> naturalResidual(box);
      case GAP -> gap(box);
      case REGULARIZED_GAP, LINEARIZED_GAP -> regularizedGap(box, choice.alpha());
      case D_GAP, LINEARIZED_D_GAP -> dGap(box, choice.alpha(), choice.beta());
      case FISCHER_BURMEISTER -> fischerBurmeister(box);
      case NORMAL_MAP -> sumOfSquares(box.graph(), normalMap(box)).build().sqrt();
      case PENALTY ->
          regularizedGap(box, choice.alpha()).plus(violation(box).times(choice.penalty()));
    };
  }

  /** Refuses the plain gap where it would be infinite almost everywhere. */
  static void checkBounds(Problem problem, Merit merit) {
    for (int i = 0; merit == Merit.GAP && i < problem.size(); i++) {
      if (!Double.isFinite(problem.pairUpper()[i] - problem.pairLower()[i])) {
        Unknown unknown = problem.structure().unknowns().get(i);
        throw new InputException(
            unknown.place(),
            "the merit function gap needs finite bounds that complement every row, and "
                + unknown.name()
                + " with "
                + unknown.rowName()
                + " lacks one; use regularized-gap or natural");
      }
    }
  }

  /** Limits a step d to those for which x - d lies within the pair's bounds. */
  static Expr limited(Unknown unknown, Expr x, Expr d) {
    Expr below = unknown.pairLower().isInfinite() ? d : d.min(x.minus(unknown.pairLower()));
    return unknown.pairUpper().isInfinite() ? below : below.max(x.minus(unknown.pairUpper()));
  }

  /** How far x lies outside its bounds at most. */
  static Expr violation(Structure box) {
    Expr largest = box.graph().constant(0);
    for (int i = 0; i < box.size(); i++) {
      Expr x = box.graph().variable(i);
      largest = largest.max(x.minus(clamped(box.unknowns().get(i), x)).abs());
    }
    return largest;
  }

  static Sum sumOfSquares(Graph graph, List<Expr> entries) {
    Sum sum = graph.sum();
    entries.forEach(entry -> sum.add(entry.square()));
    return sum;
  }

  /** x - Π(x - F/α). */
  private static Expr step(Unknown unknown, Expr x, double alpha) {
    return limited(unknown, x, unknown.row().times(1 / alpha));
  }

  private static Expr naturalResidual(Structure box) {
    Sum sum = box.graph().sum();
    for (int i = 0; i < box.size(); i++) {
      Unknown unknown = box.unknowns().get(i);
      sum.add(step(unknown, box.graph().variable(i), 1).square());
      // F - F is NaN where F is infinite. A bound would hide that, and a pole is no solution.
      sum.add(unknown.row()).add(-1, unknown.row());
    }
    return sum.build().sqrt();
  }

  private static Expr gap(Structure box) {
    Sum sum = box.graph().sum();
    for (int i = 0; i < box.size(); i++) {
      Unknown unknown = box.unknowns().get(i);
      Expr x = box.graph().variable(i);
      Expr f = unknown.row();
      sum.add(f.times(x.minus(unknown.pairLower())).max(f.times(x.minus(unknown.pairUpper()))));
    }
    return sum.build();
  }

  private static Expr regularizedGap(Structure box, double alpha) {
    Sum sum = box.graph().sum();
    for (int i = 0; i < box.size(); i++) {
      Unknown unknown = box.unknowns().get(i);
      Expr d = step(unknown, box.graph().variable(i), alpha);
      sum.add(d.times(unknown.row().minus(d.times(alpha / 2))));
    }
    return sum.build();
  }

  /** The two gaps' terms in F are taken together, so that they cancel exactly at a bound. */
  private static Expr dGap(Structure box, double alpha, double beta) {
    Sum sum = box.graph().sum();
    for (int i = 0; i < box.size(); i++) {
      Unknown unknown = box.unknowns().get(i);
      Expr longer = step(unknown, box.graph().variable(i), alpha);
      Expr shorter = step(unknown, box.graph().variable(i), beta);
      sum.add(unknown.row().times(longer.minus(shorter)))
          .add(-alpha / 2, longer.square())
          .add(beta / 2, shorter.square());
    }
    return sum.build();
  }

  /** Billups's form: the residual min(x - l, -min(u - x, -F)), with each minimum smoothed. */
  private static Expr fischerBurmeister(Structure box) {
    List<Expr> system = new ArrayList<>();
    for (int i = 0; i < box.size(); i++) {
      Unknown unknown = box.unknowns().get(i);
      Expr x = box.graph().variable(i);
      Expr upper = unknown.pairUpper();
      Expr inner = smoothMinimum(upper, upper.minus(x), unknown.row().negate()).negate();
      system.add(smoothMinimum(unknown.pairLower(), x.minus(unknown.pairLower()), inner));
    }
    return sumOfSquares(box.graph(), system).build().times(0.5);
  }

  /**
   * The {@link FischerBurmeister} function of the distance a to a bound, or b if that is infinite.
   */
  private static Expr smoothMinimum(Expr bound, Expr a, Expr b) {
    if (bound.isInfinite()) {
      return b;
    }
    Expr value = FischerBurmeister.of(a, b, 0).value();
    return bound.abs().atMost(Double.MAX_VALUE).choose(value, b);
  }

  private static List<Expr> normalMap(Structure box) {
    Graph graph = box.graph();
    List<Expr> rows =
        Substitution.apply(
            box.map(),
            graph,
            leaf ->
                leaf.op() == Op.VARIABLE ? clamped(box.unknowns().get(leaf.index()), leaf) : leaf);
    List<Expr> system = new ArrayList<>();
    for (int i = 0; i < box.size(); i++) {
      Expr z = graph.variable(i);
      system.add(rows.get(i).plus(z.minus(clamped(box.unknowns().get(i), z))));
    }
    return system;
  }

  private static Expr clamped(Unknown unknown, Expr x) {
    return x.min(unknown.upper()).max(unknown.lower());
  }
}
