package dev.gapzero.model;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Slopes;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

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

  /** A kink's value at a solution, and its linear form, given the forms of the nodes within it. */
  private record Smoothed(Expr value, Function<UnaryOperator<Expr>, Expr> form) {}

  /** For each formula of a search, the one that is to be differentiated in its place. */
  UnaryOperator<Expr> linearize(KinkSearch search, String name) {
    owner = name;
    kinksOfOwner = 0;
    Map<Expr, Smoothed> kinks = new HashMap<>();
    Substitution.rewrite(
        search.roots,
        search.order,
        (node, walk) -> {
          Kink kink = search.at(search.order.position(node));
          return kink == null
              ? walk.rebuilt(node)
              : kinks.computeIfAbsent(node, key -> smooth(kink, node, walk::image)).value;
        });
    List<Expr> images =
        Substitution.rewrite(
            search.roots,
            search.order,
            (node, walk) -> {
              Smoothed kink = kinks.get(node);
              if (kink == null) {
                return walk.rebuilt(node);
              }
              Expr form = kink.form.apply(walk::image).plus(marker);
              values.put(form, kink.value);
              return form;
            });
    Map<Expr, Expr> forms = new HashMap<>();
    for (int k = 0; k < images.size(); k++) {
      forms.put(search.roots.get(k), images.get(k));
    }
    return root -> Objects.requireNonNull(forms.get(root));
  }

  /** Adds the weights of one kink. */
  private Smoothed smooth(Kink kink, Expr node, UnaryOperator<Expr> valueOf) {
    kinksOfOwner++;
    if (kink instanceof Kink.Norm norm) {
      return norm(norm, node, valueOf);
    }
    if (kink instanceof Kink.Extreme extreme) {
      return extreme(extreme, node, valueOf);
    }
    Expr a = node.operand(0);
    Expr sign = add(valueOf.apply(a).negate(), -1, 1, Slopes.of(node, 0));
    return new Smoothed(sign.times(valueOf.apply(a)), formOf -> sign.times(formOf.apply(a)));
  }

  /** With more than two pieces, the last weight is the extreme itself. */
  private Smoothed extreme(Kink.Extreme kink, Expr node, UnaryOperator<Expr> valueOf) {
    List<Kink.Piece> pieces = kink.pieces();
    int side = kink.orientation();
    List<Expr> shares = new ArrayList<>();
    Function<UnaryOperator<Expr>, Expr> mixture =
        images -> {
          Sum sum = graph.sum();
          for (int k = 0; k < shares.size(); k++) {
            sum.add(shares.get(k).times(pieces.get(k).formula(images)));
          }
          return sum.build();
        };
    if (pieces.size() == 2) {
      Kink.Piece a = pieces.get(0);
      Kink.Piece b = pieces.get(1);
      Expr share =
          add(
              b.formula(valueOf).minus(a.formula(valueOf)).times(side),
              0,
              1,
              attains(a, node, side));
      shares.addAll(List.of(share, share.negate().plus(1)));
      return new Smoothed(mixture.apply(valueOf), mixture);
    }
    Expr ties = Expr.sum(pieces.stream().map(piece -> attains(piece, node, side)).toList()).max(1);
    Expr level = weight(weights.size() + pieces.size());
    Sum missing = graph.sum().add(side);
    for (Kink.Piece piece : pieces) {
      Expr share =
          add(
              level.minus(piece.formula(valueOf)).times(side),
              0,
              INFINITY,
              attains(piece, node, side).dividedBy(ties));
      shares.add(share);
      missing.add(-side, share);
    }
    return new Smoothed(add(missing.build(), -INFINITY, INFINITY, node), mixture);
  }

  private static Expr attains(Kink.Piece piece, Expr extreme, int side) {
    Expr value = piece.formula(UnaryOperator.identity());
    return side > 0 ? extreme.atMost(value) : value.atMost(extreme);
  }

  /** The last weight is the ball's multiplier, which is the norm, and is smooth at zero. */
  private Smoothed norm(Kink.Norm kink, Expr node, UnaryOperator<Expr> valueOf) {
    int size = kink.arguments().size();
    Expr length = weight(weights.size() + size);
    List<Expr> factors = new ArrayList<>();
    Sum room = graph.sum().add(0.5);
    for (int k = 0; k < size; k++) {
      Expr a = kink.arguments().get(k);
      Expr direction =
          add(
              length.times(weight(weights.size())).minus(valueOf.apply(a)),
              -INFINITY,
              INFINITY,
              node.choose(a.dividedBy(node), graph.constant(0)));
      factors.add(kink.weights().get(k).times(direction));
      room.add(-0.5, kink.weights().get(k).times(direction.square()));
    }
    return new Smoothed(
        add(room.build(), 0, INFINITY, node),
        formOf ->
            Expr.sum(
                IntStream.range(0, size)
                    .mapToObj(k -> factors.get(k).times(formOf.apply(kink.arguments().get(k))))
                    .toList()));
  }

  private Expr add(Expr row, double lower, double upper, Expr estimate) {
    weights.add(new Weight("kink " + kinksOfOwner + " of " + owner, row, lower, upper, estimate));
    return weight(weights.size() - 1);
  }

  private Expr weight(int number) {
    return graph.variable(2 * n + 1 + number);
  }

  /** Gives the kinks their values, sets y = x, and numbers the weights from {@code first}. */
  List<Expr> finish(List<Expr> formulas, int first) {
    return Substitution.renumber(
        Substitution.replace(formulas, values),
        index -> index < 2 * n ? index % n : first + index - 2 * n - 1);
  }
}
