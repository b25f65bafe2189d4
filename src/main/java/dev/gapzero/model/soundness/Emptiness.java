package dev.gapzero.model.soundness;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.linalg.SparsePolyhedron;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Constraint;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Proves a feasible set empty: by the range of one constraint within the bounds, or by Farkas's
 * lemma on the linear constraints and on tangents of the convex ones.
 */
final class Emptiness {
  private static final int MOST_ROUNDS = 25;

  private record LinearRow(int constraint, int[] columns, double[] entries, double limit) {}

  private final Problem problem;
  private final FeasibleSampler sampler;
  private final double tolerance;
  private final List<Constraint> constraints;
  private final List<LinearRow> cuts = new ArrayList<>();

  /** The sampler's variables must be the unknowns x. The tolerance is in its units. */
  Emptiness(Problem problem, FeasibleSampler sampler, double tolerance) {
    this.problem = problem;
    this.sampler = sampler;
    this.tolerance = tolerance;
    constraints = problem.structure().constraints();
  }

  /** Constraints that cannot hold together within the bounds; none if that is not shown. */
  List<Constraint> conflict(Work work) {
    List<Constraint> single = outOfRange();
    return single.isEmpty() ? byCuts(work) : single;
  }

  private List<Constraint> outOfRange() {
    sampler.enclose(sampler.lower, sampler.upper);
    for (int c = 0; c < constraints.size(); c++) {
      if (sampler.range(1 + c).lower() > tolerance
          || (constraints.get(c).isEquality() && sampler.range(1 + c).upper() < -tolerance)) {
        return List.of(constraints.get(c));
      }
    }
    return List.of();
  }

  /** Kelley's method: each round cuts off the nearest point that the cuts so far allow. */
  private List<Constraint> byCuts(Work work) {

    List<Expr> bodies = ConstraintRows.of(problem.structure()).bodies();
    int[] convex = IntStream.range(0, bodies.size()).filter(this::isConvex).toArray();
    int[] curved = IntStream.of(convex).filter(c -> !isLinear(c)).toArray();
    int rounds = curved.length == 0 ? 1 : MOST_ROUNDS;
    long workOfARound = (long) work.left() / rounds;
    double[] point = sampler.centre;
    for (int round = 0; round < rounds && point != null && !work.isOutOfTime(); round++) {
      int before = cuts.size();
      addCuts(sampler.probe(point), round == 0 ? convex : curved, round == 0);
      if (round > 0 && cuts.size() == before) {
        break;
      }
      SparsePolyhedron set = polyhedron();
      double[] weights = set.proveEmpty(tolerance, workOfARound);
      if (weights != null) {
        return IntStream.range(0, weights.length)
            .filter(row -> weights[row] != 0)
            .map(row -> cuts.get(row).constraint)
            .sorted()
            .distinct()
            .mapToObj(constraints::get)
            .toList();
      }
      point = rounds == 1 ? null : set.project(point, new double[cuts.size()], workOfARound);
    }
    return List.of();
  }

  private boolean isLinear(int c) {
    return Jacobian.isAffine(List.of(ConstraintRows.of(problem.structure()).bodies().get(c)));
  }

  /** A moving set is known to be convex in y only. Here y = x, so only linear rows count. */
  private boolean isConvex(int c) {
    if (problem.structure().kind() == ProblemClass.QUASI || constraints.get(c).isEquality()) {
      return isLinear(c);
    }
    Convexity shape = UnprovedConvexity.of(problem.structure()).constraints().get(c);
    return shape == null || shape.holdsAt(problem, problem.start());
  }

  private void addCuts(FeasibleSampler.Probe at, int[] chosen, boolean evenIfMet) {
    SparsePolyhedron tangents = sampler.linearize(at);
    for (int c : chosen) {
      if (Double.isFinite(tangents.limits()[c]) && (evenIfMet || at.values()[1 + c] > tolerance)) {
        int from = tangents.rowStart()[c];
        int to = tangents.rowStart()[c + 1];
        cuts.add(
            new LinearRow(
                c,
                Arrays.copyOfRange(tangents.columns(), from, to),
                Arrays.copyOfRange(tangents.entries(), from, to),
                tangents.limits()[c]));
      }
    }
  }

  private SparsePolyhedron polyhedron() {
    int[] rowStart = new int[cuts.size() + 1];
    boolean[] isEquality = new boolean[cuts.size()];
    for (int row = 0; row < cuts.size(); row++) {
      rowStart[row + 1] = rowStart[row] + cuts.get(row).columns.length;
      isEquality[row] = constraints.get(cuts.get(row).constraint).isEquality();
    }
    return new SparsePolyhedron(
        sampler.lower,
        sampler.upper,
        rowStart,
        cuts.stream().flatMapToInt(cut -> IntStream.of(cut.columns)).toArray(),
        cuts.stream().flatMapToDouble(cut -> DoubleStream.of(cut.entries)).toArray(),
        cuts.stream().mapToDouble(LinearRow::limit).toArray(),
        isEquality);
  }
}
