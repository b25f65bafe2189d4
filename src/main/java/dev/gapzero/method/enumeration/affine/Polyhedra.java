package dev.gapzero.method.enumeration.affine;

import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.method.enumeration.conditions.Bound;
import dev.gapzero.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An affine box problem as a product of polyhedra, with pairs of variables of which one must be
 * zero. A two-player game falls into two polyhedra, the players' best-response ones.
 *
 * <p>Unknown j gives four variables: 4j, its distance from a bound, or itself if it has none; 4j +
 * 1, its distance from its other bound; 4j + 2, its row; and 4j + 3, the row's negative part, if it
 * may be nonzero at both bounds.
 */
final class Polyhedra {
  /** Two variables of which one must be zero, and the bound that the first is measured from. */
  record Pair(int distance, int row, boolean upper) {}

  final List<Pair> pairs = new ArrayList<>();
  final int size;

  /** Which factor of the product each variable belongs to, or -1. */
  final int[] factorOf;

  /** Unknown j is its origin plus its direction, which may be zero, times variable 4j. */
  final Rational[] origins;

  final int[] directions;

  /** Whether an unknown changes along a line that lies wholly in its polyhedron. */
  final boolean[] onLine;

  private final AffineRows reader;
  private final boolean[] free;
  private final boolean[] isEquation;
  private final boolean[] isColumn;
  private final Map<Integer, Map<Integer, Rational>> rows = new TreeMap<>();

  private Polyhedra(Problem box) {
    reader = new AffineRows(box.parameters());
    size = box.size();
    origins = new Rational[size];
    directions = new int[size];
    onLine = new boolean[size];
    factorOf = new int[4 * size];
    free = new boolean[4 * size];
    isEquation = new boolean[4 * size];
    isColumn = new boolean[4 * size];
  }

  /** Null unless the problem is affine, with rational data. */
  static @Nullable Polyhedra of(Problem box) {
    Polyhedra polyhedra = new Polyhedra(box);
    List<Map<Integer, Rational>> forms = polyhedra.reader.of(box.structure().map());
    if (forms == null) {
      return null;
    }
    List<Bound> bounds = Bound.allOf(box);
    for (Bound bound : bounds) {
      if (isIrrational(bound.value()) || isIrrational(bound.pair())) {
        return null;
      }
    }
    for (int j = 0; j < box.size(); j++) {
      polyhedra.addUnknown(j, bounds.get(2 * j).value(), bounds.get(2 * j + 1).value());
    }
    for (int j = 0; j < box.size(); j++) {
      polyhedra.addRow(
          j, forms.get(j), bounds.get(2 * j).relaxesRow(), bounds.get(2 * j + 1).relaxesRow());
    }
    return polyhedra;
  }

  boolean hasLongNumbers() {
    return reader.metLongNumbers();
  }

  /** Whether a variable is above zero at the exact vertex of its factor's face. */
  boolean isPositive(Face[] faces, int variable) {
    ExactDictionary vertex = faces[factorOf[variable]].exact();
    int r = vertex == null ? -1 : vertex.rowOf(variable);
    return vertex != null && r >= 0 && vertex.entries[r][0].signum() > 0;
  }

  private static boolean isIrrational(Real end) {
    return !Double.isInfinite(end.doubleValue()) && end.rational() == null;
  }

  private void addUnknown(int j, Real least, Real most) {
    Rational lower = reader.exact(least);
    Rational upper = reader.exact(most);
    origins[j] = lower != null ? lower : upper != null ? upper : Rational.ZERO;
    directions[j] =
        lower != null && lower.equals(upper) ? 0 : lower == null && upper != null ? -1 : 1;
    isColumn[4 * j] = directions[j] != 0;
    free[4 * j] = lower == null && upper == null;
    if (lower != null && upper != null && directions[j] != 0) {
      rows.put(
          4 * j + 1, Map.of(AffineRows.CONSTANT, upper.minus(lower), 4 * j, Rational.ONE.negate()));
    }
  }

  private void addRow(int j, Map<Integer, Rational> form, boolean atLower, boolean atUpper) {
    if (atLower && atUpper && directions[j] == 0) {
      return;
    }
    Map<Integer, Rational> row = new HashMap<>();
    for (Map.Entry<Integer, Rational> term : form.entrySet()) {
      int k = term.getKey();
      Rational factor = atUpper && !atLower ? term.getValue().negate() : term.getValue();
      AffineRows.add(
          row,
          factor,
          k < 0
              ? Map.of(k, Rational.ONE)
              : Map.of(AffineRows.CONSTANT, origins[k], 4 * k, Rational.of(directions[k], 1)));
    }
    rows.put(4 * j + 2, row);
    isEquation[4 * j + 2] = !atLower && !atUpper;
    if (atLower && directions[j] != 0) {
      pairs.add(new Pair(4 * j, 4 * j + 2, false));
    }
    if (atUpper && directions[j] != 0) {
      pairs.add(
          new Pair(directions[j] < 0 ? 4 * j : 4 * j + 1, atLower ? 4 * j + 3 : 4 * j + 2, true));
    }
    if (atLower && atUpper) {
      row.put(4 * j + 3, Rational.ONE);
      isColumn[4 * j + 3] = true;
    }
  }

  /** Each factor at one of its vertices, or null if one is empty. */
  @Nullable List<ExactDictionary> factors(PivotBudget budget) {
    int count = numberFactors();
    List<ExactDictionary> factors = new ArrayList<>();
    for (int factor = 0; factor < count; factor++) {
      int[] basic = variablesOf(factor, false);
      List<Map<Integer, Rational>> forms = new ArrayList<>();
      for (int variable : basic) {
        forms.add(rows.get(variable));
      }
      ExactDictionary dictionary =
          new ExactDictionary(basic, forms, variablesOf(factor, true), free, budget);
      if (!eliminate(dictionary) || !dictionary.makeFeasible()) {
        return null;
      }
      factors.add(dictionary);
    }
    return factors;
  }

  private int[] variablesOf(int factor, boolean columns) {
    int[] variables = new int[factorOf.length];
    int count = 0;
    for (int variable = 0; variable < factorOf.length; variable++) {
      variables[count] = variable;
      count += factorOf[variable] == factor && isColumn[variable] == columns ? 1 : 0;
    }
    return Arrays.copyOf(variables, count);
  }

  /** Variables that share a row are in one factor. */
  private int numberFactors() {
    int[] parent = new int[factorOf.length];
    for (int variable = 0; variable < parent.length; variable++) {
      parent[variable] = variable;
    }
    for (Map.Entry<Integer, Map<Integer, Rational>> row : rows.entrySet()) {
      for (int column : row.getValue().keySet()) {
        int a = rootOf(parent, row.getKey());
        int b = column < 0 ? a : rootOf(parent, column);
        parent[Math.max(a, b)] = Math.min(a, b);
      }
    }
    int count = 0;
    for (int variable = 0; variable < parent.length; variable++) {
      boolean used = isColumn[variable] || rows.containsKey(variable);
      int first = rootOf(parent, variable);
      factorOf[variable] = !used ? -1 : first == variable ? count++ : factorOf[first];
    }
    return count;
  }

  private static int rootOf(int[] parent, int variable) {
    int first = variable;
    while (parent[first] != first) {
      first = parent[first];
    }
    return first;
  }

  /** Makes the free variables basic and removes the equations; false if those contradict. */
  private boolean eliminate(ExactDictionary dictionary) {
    for (int c = dictionary.nonbasic.length - 1; c > 0; c--) {
      if (free[dictionary.nonbasic[c]]) {
        makeBasic(dictionary, c);
      }
    }
    for (int r = dictionary.basic.length - 1; r >= 0; r--) {
      if (isEquation[dictionary.basic[r]] && !dictionary.dropRow(r)) {
        return false;
      }
    }
    return true;
  }

  private void makeBasic(ExactDictionary dictionary, int c) {
    int best = -1;
    for (int r = 0; r < dictionary.basic.length; r++) {
      boolean usable = !free[dictionary.basic[r]] && dictionary.entries[r][c].signum() != 0;
      best = usable && (best < 0 || isEquation[dictionary.basic[r]]) ? r : best;
    }
    if (best >= 0) {
      dictionary.pivot(best, c);
    } else {
      for (int j = 0; j < size; j++) {
        onLine[j] |= dictionary.slope(4 * j, c) != 0;
      }
    }
    if (best < 0 || isEquation[dictionary.nonbasic[c]]) {
      dictionary.dropColumn(c);
    }
  }
}
