package dev.gapzero.method.partition;

import dev.gapzero.kernel.Batch;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.solve.MeritEvaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * DIRECT's cells, by level and within a level by merit value, and how they are divided. A level's
 * queue holds the best waiting piece of each run of a {@link Trisection}.
 */
final class Partition {
  /** Values this close are tied, so that rounding does not break a model's symmetry. */
  private static final double TIE = 1e-13;

  /** On a plateau, dividing every tied cell would make iterations grow exponentially. */
  private static final int MOST_TIED_SIDES = 1024;

  /** Taking a piece means a search through those of so many parents. */
  private static final int MOST_PARENTS = 32;

  private static final int BYTES_OF_A_PARENT = 100;
  private static final long BYTES_OF_A_SIDE = 11;
  private static final int BYTES_OF_A_RUN = 24;

  private final SamplingBox window;
  private final MeritEvaluator merit;
  private final int n;
  private final List<KeyedHeap> levels = new ArrayList<>();
  private final Divisions<Trisection> divisions = new Divisions<>();
  private final Batch centres;

  /** The cells taken for the next round. */
  private final List<Cell> taken = new ArrayList<>();

  private int pointsOfTaken;
  private long waitingRuns;
  private int bestPiece;
  private double bestValue = Double.POSITIVE_INFINITY;
  private double worstFinite;

  /** Starts with the whole window as one cell. */
  Partition(SamplingBox window, MeritEvaluator merit) {
    this.window = window;
    this.merit = merit;
    n = window.size();
    centres = new Batch(n, 0);
    centres.add(window.at(Vectors.filled(n, 0.5)));
    Cell whole = Cell.whole(n, merit.evaluate(centres).get(0, 0));
    add(new Trisection(List.of(whole), 0));
    noteWorst(new double[] {whole.value()}, 1);
  }

  Cell best() {
    return cell(bestPiece, bestValue);
  }

  double bestValue() {
    return bestValue;
  }

  boolean hasWaitingCells() {
    return waitingRuns > 0;
  }

  boolean isFull() {
    return divisions.isFull();
  }

  /** The levels that hold cells, the smallest cells first. */
  int[] occupiedLevels() {
    int[] occupied = new int[levels.size()];
    int count = 0;
    for (int level = levels.size() - 1; level >= 0; level--) {
      if (!levels.get(level).isEmpty()) {
        occupied[count++] = level;
      }
    }
    return Arrays.copyOf(occupied, count);
  }

  /** The best cell of a level. */
  Cell leader(int level) {
    return cell(levels.get(level).first(), leastValue(level));
  }

  double leastValue(int level) {
    return levels.get(level).leastKey();
  }

  /** A cell where F is undefined counts as the worst so far, and so is divided in its turn. */
  double height(double value) {
    return Math.min(value, worstFinite);
  }

  int divisions() {
    return divisions.count();
  }

  /** The cells that one of the divisions so far divided. */
  List<Cell> divided(int index) {
    return divisions.get(index).parents;
  }

  void dropLeader(int level) {
    int piece = levels.get(level).removeFirst();
    waitingRuns--;
    int index = divisions.indexOf(piece);
    int first = divisions.firstPiece(index);
    Trisection division = divisions.get(index);
    division.take(piece - first);
    queue(division, first, division.runOf(piece - first));
  }

  /** Takes a level's leader for the next round, and the cells tied with it. */
  void takeWithTies(int level) {
    double least = leastValue(level);
    int sides = 0;
    do {
      takeLeader(level);
      sides += n;
    } while (!levels.get(level).isEmpty()
        && sides < MOST_TIED_SIDES
        && leastValue(level) - least <= TIE * Math.abs(least));
  }

  /** Takes a level's best cells for the next round, until dividing them takes so many points. */
  void take(int level, int points) {
    int enough = pointsOfTaken + points;
    do {
      takeLeader(level);
    } while (pointsOfTaken < enough && !levels.get(level).isEmpty());
  }

  private void takeLeader(int level) {
    Cell cell = leader(level);
    taken.add(cell);
    pointsOfTaken += 2 * cell.longestSides();
    dropLeader(level);
  }

  /** The new centres that the cells taken so far will give. */
  int pointsOfTaken() {
    return pointsOfTaken;
  }

  /** Trisects the cells taken along all their longest sides, in batches of about a slice. */
  void divideTaken(int slice, BooleanSupplier outOfTime) {
    int next = 0;
    while (next < taken.size() && !outOfTime.getAsBoolean()) {
      List<Trisection> batch = new ArrayList<>();
      int points = 0;
      while (next < taken.size() && points < slice) {
        Trisection division = trisectionFrom(next);
        batch.add(division);
        points += division.newCentres();
        next += division.parents.size();
      }
      divide(batch, points);
    }
    taken.clear();
    pointsOfTaken = 0;
  }

  private Trisection trisectionFrom(int from) {
    int most = Math.min(taken.size(), from + MOST_PARENTS);
    int to = from + 1;
    while (to < most && taken.get(to).level() == taken.get(from).level()) {
      to++;
    }
    return new Trisection(List.copyOf(taken.subList(from, to)), taken.get(from).longestSides());
  }

  private void divide(List<Trisection> batch, int points) {
    centres.resize(points);
    int at = 0;
    for (Trisection division : batch) {
      division.writeCentres(window, centres, at);
      at += division.newCentres();
    }
    double[] values = merit.evaluate(centres).data();
    noteWorst(values, points);
    at = 0;
    for (Trisection division : batch) {
      division.setValues(values, at);
      at += division.newCentres();
      add(division);
    }
  }

  private void noteWorst(double[] values, int count) {
    for (int k = 0; k < count; k++) {
      if (values[k] > worstFinite && values[k] < Double.POSITIVE_INFINITY) {
        worstFinite = values[k];
      }
    }
  }

  private void add(Trisection division) {
    long bytes =
        (BYTES_OF_A_PARENT + BYTES_OF_A_SIDE * n) * division.parents.size()
            + (long) BYTES_OF_A_RUN * (division.cuts + 1)
            + (long) Double.BYTES * division.pieces();
    int first = divisions.add(division, division.pieces(), bytes);
    for (int run = 0; run <= division.cuts; run++) {
      queue(division, first, run);
    }
  }

  private void queue(Trisection division, int first, int run) {
    int best = division.bestOf(run);
    if (best < 0) {
      return;
    }
    if (division.value(best) < bestValue) {
      bestValue = division.value(best);
      bestPiece = first + best;
    }
    int level = division.level(run);
    if (level < Cell.MOST_CUTS * n) {
      while (levels.size() <= level) {
        levels.add(new KeyedHeap());
      }
      levels.get(level).add(division.value(best), first + best);
      waitingRuns++;
    }
  }

  private Cell cell(int piece, double value) {
    int index = divisions.indexOf(piece);
    return divisions.get(index).cell(piece - divisions.firstPiece(index), value);
  }
}
