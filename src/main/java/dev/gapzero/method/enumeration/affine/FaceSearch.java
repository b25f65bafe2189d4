package dev.gapzero.method.enumeration.affine;

import dev.gapzero.model.Problem;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the faces of an affine problem's polyhedra on which every pair is complementary. Each
 * convex set of solutions lies in one of them.
 *
 * <p>It branches on a pair: either the row is zero all over the face that is sought, or it is not,
 * and the unknown is then at its bound. A branch ends when its face is empty, or forces a row to
 * zero that was to be positive somewhere, so degeneracy does not make it find one face many times.
 */
final class FaceSearch {
  /** The exact numbers of a longer list would fill the heap. */
  static final int MOST_POINTS = 100_000;

  /**
   * A branch that waits.
   *
   * @param zero the variable that it fixes, or -1
   * @param decided the pairs that are complementary on it
   * @param positive the pairs whose rows must be positive somewhere
   */
  private record Branch(Face[] faces, int zero, BitSet decided, BitSet positive, double share) {}

  private static final double NEAR_BOUND = 1e-9;

  private final Polyhedra polyhedra;
  private final PivotBudget budget = new PivotBudget(work -> true);
  private final SolutionSets sets;
  private final Deque<Branch> waiting = new ArrayDeque<>();
  private boolean started;

  /** For a monotone problem, until it has met a solution: the pairs whose rows are likely zero. */
  private @Nullable BitSet guide;

  private List<Face> wholes = List.of();
  private double settled;
  private long branches;

  private FaceSearch(Polyhedra polyhedra, int primal) {
    this.polyhedra = polyhedra;
    sets = new SolutionSets(polyhedra, primal, budget);
  }

  /**
   * Null unless the problem is affine, with rational data.
   *
   * @param primal the first so many unknowns tell solutions apart
   */
  static @Nullable FaceSearch of(Problem box, int primal) {
    Polyhedra polyhedra = Polyhedra.of(box);
    return polyhedra == null ? null : new FaceSearch(polyhedra, primal);
  }

  /**
   * Goes on until it is finished, the list is full, or the test fails.
   *
   * @param mayGoOn is given the work done so far, now and then
   */
  void grow(LongPredicate mayGoOn) {
    budget.setTest(mayGoOn);
    try {
      if (!started) {
        start();
      }
      while (!waiting.isEmpty()) {
        List<Branch> children = explore(waiting.getFirst());
        Branch done = waiting.pop();
        settled += children.isEmpty() ? done.share : 0;
        branches++;
        for (Branch child : children) {
          waiting.push(child);
        }
      }
    } catch (PivotBudget.Spent expected) {
      // The branch under way still waits, and is begun again by the next call.
    }
  }

  /**
   * Uses that the problem is monotone. Its solutions are then complementary to each other, so the
   * first that is found exactly settles every pair that is strictly complementary at it.
   *
   * @param point an approximate solution, towards which the search heads first
   */
  void assumeMonotone(Problem box, double[] point) {
    BitSet offBound = new BitSet();
    for (int k = 0; k < polyhedra.pairs.size(); k++) {
      Polyhedra.Pair pair = polyhedra.pairs.get(k);
      int j = pair.distance() / 4;
      double bound = pair.upper() ? box.upper()[j] : box.lower()[j];
      offBound.set(k, Math.abs(point[j] - bound) > NEAR_BOUND * Math.max(1, Math.abs(bound)));
    }
    guide = offBound;
    if (started && !waiting.isEmpty()) {
      waiting.clear();
      settled = 0;
      waiting.push(root(wholes.toArray(Face[]::new)));
    }
  }

  private static Branch root(Face[] faces) {
    return new Branch(faces, -1, new BitSet(), new BitSet(), 1);
  }

  /** The one branch that holds all solutions of a monotone problem, given a face of them. */
  private Branch complementaryTo(Face[] solution) {
    Branch branch = root(wholes.toArray(Face[]::new));
    for (int k = 0; k < polyhedra.pairs.size(); k++) {
      Polyhedra.Pair pair = polyhedra.pairs.get(k);
      boolean offBound = polyhedra.isPositive(solution, pair.distance());
      if (offBound || polyhedra.isPositive(solution, pair.row())) {
        int zero = offBound ? pair.row() : pair.distance();
        int factor = polyhedra.factorOf[zero];
        branch.faces[factor] = branch.faces[factor].where(zero);
        branch.decided.set(k);
      }
    }
    return branch;
  }

  private void start() {
    List<ExactDictionary> factors = polyhedra.factors(budget);
    if (factors != null) {
      Face[] faces = new Face[factors.size()];
      for (int k = 0; k < faces.length; k++) {
        faces[k] = new Face(factors.get(k), budget);
      }
      wholes = List.of(faces);
      waiting.push(root(faces));
    }
    started = true;
  }

  private List<Branch> explore(Branch branch) {
    budget.spend(100 + 2L * polyhedra.pairs.size());
    Face[] faces = branch.faces.clone();
    if (branch.zero >= 0) {
      int factor = polyhedra.factorOf[branch.zero];
      faces[factor] = faces[factor].where(branch.zero);
      if (faces[factor].isKnownEmpty() || losesPositiveRow(faces, factor, branch.positive)) {
        return List.of();
      }
    }
    int chosen = mostViolatedPair(faces, branch.decided);
    if (chosen < 0
        && guide != null
        && Arrays.stream(faces).allMatch(face -> face.exact() != null)) {
      Branch rest = complementaryTo(faces);
      guide = null;
      settled = 0;
      waiting.clear();
      waiting.push(branch);
      return List.of(rest);
    }
    if (chosen < 0) {
      sets.add(faces);
      return List.of();
    }
    Polyhedra.Pair pair = polyhedra.pairs.get(chosen);
    BitSet decided = with(branch.decided, chosen);
    for (int variable : new int[] {pair.row(), pair.distance()}) {
      if (faces[polyhedra.factorOf[variable]].forcesZero(variable)) {
        return List.of(new Branch(faces, variable, decided, branch.positive, branch.share));
      }
    }
    double share = branch.share / 2;
    Branch rowZero = new Branch(faces, pair.row(), decided, branch.positive, share);
    // The guided search needs any one solution, so no row has to be positive.
    BitSet positive = guide == null ? with(branch.positive, chosen) : branch.positive;
    Branch atBound = new Branch(faces, pair.distance(), decided, positive, share);
    return guide != null && guide.get(chosen)
        ? List.of(atBound, rowZero)
        : List.of(rowZero, atBound);
  }

  private static BitSet with(BitSet set, int member) {
    BitSet larger = (BitSet) set.clone();
    larger.set(member);
    return larger;
  }

  private boolean losesPositiveRow(Face[] faces, int factor, BitSet positive) {
    if (!faces[factor].rounded().isDegenerate()) {
      return false;
    }
    for (int k = positive.nextSetBit(0); k >= 0; k = positive.nextSetBit(k + 1)) {
      int row = polyhedra.pairs.get(k).row();
      if (polyhedra.factorOf[row] == factor && faces[factor].forcesZero(row)) {
        return true;
      }
    }
    return false;
  }

  /** The open pair that is furthest from complementary at the present vertices, or -1. */
  private int mostViolatedPair(Face[] faces, BitSet decided) {
    int chosen = -1;
    double worst = 0;
    for (int k = decided.nextClearBit(0);
        k < polyhedra.pairs.size();
        k = decided.nextClearBit(k + 1)) {
      Polyhedra.Pair pair = polyhedra.pairs.get(k);
      double violation = size(faces, pair.distance()) * size(faces, pair.row());
      if (chosen < 0 || violation > worst) {
        chosen = k;
        worst = violation;
      }
    }
    return chosen;
  }

  private double size(Face[] faces, int variable) {
    return faces[polyhedra.factorOf[variable]].rounded().value(variable) + RoundedDictionary.ZERO;
  }

  boolean isFinished() {
    return started && waiting.isEmpty();
  }

  /**
   * Whether the answer may depend on digits that the model's doubles have lost: some of its numbers
   * have more than 15, and it has no solution or just misses one.
   */
  boolean dependsOnLostDigits() {
    return polyhedra.hasLongNumbers()
        && (wholes.stream().anyMatch(Face::hasNearMiss) || (isFinished() && sets.count() == 0));
  }

  /** The share of the search that needs no more work. */
  double settled() {
    return isFinished() ? 1 : Math.min(1, settled);
  }

  long branches() {
    return branches;
  }

  SolutionSets sets() {
    return sets;
  }
}
