package dev.gapzero.method.partition;

import dev.gapzero.method.search.CoordinateSearch;
import dev.gapzero.method.search.LockstepSearch;
import dev.gapzero.method.search.Polish;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The local searches between two rounds of DIRECT. No centre starts more than one. */
final class LocalPhase {
  /** A search goes on while each allowance gains this share of its value. */
  private static final double PROGRESS = 0.1;

  /** So many searches fill the vectors of any backend. */
  private static final int FEWEST_IN_LOCKSTEP = 32;

  /** Searches in lockstep first get this share of the evaluations of the division before them. */
  private static final double LOCKSTEP_SHARE = 0.2;

  private final Run run;
  private final MeritEvaluator merit;
  private final Partition partition;
  private final SamplingBox window;
  private final long allowance;
  private final Polish polish;
  private final Set<List<Double>> started = new HashSet<>();
  private int divisionsSeen;

  LocalPhase(
      Run run, MeritEvaluator merit, Partition partition, SamplingBox window, long allowance) {
    this.run = run;
    this.merit = merit;
    this.partition = partition;
    this.window = window;
    this.allowance = allowance;
    polish = new Polish(run, merit);
  }

  /**
   * Starts from the best cell, and then from the best of sizes drawn at random, since the next best
   * cells tend to lie in the same valley.
   */
  void search(int searches) {
    List<Cell> starts = new ArrayList<>();
    for (int level : partition.occupiedLevels()) {
      starts.add(partition.leader(level));
    }
    Cell next = partition.best();
    for (int made = 0; made < searches && run.mayContinue(); ) {
      if (isNewStart(next)) {
        searchFrom(next);
        made++;
      }
      if (starts.isEmpty() || made == searches) {
        return;
      }
      next = starts.remove(run.random().nextInt(starts.size()));
    }
  }

  /**
   * Starts from the best cell and from a sample of those that wide rounds have just divided.
   *
   * @param explored the evaluations of those rounds
   */
  void searchInLockstep(long explored, int width) {
    Cell best = partition.best();
    List<Cell> starts = new ArrayList<>();
    if (isNewStart(best)) {
      starts.add(best);
      if (polish.from(best.point(window, 0))) {
        starts.clear();
      }
    }
    double afforded = LOCKSTEP_SHARE * explored / Math.max(allowance, window.size());
    double wanted = Math.min(width, Math.max(FEWEST_IN_LOCKSTEP, afforded));
    for (int k = 0; k < wanted && divisionsSeen < partition.divisions(); k++) {
      List<Cell> cells =
          partition.divided(run.random().nextInt(divisionsSeen, partition.divisions()));
      Cell cell = cells.get(run.random().nextInt(cells.size()));
      if (isNewStart(cell)) {
        starts.add(cell);
      }
    }
    divisionsSeen = partition.divisions();
    if (starts.isEmpty() || !run.mayContinue()) {
      return;
    }
    LockstepSearch search = new LockstepSearch(merit);
    starts.forEach(cell -> search.add(cell.point(window, 0), cell.widths(window)));
    Run stage = run.stage("sdbox", Long.MAX_VALUE);
    List<LockstepSearch.End> ends = search.finish(stage, allowance, PROGRESS);
    stage.iterated(ends.get(0).point(), ends.get(0).value());
    polish.fromEach(ends.stream().map(LockstepSearch.End::point).toList());
  }

  private boolean isNewStart(Cell cell) {
    return started.add(Arrays.stream(cell.centre()).boxed().toList());
  }

  /** Newton's method goes first: it takes a few evaluations, where sdbox takes a hundred. */
  private void searchFrom(Cell cell) {
    if (polish.from(cell.point(window, 0))) {
      return;
    }
    CoordinateSearch search =
        new CoordinateSearch(run, merit, cell.point(window, 0), cell.value(), cell.widths(window));
    do {
      boolean solved = search.advance(allowance);
      if (polish.from(search.point()) || solved) {
        return;
      }
    } while (search.hasGained(PROGRESS));
  }
}
