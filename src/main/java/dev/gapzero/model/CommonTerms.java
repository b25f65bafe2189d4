package dev.gapzero.model;

import dev.gapzero.base.Hashing;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds long sums that are nearly multiples of one another, and writes each as a multiple of one
 * shared sum plus a few terms. They arise where a modelling system has merged a total into each
 * row, and from sums over all others, as in {@code sum {j in F: j != i} q[j]}.
 *
 * <p>Candidates are grouped by their term of least hash (Broder's MinHash, 1997). The results agree
 * with the sums only up to rounding, which is enough for a search, but not for a proof. {@link
 * SharedSums} then lifts the shared ones.
 */
final class CommonTerms {
  /** The fewest terms in a sum, and the fewest sums in a group. */
  private static final int FEWEST = 8;

  /** The share of its terms in which a sum may differ from the shared one. */
  private static final double MOST_DIFFERENT = 0.25;

  /** Coefficients agree if they differ by no more than this share. */
  private static final double ROUNDING = 1e-15;

  /** A sum as factor · shared + rest, with the rest's coefficients by term. */
  private record Decomposition(double factor, Expr shared, Map<Expr, Double> rest) {}

  private CommonTerms() {}

  /** The rewritten rows, or the same list if no sums are alike. */
  static List<Expr> extract(List<Expr> rows, TopologicalOrder order) {
    Map<Expr, List<Expr>> groups = new LinkedHashMap<>();
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      if (node.op() == Op.SUM && node.arity() >= FEWEST && node.hasVariable()) {
        groups.computeIfAbsent(leastTerm(node, order), key -> new ArrayList<>()).add(node);
      }
    }
    Map<Expr, Decomposition> splits = new HashMap<>();
    for (List<Expr> group : groups.values()) {
      if (group.size() >= FEWEST) {
        split(group, splits);
      }
    }
    return splits.isEmpty() ? rows : rewrite(rows, order, splits);
  }

  private static Expr leastTerm(Expr sum, TopologicalOrder order) {
    Expr least = sum;
    long leastHash = Long.MAX_VALUE;
    for (int k = 0; k < sum.arity(); k++) {
      long hash = Hashing.ofIndex(order.position(sum.operand(k)));
      if (hash < leastHash) {
        least = sum.operand(k);
        leastHash = hash;
      }
    }
    return least;
  }

  /** The shared sum has the terms in which a sum of the group agrees with either of two others. */
  private static void split(List<Expr> group, Map<Expr, Decomposition> splits) {
    int size = group.size();
    Map<Expr, Double> reference = terms(group.get(size / 2));
    Map<Expr, Double> common = new LinkedHashMap<>();
    for (Expr other : List.of(group.get(size / 4), group.get(3 * size / 4))) {
      double factor = factor(other, reference);
      for (int k = 0; k < other.arity(); k++) {
        Double coefficient = reference.get(other.operand(k));
        if (coefficient != null && agree(other.coefficient(k), factor * coefficient)) {
          common.put(other.operand(k), coefficient);
        }
      }
    }
    if (common.size() < FEWEST) {
      return;
    }
    Sum sum = group.get(0).graph().sum();
    common.forEach((term, coefficient) -> sum.add(coefficient, term));
    Expr shared = sum.build();
    Map<Expr, Decomposition> found = new HashMap<>();
    for (Expr member : group) {
      Decomposition split = split(member, shared, common);
      if (split != null) {
        found.put(member, split);
      }
    }
    if (found.size() >= FEWEST) {
      splits.putAll(found);
    }
  }

  private static @Nullable Decomposition split(Expr sum, Expr shared, Map<Expr, Double> common) {
    double factor = factor(sum, common);
    if (factor == 0 || sum.arity() < (1 - MOST_DIFFERENT) * common.size()) {
      return null;
    }
    Map<Expr, Double> rest = terms(sum);
    int different = 0;
    for (Map.Entry<Expr, Double> term : common.entrySet()) {
      double own = rest.getOrDefault(term.getKey(), 0.0);
      if (agree(own, factor * term.getValue())) {
        rest.remove(term.getKey());
      } else {
        rest.put(term.getKey(), own - factor * term.getValue());
        different++;
      }
    }
    return different <= MOST_DIFFERENT * common.size()
        ? new Decomposition(factor, shared, rest)
        : null;
  }

  /** The ratio of coefficients that most shared terms have, by Boyer and Moore's majority vote. */
  private static double factor(Expr sum, Map<Expr, Double> reference) {
    double leader = 0;
    int lead = 0;
    for (int k = 0; k < sum.arity(); k++) {
      Double coefficient = reference.get(sum.operand(k));
      if (coefficient != null && coefficient != 0) {
        double ratio = sum.coefficient(k) / coefficient;
        leader = lead == 0 ? ratio : leader;
        lead += agree(ratio, leader) ? 1 : -1;
      }
    }
    return Double.isFinite(leader) ? leader : 0;
  }

  private static boolean agree(double a, double b) {
    return a != 0 && Math.abs(a - b) <= ROUNDING * Math.abs(a);
  }

  private static Map<Expr, Double> terms(Expr sum) {
    Map<Expr, Double> terms = new LinkedHashMap<>();
    for (int k = 0; k < sum.arity(); k++) {
      terms.put(sum.operand(k), sum.coefficient(k));
    }
    return terms;
  }

  /**
   * Sums within a shared sum are not rewritten, nor those within a term that is later in the order.
   */
  private static List<Expr> rewrite(
      List<Expr> rows, TopologicalOrder order, Map<Expr, Decomposition> splits) {
    return Substitution.rewrite(
        rows,
        order,
        (node, walk) -> {
          Decomposition split = splits.get(node);
          if (split == null) {
            return walk.rebuilt(node);
          }
          Sum sum = node.graph().sum().add(split.factor, split.shared);
          split.rest.forEach((term, coefficient) -> sum.add(coefficient, walk.image(term)));
          return sum.add(node.exactValue()).build();
        });
  }
}
