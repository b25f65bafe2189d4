package dev.gapzero.method.enumeration.tree;

import dev.gapzero.base.Numbers;
import dev.gapzero.base.Workers;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.local.Approximation;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Run;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Branch and prune. Every solution lies in a leaf or in a cell that still waits.
 *
 * <p>Cells are taken level by level, so that a part that cannot be decided does not take all the
 * work; when the queue is full they are taken deepest first, which stops its growth. A round's
 * cells go to the backend, which finishes those of their subtrees that it can. The others are
 * explored side by side, and the outcomes are filed in order, so the number of threads changes
 * nothing.
 */
public final class BranchAndPrune implements AutoCloseable {
  /** The queue turns to depth first when its cells hold about this many bytes. */
  private static final long QUEUE_BYTES = 48L << 20;

  /** After this much work on cuts that may be endless, such cells become leaves. */
  private static final long MOST_ENDLESS_WORK = 150_000_000;

  /** Allows 1,500 cuts at most, which is enough to trace a curve of solutions finely. */
  private static final long LEAST_ENDLESS_WORK = MOST_ENDLESS_WORK / 1500;

  /** Unknowns squared times the formulas' size, which is about what contracting one cell takes. */
  private static final double LARGEST = 1e8;

  private static final int LARGEST_ROUND = 1024;
  private static final int ROUNDS_IN_QUEUE = 128;

  /** Rounds take about this much work, so that limits and progress are checked often. */
  private static final long ROUND_WORK = 20_000_000;

  private final Run run;
  private final Conditions conditions;
  private final Workers workers;
  private final Consumer<Approximation> approximations;
  private final @Nullable Brancher[] branchers;
  private final Deque<Subproblem> queue = new ArrayDeque<>();
  private final List<Region> leaves = new ArrayList<>();
  private final int capacity;
  private final SubtreeSchedule schedule;
  private long endlessWork;
  private long cells;
  private long explored;
  private long work;
  private double settled;

  public BranchAndPrune(
      Run run, OpenSubtrees start, Workers workers, Consumer<Approximation> approximations) {
    this(
        run,
        start,
        workers,
        approximations,
        (int) (QUEUE_BYTES / (17L * start.conditions.size + 100)));
  }

  /** The capacity is in cells. The queue passes it by at most one round for each level. */
  public BranchAndPrune(
      Run run,
      OpenSubtrees start,
      Workers workers,
      Consumer<Approximation> approximations,
      int capacity) {
    this.run = run;
    this.workers = workers;
    this.approximations = approximations;
    this.capacity = capacity;
    conditions = start.conditions;
    branchers = new Brancher[workers.threads()];
    schedule = new SubtreeSchedule(run, conditions);
    queue.addAll(start.waiting);
    cells = start.cells;
    explored = start.cells;
    work = start.work;
    settled = start.excluded;
    run.countEvaluations(cells);
    start.unfiled.forEach(cell -> file(cell.cell(), cell.outcome()));
  }

  /**
   * Explores until no cell waits, the run ends, or the test fails. Leaves cannot be dropped, so it
   * also ends when they fill their share of memory.
   *
   * @param mayGoOn is given the work done so far, before each round
   */
  public void grow(LongPredicate mayGoOn) {
    while (!queue.isEmpty()
        && !isTooLarge()
        && leaves.size() < capacity
        && mayGoOn.test(work + schedule.work())
        && run.mayContinue()) {
      long workPerCell = explored == 0 ? ROUND_WORK : Math.max(1, work / explored);
      long largest = Math.min(LARGEST_ROUND, 1 + capacity / ROUNDS_IN_QUEUE);
      long size = Math.min(Math.min(largest, 4 + ROUND_WORK / workPerCell), run.evaluationsLeft());
      boolean full = queue.size() > capacity;
      List<Subproblem> round = new ArrayList<>();
      while (round.size() < size && !queue.isEmpty()) {
        round.add(full ? queue.removeLast() : queue.removeFirst());
      }
      explore(round, workPerCell);
      run.trace(
          () ->
              cells
                  + " boxes explored, "
                  + queue.size()
                  + " waiting, "
                  + Numbers.show(100 * settled, 4)
                  + "% settled"
                  + schedule.report());
    }
  }

  private void explore(List<Subproblem> round, long workPerCell) {
    Brancher.@Nullable Branching[] outcomes = new Brancher.Branching[round.size()];
    int taken = schedule.finish(round, outcomes, brancher(0), work);
    for (int k = round.size() - 1; k >= taken; k--) {
      queue.addFirst(round.get(k));
    }
    workers.run(
        taken,
        1,
        16 * workPerCell,
        (worker, from, to) -> {
          for (int k = from; k < to && !run.isOutOfTime(); k++) {
            outcomes[k] =
                outcomes[k] != null ? outcomes[k] : brancher(worker).explore(round.get(k));
          }
        });
    for (int k = 0; k < taken; k++) {
      Brancher.Branching outcome = outcomes[k];
      if (outcome == null) {
        queue.add(round.get(k));
      } else {
        file(round.get(k), outcome);
      }
    }
  }

  private Brancher brancher(int worker) {
    Brancher brancher = branchers[worker];
    if (brancher == null) {
      brancher = new Brancher(conditions, run::isOutOfTime);
      branchers[worker] = brancher;
    }
    return brancher;
  }

  private void file(Subproblem cell, Brancher.Branching outcome) {
    cells++;
    explored += outcome.work() > 0 ? 1 : 0;
    work += outcome.work();
    run.countEvaluations(1);
    if (outcome.approximation() != null) {
      approximations.accept(outcome.approximation());
    }
    endlessWork += outcome.mayBeEndless() ? Math.max(outcome.work(), LEAST_ENDLESS_WORK) : 0;
    boolean abandoned = outcome.mayBeEndless() && endlessWork > MOST_ENDLESS_WORK;
    if (outcome.children().isEmpty() || abandoned) {
      settled += cell.share();
      if (outcome.rest() != null) {
        leaves.add(outcome.rest());
      }
    } else {
      // Kernels cannot detect a continuum, so such cells stay in the JVM for some levels.
      outcome
          .children()
          .forEach(
              child ->
                  queue.add(
                      outcome.mayBeEndless() ? child.pausedFor(SubtreeSchedule.PAUSE) : child));
    }
  }

  private boolean isTooLarge() {
    return (double) conditions.size * conditions.size * conditions.tape.cost() > LARGEST;
  }

  /** For the user, when the run itself could have gone on. */
  public String whyUnfinished() {
    if (isTooLarge()) {
      return "the model is too large to exclude other solutions";
    }
    return leaves.size() >= capacity
        ? "the proof ran out of room for solutions and undecided boxes"
        : "the proof was given up as too long (tighter bounds shorten it, and a time limit lets it"
            + " run on)";
  }

  public boolean isFinished() {
    return queue.isEmpty();
  }

  /** The share of the search that needs no more work. */
  public double settled() {
    return queue.isEmpty() ? 1 : Math.min(1, settled);
  }

  /** The boxes that could be neither excluded nor divided: mostly tiny ones around solutions. */
  public List<Region> leaves() {
    return leaves;
  }

  public List<Region> unexplored() {
    return queue.stream().map(Subproblem::region).toList();
  }

  @Override
  public void close() {
    schedule.close();
  }
}
