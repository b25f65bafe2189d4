package dev.gapzero.method.enumeration.affine;

import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The maximal convex sets of solutions that have been found, without regard to multipliers. */
final class SolutionSets {
  /**
   * One convex set.
   *
   * @param points its extreme points, each with multipliers that belong to it
   * @param ranges the values that each of the problem's own unknowns takes on it
   * @param isRegular whether it is one strictly complementary point, which no other set can hold
   */
  record ConvexSet(List<List<Rational>> points, List<Interval> ranges, boolean isRegular) {
    boolean isBounded() {
      return ranges.stream().allMatch(Interval::isBounded);
    }
  }

  private record FoundSet(List<Hull> factors, ConvexSet set) {}

  private final Polyhedra polyhedra;
  private final int primal;
  private final PivotBudget budget;
  private final List<FoundSet> entries = new ArrayList<>();
  private long points;

  SolutionSets(Polyhedra polyhedra, int primal, PivotBudget budget) {
    this.polyhedra = polyhedra;
    this.primal = primal;
    this.budget = budget;
  }

  int count() {
    return entries.size();
  }

  List<ConvexSet> list() {
    return entries.stream().map(FoundSet::set).toList();
  }

  /** Adds the product of some faces, unless it is empty or a known set holds it. */
  void add(Face[] faces) {
    List<Hull> hulls = new ArrayList<>();
    double count = 1;
    for (int factor = 0; factor < faces.length; factor++) {
      ExactDictionary exact = faces[factor].exact();
      if (exact == null) {
        return;
      }
      hulls.add(Hull.of(exact, variablesOf(factor), shownCount(factor), budget));
      count *= hulls.get(factor).points().size();
    }
    if (points + count > FaceSearch.MOST_POINTS) {
      throw new PivotBudget.Spent();
    }
    FoundSet entry =
        new FoundSet(hulls, new ConvexSet(product(hulls), ranges(hulls), isRegular(faces)));
    List<FoundSet> kept = new ArrayList<>();
    for (FoundSet known : entries) {
      if (holds(known, entry)) {
        return;
      }
      if (!holds(entry, known)) {
        kept.add(known);
      }
    }
    kept.add(entry);
    entries.clear();
    entries.addAll(kept);
    points = 0;
    for (FoundSet known : entries) {
      points += known.set.points.size();
    }
  }

  private boolean isRegular(Face[] faces) {
    for (Polyhedra.Pair pair : polyhedra.pairs) {
      if (!polyhedra.isPositive(faces, pair.distance())
          && !polyhedra.isPositive(faces, pair.row())) {
        return false;
      }
    }
    for (Face face : faces) {
      if (Objects.requireNonNull(face.exact()).nonbasic.length > 1) {
        return false;
      }
    }
    return true;
  }

  /** A factor's variables that stand for unknowns, in their order. */
  private int[] variablesOf(int factor) {
    int[] variables = new int[polyhedra.size];
    int count = 0;
    for (int j = 0; j < polyhedra.size; j++) {
      variables[count] = 4 * j;
      count += polyhedra.factorOf[4 * j] == factor ? 1 : 0;
    }
    return Arrays.copyOf(variables, count);
  }

  /** How many of them stand for the problem's own unknowns. */
  private int shownCount(int factor) {
    int count = 0;
    for (int j = 0; j < primal; j++) {
      count += polyhedra.factorOf[4 * j] == factor ? 1 : 0;
    }
    return count;
  }

  private Rational unknownAt(int variable, Rational distance) {
    int j = variable / 4;
    return polyhedra.origins[j].plus(polyhedra.directions[j] < 0 ? distance.negate() : distance);
  }

  private List<List<Rational>> product(List<Hull> hulls) {
    List<List<Rational>> product = List.of(Arrays.asList(polyhedra.origins));
    for (int factor = 0; factor < hulls.size(); factor++) {
      int[] variables = variablesOf(factor);
      List<List<Rational>> longer = new ArrayList<>();
      for (List<Rational> part : hulls.get(factor).points().values()) {
        Rational[] values = new Rational[variables.length];
        for (int k = 0; k < variables.length; k++) {
          values[k] = unknownAt(variables[k], part.get(k));
        }
        for (List<Rational> begun : product) {
          List<Rational> point = new ArrayList<>(begun);
          for (int k = 0; k < variables.length; k++) {
            point.set(variables[k] / 4, values[k]);
          }
          longer.add(point);
        }
      }
      product = longer;
    }
    return product;
  }

  private List<Interval> ranges(List<Hull> hulls) {
    List<Interval> ranges = new ArrayList<>();
    int[] positions = new int[hulls.size()];
    for (int j = 0; j < primal; j++) {
      int factor = polyhedra.factorOf[4 * j];
      if (factor < 0) {
        ranges.add(polyhedra.origins[j].enclosure());
        continue;
      }
      Hull hull = hulls.get(factor);
      int k = positions[factor]++;
      Interval range = Interval.EMPTY;
      for (List<Rational> point : hull.points().keySet()) {
        range = range.hull(unknownAt(4 * j, point.get(k)).enclosure());
      }
      boolean reversed = polyhedra.directions[j] < 0;
      boolean falls = polyhedra.onLine[j] || (reversed ? hull.rising() : hull.falling()).get(k);
      boolean rises = polyhedra.onLine[j] || (reversed ? hull.falling() : hull.rising()).get(k);
      ranges.add(
          new Interval(
              falls ? Double.NEGATIVE_INFINITY : range.lower(),
              rises ? Double.POSITIVE_INFINITY : range.upper()));
    }
    return ranges;
  }

  private boolean holds(FoundSet outer, FoundSet inner) {
    budget.spend(4);
    for (int j = 0; j < primal; j++) {
      if (outer.set.ranges.get(j).intersect(inner.set.ranges.get(j)).isEmpty()) {
        return false;
      }
    }
    for (int factor = 0; factor < outer.factors.size(); factor++) {
      if (!outer.factors.get(factor).holds(inner.factors.get(factor), budget)) {
        return false;
      }
    }
    return true;
  }
}
