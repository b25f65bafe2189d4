package dev.gapzero.method.enumeration.tree;

import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.contraction.Contractor;
import dev.gapzero.solve.Run;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which cells go to {@link BatchedSubtrees}, and how wide their subtrees may grow. Which
 * contraction is the better buy depends on the model, so it keeps accounts, in the units of {@link
 * Contractor#work}: subtrees that are given up never cost much more than all the rest, and now and
 * then one that was finished is searched again by an {@link Brancher} for comparison.
 */
final class SubtreeSchedule implements AutoCloseable {
  /** The work of building a kernel: a part for any, and a part for each of its multiply-adds. */
  private static final long START = 3_000_000;

  private static final long START_PER_STEP = 100;
  private static final double LARGEST_KERNEL = 4e5;

  /** A round takes on no more subtrees after this much work, so that limits are attended to. */
  private static final long LONGEST_ROUND = 100_000_000;

  private static final int NARROWEST = 16;
  private static final int WIDEST = 4096;

  /** One level of a subtree may cost this share of the work so far. */
  private static final double LEVEL_SHARE = 1 / 64.0;

  /** Comparisons may cost this share of the work on finished subtrees. */
  private static final double COMPARISON_SHARE = 1 / 32.0;

  /** After a subtree is given up, the next is tried so many cuts further down. */
  static final int PAUSE = 3;

  private final Run run;
  private final Conditions conditions;
  private final double estimatedCost;
  private @Nullable BatchedSubtrees subtrees;
  private int ceiling = WIDEST;
  private long finished;
  private long wasted;
  private long compared;

  SubtreeSchedule(Run run, Conditions conditions) {
    this.run = run;
    this.conditions = conditions;
    double n = conditions.size;
    estimatedCost = n * (2 * n * n + 6.0 * conditions.tape.cost());
  }

  long work() {
    return finished + wasted + compared;
  }

  /** How many boxes the backend has contracted. */
  long contracted() {
    return subtrees == null ? 0 : subtrees.contracted();
  }

  /**
   * Finishes what it can of a round's cells on the backend.
   *
   * @param outcomes gets an entry for each cell that needs no explorer. A cell that is given up is
   *     replaced in the round by one that pauses before it is tried again.
   * @param otherWork all that the explorers have done
   * @return how many of the cells it has dealt with; the others should wait for the next round
   */
  int finish(
      List<Subproblem> round,
      Brancher.@Nullable Branching[] outcomes,
      Brancher explorer,
      long otherWork) {
    if (estimatedCost > LARGEST_KERNEL
        || otherWork < START + START_PER_STEP * estimatedCost
        || wasted > otherWork + finished) {
      return round.size();
    }
    int[] places = IntStream.range(0, round.size()).filter(k -> suits(round.get(k))).toArray();
    if (places.length == 0) {
      return round.size();
    }
    if (subtrees == null) {
      subtrees = new BatchedSubtrees(run.backend(), conditions);
    }
    long perPiece = subtrees.cost() / Contractor.KERNEL_SPEED + conditions.size;
    double affordable = LEVEL_SHARE * (double) (otherWork + work()) / (double) perPiece;
    int widest = (int) Math.max(NARROWEST, Math.min(ceiling, affordable));
    long enough = Math.min(otherWork + finished, LONGEST_ROUND) / perPiece;
    List<Subproblem> roots = IntStream.of(places).mapToObj(round::get).toList();
    List<BatchedSubtrees.Subtree> searched =
        subtrees.search(roots, widest, enough, run::isOutOfTime);
    for (int k = 0; k < searched.size(); k++) {
      long cost = searched.get(k).contracted() * perPiece;
      List<Subproblem> survivors = searched.get(k).survivors();
      if (survivors == null) {
        wasted += cost;
        round.set(places[k], roots.get(k).pausedFor(PAUSE));
      } else {
        finished += cost;
        outcomes[places[k]] = new Brancher.Branching(null, survivors, false, null, 0);
        compareIfDue(roots.get(k), cost, widest * perPiece, explorer);
      }
    }
    return searched.size() < places.length ? places[searched.size()] : round.size();
  }

  /** Kernels know bounded boxes only. */
  private boolean suits(Subproblem cell) {
    return cell.depth() >= cell.batchedFrom()
        && IntStream.range(0, conditions.size)
            .allMatch(j -> Double.isFinite(cell.upper()[j] - cell.lower()[j]));
  }

  /** Only subtrees that came near the allowed width say whether it should change. */
  private void compareIfDue(Subproblem root, long cost, long level, Brancher explorer) {
    if (cost >= level && (double) compared <= COMPARISON_SHARE * (double) finished) {
      boolean quicker = explorerFinishes(List.of(root), cost, explorer);
      ceiling = quicker ? Math.max(NARROWEST, ceiling / 4) : Math.min(WIDEST, 2 * ceiling);
    }
  }

  private boolean explorerFinishes(List<Subproblem> cells, long budget, Brancher explorer) {
    Deque<Subproblem> waiting = new ArrayDeque<>(cells);
    long limit = compared + budget;
    while (!waiting.isEmpty() && compared < limit && !run.isOutOfTime()) {
      Brancher.Branching outcome = explorer.explore(waiting.pop());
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
