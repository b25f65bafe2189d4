package dev.gapzero.model;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Makes the subgradient of each kink an unknown, so that first-order conditions hold on a kink too.
 *
 * <p>Each kink is the extreme of a linear form over a fixed set: |a| of θa for θ in [-1, 1], a
 * maximum of Σθᵢaᵢ over the simplex, and a norm of ⟨u, a⟩ over the unit ball. Formulas are
 * differentiated with that form in the kink's place, and the weights get the conditions that make
 * them attain the extreme. Unlike the variable of an epigraph, they are determined also where the
 * kink's constraint is slack, and piecewise-linear objectives give a linear problem.
 *
 * <p>Until {@link #finish}, the new unknowns are numbered after the trial point.
 */
final class Subgradients {
  /**
   * A new unknown with its condition.
   *
   * @param estimate its value as a formula in x, which is right except on the kink
   */
  record Weight(String name, Expr row, double lower, double upper, Expr estimate) {}

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Graph graph;
  private final int n;
  private final List<Weight> weights = new ArrayList<>();

  /** A term added to each linear form, so that it stays one node through differentiation. */
  private final Expr marker;

  /** For each marked linear form, a smooth formula that has the kink's value at a solution. */
  private final Map<Expr, Expr> values = new HashMap<>();

  private String owner = "";
  private int kinksOfOwner;

  Subgradients(Graph graph, int n) {
    this.graph = graph;
    this.n = n;
    marker = graph.variable(2 * n);
  }

  List<Weight> weights() {
    return weights;
  }

  /** Gives, for the formulas of a search, those that are to be differentiated in their place. */
  UnaryOperator<Expr> linearize(KinkSearch search, String name) {
    owner = name;
    kinksOfOwner = 0;
    TopologicalOrder order = search.order;
    Expr[] forms = new Expr[order.size()];
    Expr[] plain = new Expr[order.size()];
    UnaryOperator<Expr> formOf = node -> forms[order.position(node)];
    UnaryOperator<Expr> valueOf = node -> plain[order.position(node)];
    for (int position = 0; position < forms.length; position++) {
      Expr node = order.node(position);
      Kink kink = search.at(position);
      if (kink == null) {
        plain[position] = graph.withOperands(node, valueOf);
        forms[position] = graph.withOperands(node, formOf);
        continue;
      }
      kinksOfOwner++;
      Expr form;
      if (kink instanceof Kink.Norm norm) {
        form = norm(norm, node, formOf, valueOf);
        plain[position] = lastWeight();
      } else if (kink instanceof Kink.Extreme extreme) {
        form = extreme(extreme, node, formOf, valueOf);
        plain[position] = extreme.pieces().size() == 2 ? mixture(extreme, valueOf) : lastWeight();
      } else {
        Expr a = node.operand(0);
        Expr sign = a.lessThan(0).choose(graph.constant(-1), graph.constant(1));
        form = add(valueOf.apply(a).negate(), -1, 1, sign).times(formOf.apply(a));
        plain[position] = lastWeight().times(valueOf.apply(a));
      }
      forms[position] = form.plus(marker);
      values.put(forms[position], plain[position]);
    }
    return formOf;
  }

  /** With more than two pieces, the last weight is the extreme itself. */
  private Expr extreme(
      Kink.Extreme kink, Expr node, UnaryOperator<Expr> formOf, UnaryOperator<Expr> valueOf) {
    List<Kink.Piece> pieces = kink.pieces();
    int side = kink.orientation();
    if (pieces.size() == 2) {
      Kink.Piece a = pieces.get(0);
      Kink.Piece b = pieces.get(1);
      add(b.formula(valueOf).minus(a.formula(valueOf)).times(side), 0, 1, attains(a, node, side));
      return mixture(kink, formOf);
    }
    Expr ties = Expr.sum(pieces.stream().map(piece -> attains(piece, node, side)).toList()).max(1);
    Expr level = weight(weights.size() + pieces.size());
    Sum form = graph.sum();
    Sum missing = graph.sum().add(side);
    for (Kink.Piece piece : pieces) {
      Expr share =
          add(
              level.minus(piece.formula(valueOf)).times(side),
              0,
              INFINITY,
              attains(piece, node, side).dividedBy(ties));
      form.add(share.times(piece.formula(formOf)));
      missing.add(-side, share);
    }
    add(missing.build(), -INFINITY, INFINITY, node);
    return form.build();
  }

  /** Two pieces, of which the last weight is the first one's share. */
  private Expr mixture(Kink.Extreme kink, UnaryOperator<Expr> images) {
    Expr share = lastWeight();
    Expr first = kink.pieces().get(0).formula(images);
    Expr second = kink.pieces().get(1).formula(images);
    return share.times(first).plus(share.negate().plus(1).times(second));
  }

  private static Expr attains(Kink.Piece piece, Expr extreme, int side) {
    Expr value = piece.formula(UnaryOperator.identity());
    return side > 0 ? extreme.atMost(value) : value.atMost(extreme);
  }

  /** The last weight is the ball's multiplier, which is the norm, and is smooth at zero. */
  private Expr norm(
      Kink.Norm kink, Expr node, UnaryOperator<Expr> formOf, UnaryOperator<Expr> valueOf) {
    int size = kink.arguments().size();
    Expr length = weight(weights.size() + size);
    Sum form = graph.sum();
    Sum room = graph.sum().add(0.5);
    for (int k = 0; k < size; k++) {
      Expr a = kink.arguments().get(k);
      Expr direction =
          add(
              length.times(weight(weights.size())).minus(valueOf.apply(a)),
              -INFINITY,
              INFINITY,
              node.choose(a.dividedBy(node), graph.constant(0)));
      form.add(kink.weights().get(k).times(direction).times(formOf.apply(a)));
      room.add(-0.5, kink.weights().get(k).times(direction.square()));
    }
    add(room.build(), 0, INFINITY, node);
    return form.build();
  }

  private Expr add(Expr row, double lower, double upper, Expr estimate) {
    weights.add(new Weight("kink " + kinksOfOwner + " of " + owner, row, lower, upper, estimate));
    return lastWeight();
  }

  private Expr lastWeight() {
    return weight(weights.size() - 1);
  }

  private Expr weight(int number) {
    return graph.variable(2 * n + 1 + number);
  }

  /** Gives the kinks their values, sets y = x, and numbers the weights from {@code first}. */
  List<Expr> finish(List<Expr> formulas, int first) {
    return Substitution.apply(
        Substitution.replace(formulas, values),
        graph,
        leaf -> {
          int index = leaf.index();
          return leaf.op() != Op.VARIABLE
              ? leaf
              : graph.variable(index < 2 * n ? index % n : first + index - 2 * n - 1);
        });
  }
}
