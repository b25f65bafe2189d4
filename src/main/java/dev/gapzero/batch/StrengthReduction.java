package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Restates F so that an iteration computes less. A power of a product becomes a product of powers,
 * a quotient a product with a reciprocal, and a factor that the terms of a sum share is taken out.
 * In a model of trade among R regions, R² powers become about R.
 *
 * <p>It takes a factor that depends on parameters alone to be positive, and it changes roundings.
 * So only the iterations use the result, and the check evaluates F as it was written.
 */
final class StrengthReduction {
  /** A longer product is kept whole, so that a chain of them does not take quadratic time. */
  private static final int MOST_FACTORS = 8;

  /** A base, or its reciprocal. */
  private record Factor(Expr base, boolean inverted, boolean varies, boolean nonNegative) {}

  private record ScaledProduct(double coefficient, List<Factor> factors) {}

  private final LaneProblem problem;
  private final TopologicalOrder order;
  private final boolean[] varies;
  private final ScaledProduct[] monomials;
  private final @Nullable Expr[] built;

  /** How many terms and products use each base; those used most are multiplied first. */
  private final Map<Expr, Integer> uses = new HashMap<>();

  private StrengthReduction(LaneProblem problem) {
    this.problem = problem;
    order = TopologicalOrder.of(problem.map);
    varies = LoopInvariants.varying(order, problem);
    monomials = new ScaledProduct[order.size()];
    built = new Expr[order.size()];
    for (int position = 0; position < monomials.length; position++) {
      monomials[position] = restate(order.node(position), varies[position]);
      monomials[position].factors.forEach(factor -> uses.merge(factor.base, 1, Integer::sum));
    }
  }

  /** The restated rows, or those as written if they are no costlier. */
  static List<Expr> of(LaneProblem problem) {
    if (problem.affine) {
      return problem.map;
    }
    StrengthReduction reduction = new StrengthReduction(problem);
    List<Expr> rows = problem.map.stream().map(reduction::formula).toList();
    return cost(rows, problem) < cost(problem.map, problem) ? rows : problem.map;
  }

  /** About the multiply-adds of what an iteration has to compute again. */
  static long cost(List<Expr> formulas, LaneProblem problem) {
    TopologicalOrder order = TopologicalOrder.of(formulas);
    boolean[] varies = LoopInvariants.varying(order, problem);
    long cost = 0;
    for (int position = 0; position < varies.length; position++) {
      Expr node = order.node(position);
      cost +=
          !varies[position]
              ? 0
              : switch (node.op()) {
                case VARIABLE, SUM -> node.arity();
                case MUL, SQUARE, ABS, MIN, MAX, SELECT -> 1;
                case DIV, SQRT -> 6;
                case POW -> isWhole(node.operand(1)) ? 6 : 50;
                default -> 20;
              };
    }
    return cost;
  }

  private static boolean isWhole(Expr exponent) {
    return exponent.isConstant() && exponent.value() == Math.rint(exponent.value());
  }

  private ScaledProduct of(Expr node) {
    return monomials[order.position(node)];
  }

  private Expr formula(Expr node) {
    int position = order.position(node);
    Expr known = built[position];
    if (known == null) {
      known = product(monomials[position].factors).times(monomials[position].coefficient);
      built[position] = known;
    }
    return known;
  }

  private ScaledProduct restate(Expr node, boolean varying) {
    if (node.isConstant()) {
      return new ScaledProduct(node.value(), List.of());
    }
    if (node.arity() == 0) {
      Expr bound = varying ? problem.lower.get(node.index()) : node;
      return single(node, varying, !varying || (bound.isConstant() && bound.value() >= 0));
    }
    ScaledProduct first = of(node.operand(0));
    ScaledProduct last = of(node.operand(node.arity() - 1));
    if (node.op() == Op.SUM) {
      return node.arity() == 1 && node.value() == 0
          ? new ScaledProduct(node.coefficient(0) * first.coefficient, first.factors)
          : sum(node, varying);
    }
    boolean product = node.op() == Op.MUL || node.op() == Op.DIV;
    if (product && first.factors.size() + last.factors.size() <= MOST_FACTORS) {
      boolean inverts = node.op() == Op.DIV;
      List<Factor> factors = new ArrayList<>(first.factors);
      last.factors.forEach(
          f -> factors.add(new Factor(f.base, f.inverted != inverts, f.varies, f.nonNegative)));
      return new ScaledProduct(node.op().apply(first.coefficient, last.coefficient), factors);
    }
    if (node.op() == Op.POW
        && !varies[order.position(node.operand(1))]
        && first.factors.size() < MOST_FACTORS
        && isNonNegative(first)) {
      return power(first, formula(node.operand(1)));
    }
    Expr[] operands = new Expr[node.arity()];
    Arrays.setAll(operands, k -> formula(node.operand(k)));
    boolean nonNegative =
        switch (node.op()) {
          case EXP, SQRT, SQUARE, ABS -> true;
          case POW -> !isWhole(node.operand(1));
          default -> !varying;
        };
    return single(problem.graph.rebuild(node, operands), varying, nonNegative);
  }

  private static ScaledProduct single(Expr base, boolean varying, boolean nonNegative) {
    return new ScaledProduct(1, List.of(new Factor(base, false, varying, nonNegative)));
  }

  private static boolean isNonNegative(ScaledProduct monomial) {
    return monomial.coefficient > 0 && monomial.factors.stream().allMatch(Factor::nonNegative);
  }

  private ScaledProduct power(ScaledProduct base, Expr exponent) {
    List<Factor> factors = new ArrayList<>();
    base.factors.forEach(
        f -> factors.add(new Factor(f.base.pow(exponent), f.inverted, f.varies, true)));
    Expr scale = problem.constant(base.coefficient).pow(exponent);
    if (!scale.isConstant() && base.coefficient != 1) {
      factors.add(new Factor(scale, false, false, true));
    }
    return new ScaledProduct(scale.isConstant() ? scale.value() : 1, factors);
  }

  private ScaledProduct sum(Expr node, boolean varying) {
    List<ScaledProduct> terms = new ArrayList<>();
    for (int k = 0; k < node.arity(); k++) {
      ScaledProduct term = of(node.operand(k));
      terms.add(new ScaledProduct(node.coefficient(k) * term.coefficient, term.factors));
    }
    boolean nonNegative =
        !varying
            || (node.value() >= 0 && terms.stream().allMatch(StrengthReduction::isNonNegative));
    return single(horner(terms).plus(node.value()), varying, nonNegative);
  }

  /** Groups the terms by the factor of each that most of the others have too. */
  private Expr horner(List<ScaledProduct> terms) {
    Map<Factor, Integer> counts = new HashMap<>();
    terms.forEach(
        t -> t.factors.stream().distinct().forEach(f -> counts.merge(f, 1, Integer::sum)));
    Comparator<Factor> byCount = Comparator.comparingInt(f -> counts.getOrDefault(f, 0));
    Map<Factor, List<ScaledProduct>> groups = new LinkedHashMap<>();
    Sum sum = problem.graph.sum();
    for (ScaledProduct term : terms) {
      term.factors.stream()
          .max(byCount)
          .ifPresentOrElse(
              shared -> groups.computeIfAbsent(shared, key -> new ArrayList<>()).add(term),
              () -> sum.add(term.coefficient));
    }
    groups.forEach(
        (shared, group) -> {
          if (group.size() == 1) {
            sum.add(group.get(0).coefficient, product(group.get(0).factors));
            return;
          }
          List<Factor> common = new ArrayList<>(group.get(0).factors.stream().distinct().toList());
          group.forEach(term -> common.retainAll(term.factors));
          List<ScaledProduct> rests = new ArrayList<>();
          for (ScaledProduct term : group) {
            List<Factor> rest = new ArrayList<>(term.factors);
            common.forEach(rest::remove);
            rests.add(new ScaledProduct(term.coefficient, rest));
          }
          sum.add(product(common).times(horner(rests)));
        });
    return sum.build();
  }

  /** What does not vary comes first, so that it forms one factor that can leave the loop. */
  private Expr product(List<Factor> factors) {
    List<Factor> sorted = new ArrayList<>(factors);
    sorted.sort(
        Comparator.comparing(Factor::varies)
            .thenComparing(f -> f.base.hasVariable())
            .thenComparing(f -> -uses.getOrDefault(f.base, 0)));
    Expr product = problem.constant(1);
    for (Factor f : sorted) {
      product = product.times(f.inverted ? problem.constant(1).dividedBy(f.base) : f.base);
    }
    return product;
  }
}
