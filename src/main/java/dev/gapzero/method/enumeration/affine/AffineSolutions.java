package dev.gapzero.method.enumeration.affine;

import dev.gapzero.base.Numbers;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.Rounding;
import dev.gapzero.method.enumeration.affine.SolutionSets.ConvexSet;
import dev.gapzero.method.enumeration.assumptions.Kinks;
import dev.gapzero.method.enumeration.assumptions.Qualification;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.local.Approximations;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Findings.Found;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Runs a {@link FaceSearch} for a solve, and turns its convex sets into the solve's findings. */
public final class AffineSolutions {
  private final Run run;
  private final FaceSearch search;
  private final int primal;
  private long counted;

  private AffineSolutions(Run run, FaceSearch search) {
    this.run = run;
    this.search = search;
    primal = run.problem().size();
  }

  /** Null unless the solutions are exactly those of an affine KKT form with rational data. */
  public static @Nullable AffineSolutions of(Run run) {
    Problem problem = run.problem();
    FaceSearch search =
        problem.structure().bifunction() == null
            ? FaceSearch.of(problem.kktForm(), problem.size())
            : null;
    boolean described =
        search != null
            && (problem.structure().players().isEmpty()
                || new Conditions(problem, SearchUnits.asStated(problem, problem.kktForm()))
                        .mustBeDefined
                    == null)
            && Kinks.of(problem).isEmpty()
            && (problem.structure().constraints().isEmpty()
                || ConstraintRows.of(problem.structure()).areLinear()
                || Qualification.of(problem.structure()).abnormal() == null);
    return search != null && described ? new AffineSolutions(run, search) : null;
  }

  /**
   * Searches on.
   *
   * @param mayGoOn is given the work done so far
   */
  public void grow(LongPredicate mayGoOn) {
    search.grow(
        work -> {
          count();
          run.options().progress().searched(search.sets().count(), search.settled());
          return run.mayContinue() && mayGoOn.test(work) && !search.dependsOnLostDigits();
        });
    count();
    run.trace(
        () ->
            search.branches()
                + " faces explored exactly, "
                + Numbers.show(100 * search.settled(), 4)
                + "% settled");
  }

  /** Tells the search that the problem is monotone, and gives it a solution to head for. */
  public void assumeMonotone(SearchUnits units, Candidate solution) {
    search.assumeMonotone(units.box, units.toSearch(solution.point()));
  }

  private void count() {
    run.countEvaluations(search.branches() - counted);
    counted = search.branches();
  }

  public double settled() {
    return search.settled();
  }

  /** Whether intervals must take over, as they allow for the digits that the data have lost. */
  public boolean isInconclusive() {
    return search.dependsOnLostDigits();
  }

  public boolean isFinished() {
    return search.isFinished() && !isInconclusive();
  }

  /**
   * Lists the extreme points in ascending order. One that is a set of its own counts as proved.
   *
   * @param others solutions from elsewhere, which are added if they lie beside all the sets
   */
  public void settle(List<Found> others) {
    List<ConvexSet> sets = search.sets().list();
    Map<List<Rational>, List<Rational>> points = new TreeMap<>(AffineSolutions::compare);
    sets.forEach(set -> set.points().forEach(p -> points.putIfAbsent(p.subList(0, primal), p)));
    List<List<Rational>> order = List.copyOf(points.keySet());
    boolean[] alone = new boolean[order.size()];
    List<List<Integer>> members = new ArrayList<>();
    List<Region> undecided = new ArrayList<>();
    for (ConvexSet set : sets) {
      List<Integer> own = new ArrayList<>();
      for (List<Rational> point : set.points()) {
        own.add(
            Collections.binarySearch(order, point.subList(0, primal), AffineSolutions::compare));
      }
      Collections.sort(own);
      members.add(own);
      if (own.size() == 1 && set.isBounded()) {
        alone[own.get(0)] = isFinished() || set.isRegular();
      } else {
        undecided.add(boxOf(set));
      }
    }
    List<Found> found = new ArrayList<>();
    boolean allListed = true;
    for (Map.Entry<List<Rational>, List<Rational>> point : points.entrySet()) {
      double[] rounded = point.getValue().stream().mapToDouble(Rational::toDouble).toArray();
      Candidate candidate = run.judgeProved(rounded, Rounding.EPSILON / 2);
      if (candidate.isSolution()) {
        found.add(new Found(candidate, allListed && alone[found.size()], point.getKey()));
      } else {
        allListed = false;
        undecided.add(Regions.project(Regions.at(rounded), primal));
      }
    }
    if (!isFinished()) {
      addOthers(others, sets, found);
      undecided = List.of(new Region(run.problem().lower(), run.problem().upper()));
    }
    run.findings().settle(found, Regions.merge(undecided, 0), undecided.isEmpty());
    if (isFinished() && allListed) {
      describe(sets, members);
    }
  }

  private void describe(List<ConvexSet> sets, List<List<Integer>> members) {
    if (sets.stream().allMatch(ConvexSet::isBounded)) {
      members.sort(AffineSolutions::compare);
      run.findings().describe(members);
    } else {
      run.note("some sets of solutions reach to infinity, as the undecided boxes show");
    }
  }

  private void addOthers(List<Found> others, List<ConvexSet> sets, List<Found> found) {
    SearchUnits units = SearchUnits.of(run.problem(), run.problem().kktForm());
    List<Region> boxes = sets.stream().map(set -> units.toSearch(boxOf(set))).toList();
    for (Found other : others) {
      Region at = Regions.at(units.toSearch(other.candidate().point()));
      if (boxes.stream().noneMatch(box -> Regions.meet(box, at, Approximations.SAME))) {
        found.add(other);
      }
    }
    found.sort((a, b) -> Arrays.compare(a.candidate().point(), b.candidate().point()));
  }

  private Region boxOf(ConvexSet set) {
    return new Region(
        run.problem().clamp(set.ranges().stream().mapToDouble(Interval::lower).toArray()),
        run.problem().clamp(set.ranges().stream().mapToDouble(Interval::upper).toArray()));
  }

  private static <T extends Comparable<T>> int compare(List<T> a, List<T> b) {
    for (int k = 0; k < Math.min(a.size(), b.size()); k++) {
      int order = a.get(k).compareTo(b.get(k));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(a.size(), b.size());
  }
}
