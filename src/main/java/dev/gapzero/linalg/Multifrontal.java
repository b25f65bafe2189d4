package dev.gapzero.linalg;

import dev.gapzero.base.Workers;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Factors the fronts of a tree, and solves with them. Threads first take whole subtrees, and then
 * share the rows of each front above those. Every entry is computed by the same operations in the
 * same order on any number of threads, so the factors and the counted work are the same too.
 */
final class Multifrontal {
  enum Factorization {
    DONE,
    /** The matrix is singular, or the time is up. */
    FAILED,
    TOO_MANY_DELAYS
  }

  /** Delays may always add this much work to a subtree, and this share of the whole tree's. */
  private static final double SPARE_WORK = 1e6;

  private static final double SPARE_SHARE = 0.05;
  private static final double WORK_BETWEEN_POLLS = 1e6;

  final FrontTree tree;
  private final ScaledMatrix matrix;
  private final Work spent;
  final FrontFactor[] factors;
  private final @Nullable Front[] waiting;
  private final @Nullable FrontAssembler[] assemblers;
  private final double[] local;
  private boolean symmetric;
  private double delays;
  private Totals total = new Totals();

  /** What a run of fronts took and found. */
  private static final class Totals {
    Factorization outcome = Factorization.DONE;
    double work;
    double workAtLastPoll;
    long entries;
    double smallestPivot = Double.POSITIVE_INFINITY;
    boolean hasWeakPivot;

    void add(Totals part) {
      outcome = part.outcome;
      work += part.work;
      entries += part.entries;
      smallestPivot = Math.min(smallestPivot, part.smallestPivot);
      hasWeakPivot |= part.hasWeakPivot;
    }
  }

  Multifrontal(ScaledMatrix matrix, FrontTree tree, Work spent) {
    this.matrix = matrix;
    this.tree = tree;
    this.spent = spent;
    factors = new FrontFactor[tree.size()];
    Arrays.setAll(factors, f -> new FrontFactor());
    waiting = new Front[tree.size()];
    assemblers = new FrontAssembler[spent.threads()];
    local = new double[matrix.pattern.size()];
  }

  /**
   * Factors the matrix as it is scaled now.
   *
   * @param delays the delayed rows that a front may get, as a share of its size; beyond that its
   *     children take weak pivots
   * @param growth the multiple of the predicted work at which to give up
   */
  Factorization factor(boolean symmetric, double delays, double growth) {
    this.symmetric = symmetric;
    this.delays = delays;
    ProductChoice.expect(tree.multiplyAdds);
    total = new Totals();
    double spare = SPARE_WORK + SPARE_SHARE * tree.cost();
    if (tree.subtrees.length > 0) {
      factorSubtrees(growth, spare);
    }
    for (int k = 0; k < tree.top.length && total.outcome == Factorization.DONE; k++) {
      factorFront(tree.top[k], 0, spent.threads(), growth * (tree.cost() + spare), total);
    }
    Arrays.fill(waiting, null);
    spent.add(symmetric ? total.work / 2 : total.work);
    return total.outcome;
  }

  /** Subtrees after one that fails are abandoned, and count for nothing. */
  private void factorSubtrees(double growth, double spare) {
    Totals[] bySubtree = new Totals[tree.subtrees.length];
    AtomicInteger firstFailure = new AtomicInteger(bySubtree.length);
    Workers.shared(spent.threads())
        .forEach(
            bySubtree.length,
            (worker, k) -> {
              int root = tree.subtrees[k];
              double allowed = growth * (tree.subtreeCost[root] + spare);
              Totals totals = new Totals();
              bySubtree[k] = totals;
              for (int f = tree.firstBelow[root]; f <= root && k < firstFailure.get(); f++) {
                factorFront(f, worker, 1, allowed, totals);
                if (totals.outcome != Factorization.DONE) {
                  firstFailure.accumulateAndGet(k, Math::min);
                }
              }
            });
    for (int k = 0; k < bySubtree.length && total.outcome == Factorization.DONE; k++) {
      total.add(bySubtree[k]);
    }
  }

  private void factorFront(int f, int worker, int threads, double allowed, Totals totals) {
    FrontAssembler assembler = assemblers[worker];
    if (assembler == null) {
      assembler = new FrontAssembler(matrix, tree, waiting, spent);
      assemblers[worker] = assembler;
    }
    factors[f].pivots = 0;
    double work = assembler.layOut(f);
    if (work == 0) {
      return;
    }
    if (totals.work + work > allowed) {
      totals.outcome = Factorization.TOO_MANY_DELAYS;
      return;
    }
    totals.work += work;
    if (totals.work > totals.workAtLastPoll + WORK_BETWEEN_POLLS) {
      totals.workAtLastPoll = totals.work;
      if (spent.isOutOfTime()) {
        totals.outcome = Factorization.FAILED;
        return;
      }
    }
    Front front = assembler.assemble(f, symmetric);
    front.eliminate(delays * tree.shareOfParent[f], threads);
    totals.hasWeakPivot |= front.hasWeakPivot;
    boolean leavesNothing = front.pivots == Math.min(front.rowAt.length, front.columnAt.length);
    if (front.failed || (tree.boundary[f].length == 0 && !leavesNothing)) {
      totals.outcome = Factorization.FAILED;
      return;
    }
    front.store(factors[f]);
    totals.entries += factors[f].entries();
    totals.smallestPivot = Math.min(totals.smallestPivot, front.smallestPivot);
    if (leavesNothing) {
      assembler.release(front.a);
    } else {
      waiting[f] = front;
    }
  }

  boolean isSymmetric() {
    return symmetric;
  }

  boolean hasWeakPivot() {
    return total.hasWeakPivot;
  }

  /** Whether a pivot was weak, or so small that it may be rounding error. */
  boolean isDoubtful() {
    return total.hasWeakPivot || total.smallestPivot < Lu.SUSPECT_PIVOT;
  }

  /** The size of L and U together. */
  long entries() {
    return total.entries;
  }

  /** Overwrites b, and sets the entries of x that are not left out. */
  void substitute(double[] b, double[] x) {
    spent.add(total.entries + Work.SPARSE * x.length);
    for (FrontFactor factor : factors) {
      if (factor.pivots > 0) {
        factor.forward(b, local);
      }
    }
    for (int f = factors.length - 1; f >= 0; f--) {
      if (factors[f].pivots > 0) {
        factors[f].backward(b, x, local);
      }
    }
  }
}
