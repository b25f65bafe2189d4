package dev.gapzero.method.enumeration.tree;

import dev.gapzero.kernel.Backend;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * Begins the searches of many problems that differ in their parameters only. The bounded cells of
 * all of them share the launches of one kernel, in which the parameters are inputs of each box.
 * What becomes of a problem does not depend on the others. One thread uses it at a time.
 */
public final class SharedSearch implements AutoCloseable {
  /**
   * A search that takes more work than this fills batches by itself, and is left to go on alone.
   */
  private static final long MOST_WORK = 10_000_000;

  /** A subtree with a wider level goes back to the JVM. */
  private static final int WIDEST = 256;

  /** Kernels are kept for so many shapes of problem. */
  private static final int MOST_KERNELS = 32;

  /** One problem's search. */
  private static final class RowSearch {
    final OpenSubtrees frontier;
    final Brancher brancher;
    boolean isHandedOver;

    RowSearch(OpenSubtrees frontier, BooleanSupplier outOfTime) {
      this.frontier = frontier;
      brancher = new Brancher(frontier.conditions, outOfTime);
    }

    boolean goesOn() {
      return !isHandedOver && frontier.work < MOST_WORK;
    }
  }

  private record Launch(List<Subtree> subtrees, List<RowSearch> owners) {}

  private final Backend backend;
  private final BooleanSupplier outOfTime;
  private final Map<Object, BatchedSubtrees> byShape = new HashMap<>();

  /** The backend stays the caller's to close. */
  public SharedSearch(Backend backend, BooleanSupplier outOfTime) {
    this.backend = backend;
    this.outOfTime = outOfTime;
  }

  /** Whether kernels can be made for a problem. */
  public static boolean suits(Conditions conditions) {
    return BoxKernels.canBeBuilt(conditions);
  }

  /**
   * Searches on from some frontiers, in place, until each is finished or has had its share of work.
   */
  public void advance(List<OpenSubtrees> frontiers) {
    List<RowSearch> searches = new ArrayList<>();
    for (OpenSubtrees frontier : frontiers) {
      searches.add(new RowSearch(frontier, outOfTime));
    }
    for (boolean launched = true; launched && !outOfTime.getAsBoolean(); ) {
      Map<Object, Launch> launches = new LinkedHashMap<>();
      for (RowSearch search : searches) {
        for (Subproblem cell : cellsForKernels(search)) {
          Conditions conditions = search.frontier.conditions;
          Launch launch =
              launches.computeIfAbsent(
                  BoxKernels.shapeOf(conditions),
                  shape -> new Launch(new ArrayList<>(), new ArrayList<>()));
          launch.subtrees.add(new Subtree(conditions, cell, WIDEST, 0));
          launch.owners.add(search);
        }
      }
      launches.forEach(this::search);
      launched = !launches.isEmpty();
    }
  }

  /** Explores cells in the JVM until all that wait suit the kernels, and takes those out. */
  private static List<Subproblem> cellsForKernels(RowSearch search) {
    Deque<Subproblem> waiting = search.frontier.waiting;
    List<Subproblem> suitable = new ArrayList<>();
    while (!waiting.isEmpty() && search.goesOn()) {
      Subproblem cell = waiting.removeFirst();
      if (cell.suitsKernels()) {
        suitable.add(cell);
      } else {
        explore(cell, search);
      }
    }
    if (!search.goesOn()) {
      waiting.addAll(suitable);
      suitable.clear();
    }
    return suitable;
  }

  private static void explore(Subproblem cell, RowSearch search) {
    OpenSubtrees frontier = search.frontier;
    Brancher.Branching outcome = search.brancher.explore(cell);
    if (outcome.mayBeEndless() || (outcome.rest() != null && outcome.children().isEmpty())) {
      frontier.unfiled.add(new OpenSubtrees.ExploredCell(cell, outcome));
      search.isHandedOver = outcome.mayBeEndless();
    } else {
      frontier.cells++;
      frontier.work += outcome.work();
      frontier.excluded += outcome.rest() == null ? cell.share() : 0;
      frontier.waiting.addAll(outcome.children());
    }
  }

  private void search(Object shape, Launch launch) {
    if (byShape.size() == MOST_KERNELS && !byShape.containsKey(shape)) {
      close();
    }
    Conditions first = launch.subtrees.get(0).conditions;
    byShape
        .computeIfAbsent(shape, key -> new BatchedSubtrees(new BoxKernels(backend, first, true)))
        .search(launch.subtrees, Long.MAX_VALUE, outOfTime);
    for (int k = 0; k < launch.subtrees.size(); k++) {
      Subtree subtree = launch.subtrees.get(k);
      OpenSubtrees frontier = launch.owners.get(k).frontier;
      List<Subproblem> survivors = subtree.survivors();
      frontier.work += subtree.work();
      frontier.cells += survivors == null ? 0 : 1;
      frontier.excluded += survivors != null && survivors.isEmpty() ? subtree.root.share() : 0;
      frontier.waiting.addAll(
          survivors == null ? List.of(subtree.root.pausedFor(SubtreeSchedule.PAUSE)) : survivors);
    }
  }

  /** Releases the kernels. */
  @Override
  public void close() {
    byShape.values().forEach(BatchedSubtrees::close);
    byShape.clear();
  }
}
