package dev.gapzero.method.enumeration;

import dev.gapzero.base.Workers;
import dev.gapzero.method.enumeration.assumptions.Kinks;
import dev.gapzero.method.enumeration.assumptions.Monotonicity;
import dev.gapzero.method.enumeration.assumptions.Qualification;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.tree.BranchAndPrune;
import dev.gapzero.method.enumeration.tree.OpenSubtrees;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The places where a solution need not satisfy the KKT conditions, so that a search of those misses
 * it: {@link Kinks}, and points where the constraint {@link Qualification} fails.
 */
final class KktExceptions {
  private final Run run;
  private final Problem problem;
  private final SearchUnits units;
  private final Workers workers;

  /** All boxes are in the given units. */
  KktExceptions(Run run, SearchUnits units, Workers workers) {
    this.run = run;
    this.units = units;
    this.workers = workers;
    problem = run.problem();
  }

  /** Whether so much work proves that a region has no such place. */
  boolean areExcluded(Region where, long work) {
    return Kinks.of(problem).isEmpty() && unqualified(where, work).isEmpty();
  }

  /**
   * Boxes that hold all such places in a region.
   *
   * @param feasible a small box that holds a feasible point, if one is known
   */
  List<Region> enclose(Region where, @Nullable Region feasible, long workAtPoint, long work) {
    List<Region> boxes = new ArrayList<>();
    for (Region kink : Kinks.of(problem)) {
      boxes.add(units.toSearch(kink));
    }
    // A monotone KKT form has convex constraints, which are qualified everywhere if anywhere.
    boolean qualified =
        feasible != null
            && Qualification.of(problem.structure()).abnormal() != null
            && Monotonicity.of(problem) != Monotonicity.UNKNOWN
            && unqualified(feasible, workAtPoint).isEmpty();
    if (!qualified) {
      boxes.addAll(unqualified(where, work));
    }
    return boxes;
  }

  /** Boxes that hold all points of a region where the constraint qualification fails. */
  private List<Region> unqualified(Region where, long budget) {
    Conditions abnormal = Qualification.of(problem.structure()).conditions(problem);
    if (abnormal == null) {
      return List.of();
    }
    Subproblem root = abnormal.whole();
    Region own = abnormal.units.toSearch(units.toModel(Regions.project(where, problem.size())));
    System.arraycopy(own.lower(), 0, root.lower(), 0, problem.size());
    System.arraycopy(own.upper(), 0, root.upper(), 0, problem.size());
    try (BranchAndPrune search =
        new BranchAndPrune(run, new OpenSubtrees(abnormal, root), workers, approximation -> {})) {
      search.grow(work -> work < budget);
      List<Region> left = new ArrayList<>(search.leaves());
      left.addAll(Regions.coarsen(search.unexplored(), 1));
      return left.stream()
          .map(region -> abnormal.units.toModel(Regions.project(region, problem.size())))
          .map(units::toSearch)
          .toList();
    }
  }
}
