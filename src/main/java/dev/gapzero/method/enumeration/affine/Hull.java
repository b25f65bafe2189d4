package dev.gapzero.method.enumeration.affine;

import dev.gapzero.expr.exact.Rational;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A face of one polyhedron as it shows in the problem's own unknowns.
 *
 * @param points its extreme points, each with a longer form that has multipliers too
 * @param rising the coordinates that rise without end on it
 * @param falling those that fall without end
 * @param hidesSome whether the polyhedron has multipliers
 */
record Hull(
    Map<List<Rational>, List<Rational>> points, BitSet rising, BitSet falling, boolean hidesSome) {
  /**
   * Walks along all edges. The lexicographic ratio test keeps to the vertices of a perturbed
   * polyhedron that is not degenerate, which has far fewer bases and misses no vertex (Avis, 2000).
   *
   * @param variables those of the problem's own unknowns, which are {@code own} in number, and then
   *     those of multipliers
   */
  static Hull of(ExactDictionary start, int[] variables, int own, PivotBudget budget) {
    int[] shown = Arrays.copyOf(variables, own);
    Hull hull = new Hull(new LinkedHashMap<>(), new BitSet(), new BitSet(), own < variables.length);
    Set<BitSet> seen = new HashSet<>(List.of(basisOf(start)));
    Deque<ExactDictionary> waiting = new ArrayDeque<>(List.of(start));
    while (!waiting.isEmpty()) {
      ExactDictionary vertex = waiting.pop();
      List<Rational> point = new ArrayList<>();
      for (int variable : variables) {
        point.add(vertex.value(variable));
      }
      hull.points.putIfAbsent(point.subList(0, own), point);
      for (int c = 1; c < vertex.nonbasic.length; c++) {
        int r = leavingRow(vertex, c, start.basic);
        if (r < 0) {
          hull.addRay(vertex, c, shown);
          continue;
        }
        BitSet basis = basisOf(vertex);
        basis.clear(vertex.basic[r]);
        basis.set(vertex.nonbasic[c]);
        if (seen.add(basis)) {
          ExactDictionary next = new ExactDictionary(vertex);
          next.pivot(r, c);
          waiting.push(next);
        }
      }
      if (seen.size() > FaceSearch.MOST_POINTS) {
        throw new PivotBudget.Spent();
      }
    }
    if (hull.hidesSome && hull.points.size() > 2) {
      hull.dropInnerPoints(budget);
    }
    return hull;
  }

  private static BitSet basisOf(ExactDictionary dictionary) {
    BitSet basis = new BitSet();
    for (int variable : dictionary.basic) {
      basis.set(variable);
    }
    return basis;
  }

  /** The k-th variable of the first basis counts as raised by the k-th power of a tiny number. */
  private static int leavingRow(ExactDictionary vertex, int c, int[] firstBasis) {
    int best = -1;
    for (int r = 0; r < vertex.basic.length; r++) {
      if (!vertex.blocks(r, c)) {
        continue;
      }
      int order =
          best < 0
              ? -1
              : vertex.compareRatios(vertex.entries[r][0], r, vertex.entries[best][0], best, c);
      for (int k = 0; order == 0 && k < firstBasis.length; k++) {
        BigInteger own = perturbation(vertex, r, firstBasis[k]);
        order = vertex.compareRatios(own, r, perturbation(vertex, best, firstBasis[k]), best, c);
      }
      best = order < 0 ? r : best;
    }
    return best;
  }

  private static BigInteger perturbation(ExactDictionary vertex, int r, int variable) {
    int column = vertex.columnOf(variable);
    if (column > 0) {
      return vertex.entries[r][column].negate();
    }
    return vertex.basic[r] == variable ? vertex.determinant : BigInteger.ZERO;
  }

  private void addRay(ExactDictionary vertex, int c, int[] shown) {
    for (int k = 0; k < shown.length; k++) {
      int slope = vertex.slope(shown[k], c);
      if (slope != 0) {
        (slope > 0 ? rising : falling).set(k);
      }
    }
  }

  private void dropInnerPoints(PivotBudget budget) {
    for (List<Rational> point : List.copyOf(points.keySet())) {
      List<List<Rational>> others = new ArrayList<>(points.keySet());
      others.remove(point);
      if (isMixtureOf(others, point, budget)) {
        points.remove(point);
      }
    }
  }

  boolean isBounded() {
    return rising.isEmpty() && falling.isEmpty();
  }

  /**
   * Whether this is shown to hold another face of the same polyhedron, which must be bounded. Faces
   * share their vertices, unless multipliers are hidden.
   */
  boolean holds(Hull other, PivotBudget budget) {
    if (!other.isBounded()) {
      return false;
    }
    for (List<Rational> point : other.points.keySet()) {
      if (!points.containsKey(point)
          && !(hidesSome && isMixtureOf(points.keySet(), point, budget))) {
        return false;
      }
    }
    return true;
  }

  /** A point is a mixture if weights that add up to 1 make the differences from it cancel. */
  private static boolean isMixtureOf(
      Collection<List<Rational>> corners, List<Rational> point, PivotBudget budget) {
    int count = corners.size();
    List<Map<Integer, Rational>> forms = new ArrayList<>();
    for (int k = 0; k <= point.size(); k++) {
      Map<Integer, Rational> form = new HashMap<>();
      int signs = 0;
      for (List<Rational> corner : corners) {
        Rational entry = k < point.size() ? corner.get(k).minus(point.get(k)) : Rational.ONE;
        signs += entry.signum();
        form.put(form.size(), entry);
      }
      budget.spend(50L * count);
      if (k < point.size() && Math.abs(signs) == count) {
        return false;
      }
      forms.add(form);
    }
    forms.get(point.size()).put(AffineRows.CONSTANT, Rational.ONE.negate());
    ExactDictionary weights =
        new ExactDictionary(
            IntStream.range(count, count + forms.size()).toArray(),
            forms,
            IntStream.range(0, count).toArray(),
            new boolean[count + forms.size()],
            budget);
    for (int r = forms.size() - 1; r >= 0; r--) {
      if (!weights.dropRow(r)) {
        return false;
      }
    }
    return weights.makeFeasible();
  }
}
