package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.model.Unknown;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A parametric problem as formulas in a lane's state, in a graph of its own. The state begins with
 * the unknowns, the scenario, and the bounds that depend on the scenario.
 */
final class LaneProblem {
  /**
   * A variable that would cross a bound with no complementarity keeps this share of its distance.
   */
  private static final double KEPT_DISTANCE = 0.01;

  final ParametricProblem parametric;
  final Graph graph = new Graph();
  final int n;
  final List<Expr> x;
  final List<Expr> scenario;
  final List<Expr> map;
  final boolean affine;
  final List<Expr> lower;
  final List<Expr> upper;
  final List<Expr> pairLower;
  final List<Expr> pairUpper;

  /** The row of each bound that depends on the scenario, by its formula. */
  private final Map<Expr, Expr> boundRows = new LinkedHashMap<>();

  LaneProblem(ParametricProblem parametric) {
    this.parametric = parametric;
    n = parametric.box().size();
    x = graph.variables(0, n);
    scenario = graph.variables(n, n + parametric.columns());
    map = move(parametric.box().map());
    affine = parametric.box().isAffine();
    lower = bounds(Unknown::lower);
    upper = bounds(Unknown::upper);
    pairLower = bounds(Unknown::pairLower);
    pairUpper = bounds(Unknown::pairUpper);
  }

  /** The rows of the state that these formulas use. */
  int rows() {
    return n + scenario.size() + boundRows.size();
  }

  /** Restates formulas of the box problem in the lane's state. */
  List<Expr> move(List<Expr> formulas) {
    return Substitution.apply(
        formulas,
        graph,
        leaf -> {
          if (leaf.op() == Op.VARIABLE) {
            return x.get(leaf.index());
          }
          int column = parametric.columnOf()[leaf.index()];
          return column < 0 ? graph.parameter(leaf.index()) : scenario.get(column);
        });
  }

  private List<Expr> bounds(Function<Unknown, Expr> side) {
    List<Expr> bounds =
        new ArrayList<>(move(parametric.box().unknowns().stream().map(side).toList()));
    bounds.replaceAll(
        bound ->
            bound.hasVariable() && bound.arity() > 0
                ? boundRows.computeIfAbsent(bound, unused -> graph.variable(rows()))
                : bound);
    return bounds;
  }

  /** The model's own start. */
  List<Expr> starts() {
    List<Expr> starts =
        new ArrayList<>(move(parametric.box().unknowns().stream().map(Unknown::start).toList()));
    parametric.box().starts().forEach((i, value) -> starts.set(i, constant(value)));
    return starts;
  }

  /** Every bound, as a formula in the scenario. */
  List<Expr> boundFormulas() {
    return move(
        parametric.box().unknowns().stream()
            .flatMap(u -> Stream.of(u.lower(), u.upper(), u.pairLower(), u.pairUpper()))
            .distinct()
            .toList());
  }

  /** Fills the rows of the bounds. */
  Assignments computeBounds() {
    return new Assignments()
        .set(List.copyOf(boundRows.values()), Unfused.of(List.copyOf(boundRows.keySet())));
  }

  Expr scale(ReferenceScale kind, int i) {
    return graph.parameter(kind.parameter(parametric.parameters().length, n, i));
  }

  Expr constant(double value) {
    return graph.constant(value);
  }

  Expr clamp(int i, Expr value) {
    return value.min(upper.get(i)).max(lower.get(i));
  }

  /**
   * Where a move from a point within the bounds ends. It stops short of a bound with no
   * complementarity, since solutions seldom lie there and the Jacobian is often singular.
   */
  Expr moveWithin(int i, Expr from, Expr to) {
    Expr end = to.min(pairUpper.get(i)).max(pairLower.get(i));
    if (lower.get(i) != pairLower.get(i)) {
      end = end.lessThan(lower.get(i)).choose(shortOf(lower.get(i), from), end);
    }
    if (upper.get(i) != pairUpper.get(i)) {
      end = upper.get(i).lessThan(end).choose(shortOf(upper.get(i), from), end);
    }
    return end;
  }

  private static Expr shortOf(Expr bound, Expr from) {
    return bound.plus(from.minus(bound).times(KEPT_DISTANCE));
  }

  /**
   * The bound that the natural residual takes as active for the row's value f, or else the value.
   */
  Expr activeBoundOr(int i, Expr f, Expr value) {
    Expr low = weightedSlack(i, pairLower).lessThan(f);
    Expr high = f.lessThan(weightedSlack(i, pairUpper));
    Expr end = pairLower.get(i).isInfinite() ? value : low.choose(pairLower.get(i), value);
    return pairUpper.get(i).isInfinite() ? end : high.choose(pairUpper.get(i), end);
  }

  /** Entry i of the natural residual, with the distances to the bounds in the row's units. */
  Expr residual(int i, Expr f) {
    return median(f, weightedSlack(i, pairLower), weightedSlack(i, pairUpper));
  }

  /** The same in the model's units, as it is reported. */
  Expr reportedResidual(int i) {
    return median(map.get(i), slack(i, pairLower), slack(i, pairUpper));
  }

  private static Expr median(Expr f, Expr high, Expr low) {
    return f.min(high).max(low);
  }

  private Expr weightedSlack(int i, List<Expr> bounds) {
    Expr slack = slack(i, bounds);
    return slack.isConstant() ? slack : slack.times(scale(ReferenceScale.DISTANCE_WEIGHT, i));
  }

  /** The unknown less a bound. An infinite bound gives a constant, which then folds away. */
  Expr slack(int i, List<Expr> bounds) {
    Expr bound = bounds.get(i);
    return bound.isInfinite() ? bound.negate() : x.get(i).minus(bound);
  }

  Expr orElse(Expr value, Expr ifUndefined) {
    return graph.binary(Op.OR_ELSE, value, ifUndefined);
  }

  /** A condition that counts as false where it is undefined. */
  Expr definedAndTrue(Expr condition) {
    return orElse(condition, constant(0));
  }

  Expr equal(Expr a, Expr b) {
    return graph.binary(Op.EQUAL, a, b);
  }

  /** The largest of some numbers and zero. Four chains let the processor overlap them. */
  Expr largest(List<Expr> values) {
    Expr[] chains = new Expr[Math.min(4, values.size())];
    for (int k = 0; k < values.size(); k++) {
      chains[k % 4] = k < 4 ? values.get(k) : chains[k % 4].max(values.get(k));
    }
    Expr largest = constant(0);
    for (Expr chain : chains) {
      largest = largest.max(chain);
    }
    return largest;
  }

  Expr dot(List<Expr> a, List<Expr> b) {
    List<Expr> products = new ArrayList<>();
    for (int k = 0; k < a.size(); k++) {
      products.add(a.get(k).times(b.get(k)));
    }
    return Expr.sum(products);
  }

  /** A formula for each unknown. */
  List<Expr> each(IntFunction<Expr> formula) {
    return IntStream.range(0, n).mapToObj(formula).toList();
  }
}
