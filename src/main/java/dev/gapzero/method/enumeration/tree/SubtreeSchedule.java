package dev.gapzero.method.enumeration.tree;

import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.contraction.Contractor;
import dev.gapzero.solve.Run;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which cells go to {@link BatchedSubtrees}, how wide their subtrees may grow, and how many
 * unknowns are shaved there. The best choices depend on the model, so they follow from the work
 * that is measured, in the units of {@link Contractor#work}. Subtrees that are given up never cost
 * much more than all the rest. Now and then one that was finished is searched again for comparison:
 * in turn by a {@link Brancher}, with more shaving, and with less.
 */
final class SubtreeSchedule implements AutoCloseable {
  /** The work of building a kernel: a part for any, and a part for each of its multiply-adds. */
  private static final long START = 200_000;

  private static final long START_PER_STEP = 150;

  /** A round takes on no more subtrees after this much work, so that limits are attended to. */
  private static final long LONGEST_ROUND = 100_000_000;

  /** Until subtrees are finished, a round costs the other work divided by this. */
  private static final int TRIAL_DIVISOR = 4;

  private static final int NARROWEST = 16;
  private static final int WIDEST = 4096;

  /** One level of a subtree may cost this share of the work so far. */
  private static final double LEVEL_SHARE = 1 / 16.0;

  /** Comparisons may cost this share of the work on finished subtrees. */
  private static final double COMPARISON_SHARE = 1 / 32.0;

  /**
   * Shaving is first tried when finished subtrees have cost this many times the building of a
   * kernel.
   */
  private static final int SHAVING_DELAY = 16;

  /** Another amount of shaving is adopted if it takes at most this share of the work. */
  private static final double CLEAR_GAIN = 0.9;

  /** After a subtree is given up, the next is tried so many cuts further down. */
  static final int PAUSE = 3;

  private final Run run;
  private final Conditions conditions;
  private final double buildWork;
  private @Nullable BatchedSubtrees subtrees;
  private int ceiling = WIDEST;
  private int shaved;
  private int comparisons;
  private long finished;
  private long wasted;
  private long compared;

  SubtreeSchedule(Run run, Conditions conditions) {
    this.run = run;
    this.conditions = conditions;
    buildWork =
        BoxKernels.canBeBuilt(conditions)
            ? START + START_PER_STEP * BoxKernels.estimatedCost(conditions)
            : Double.POSITIVE_INFINITY;
  }

  long work() {
    return finished + wasted + compared;
  }

  /** What the backend has done, as the end of a line of the trace. */
  String report() {
    return subtrees == null ? "" : "; " + subtrees.kernels.report();
  }

  /**
   * Finishes what it can of a round's cells on the backend.
   *
   * @param outcomes gets an entry for each cell that needs no brancher. A cell that is given up is
   *     replaced in the round by one that pauses before it is tried again.
   * @param otherWork all that the branchers have done
   * @return how many of the cells it has dealt with; the others should wait for the next round
   */
  int finish(
      List<Subproblem> round,
      Brancher.@Nullable Branching[] outcomes,
      Brancher brancher,
      long otherWork) {
    if ((double) otherWork < buildWork || wasted > otherWork + finished) {
      return round.size();
    }
    int[] places =
        IntStream.range(0, round.size()).filter(k -> round.get(k).suitsKernels()).toArray();
    if (places.length == 0) {
      return round.size();
    }
    if (subtrees == null) {
      subtrees = new BatchedSubtrees(new BoxKernels(run.backend(), conditions, false));
    }
    long perPiece = subtrees.cost(shaved) / Contractor.KERNEL_SPEED + 1;
    double affordable = LEVEL_SHARE * (double) (otherWork + work()) / (double) perPiece;
    int widest = (int) Math.max(NARROWEST, Math.min(ceiling, affordable));
    List<Subtree> roots = new ArrayList<>();
    for (int place : places) {
      roots.add(new Subtree(conditions, round.get(place), widest, shaved));
    }
    long enough = Math.min(otherWork / TRIAL_DIVISOR + finished, LONGEST_ROUND) / perPiece;
    int searched = subtrees.search(roots, enough, run::isOutOfTime);
    for (int k = 0; k < searched; k++) {
      Subtree subtree = roots.get(k);
      List<Subproblem> survivors = subtree.survivors();
      if (survivors == null) {
        wasted += subtree.work();
        round.set(places[k], subtree.root.pausedFor(PAUSE));
      } else {
        finished += subtree.work();
        outcomes[places[k]] = new Brancher.Branching(null, survivors, false, null, 0);
        // Only subtrees that came near the allowed width say whether a choice should change.
        if (subtree.work() >= widest * perPiece
            && (double) (compared + subtree.work()) <= COMPARISON_SHARE * (double) finished) {
          compare(subtree, subtrees, brancher);
        }
      }
    }
    return searched < places.length ? places[searched] : round.size();
  }

  private void compare(Subtree subtree, BatchedSubtrees kernels, Brancher brancher) {
    int turn = comparisons++ % 3;
    int other =
        Math.min(conditions.size, turn == 1 ? 2 * subtree.shaved + 2 : subtree.shaved / 2 - 1);
    if (turn > 0
        && other >= 0
        && other != subtree.shaved
        && (double) finished > SHAVING_DELAY * buildWork) {
      Subtree again = new Subtree(conditions, subtree.root, WIDEST, other);
      kernels.search(List.of(again), 0, run::isOutOfTime);
      compared += again.work();
      boolean better =
          again.survivors() != null && (double) again.work() < CLEAR_GAIN * (double) subtree.work();
      shaved = better ? other : shaved;
    } else if (brancherFinishes(subtree.root, subtree.work(), brancher)) {
      ceiling = Math.max(NARROWEST, ceiling / 4);
    } else {
      ceiling = Math.min(WIDEST, 2 * ceiling);
    }
  }

  private boolean brancherFinishes(Subproblem root, long budget, Brancher brancher) {
    Deque<Subproblem> waiting = new ArrayDeque<>(List.of(root));
    long limit = compared + budget;
    while (!waiting.isEmpty() && compared < limit && !run.isOutOfTime()) {
      Brancher.Branching outcome = brancher.explore(waiting.pop());
      compared += outcome.work();
      outcome.children().forEach(waiting::push);
    }
    return compared < limit;
  }

  @Override
  public void close() {
    if (subtrees != null) {
      subtrees.close();
    }
  }
}
