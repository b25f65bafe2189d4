package dev.gapzero.method.partition;

import dev.gapzero.kernel.Batch;
import dev.gapzero.method.search.Window;
import dev.gapzero.solve.MeritEvaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * DIRECT's cells, by level and within a level by merit value, and how they are divided. A waiting
 * cell takes twelve bytes, whatever the dimension.
 */
final class Partition {
  /** Values this close are tied, so that rounding does not break a model's symmetry. */
  private static final double TIE = 1e-13;

  /** On a plateau, dividing every tied cell would make iterations grow exponentially. */
  private static final int MOST_TIED_SIDES = 1024;

  private static final int BYTES_OF_A_DIVISION = 130;
  private static final int BYTES_OF_A_PIECE = 24;

  /**
   * A cell and its longest sides in the order of cutting. Its pieces are the lower and the upper
   * third at each cut, and last the middle that is left.
   */
  private record Division(Cell parent, short[] sides) {}

  private final Window window;
  private final MeritEvaluator merit;
  private final int n;
  private final List<KeyedHeap> levels = new ArrayList<>();
  private final Divisions<Division> divisions = new Divisions<>();
  private final Batch centres;

  /** The cells taken for the next round. */
  private final List<Cell> taken = new ArrayList<>();

  private int pointsOfTaken;
  private long waiting;
  private int bestPiece;
  private double bestValue = Double.POSITIVE_INFINITY;
  private double worstFinite;

  /** Starts with the whole window as one cell. */
  Partition(Window window, MeritEvaluator merit) {
    this.window = window;
    this.merit = merit;
    n = window.size();
    centres = new Batch(n, 0);
    double[] centre = new double[n];
    Arrays.fill(centre, 0.5);
    centres.add(window.at(centre));
    Cell whole = new Cell(centre, new byte[n], 0, merit.evaluate(centres).get(0, 0));
    add(divisions.add(new Division(whole, new short[0]), 1, 0), 0, whole.value());
  }

  Cell best() {
    return cell(bestPiece, bestValue);
  }

  double bestValue() {
    return bestValue;
  }

  boolean hasWaitingCells() {
    return waiting > 0;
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

  /** The cell that one of the divisions so far divided. */
  Cell divided(int index) {
    return divisions.get(index).parent;
  }

  void dropLeader(int level) {
    levels.get(level).removeFirst();
    waiting--;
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
    for (int from = 0, to = 0; from < taken.size() && !outOfTime.getAsBoolean(); from = to) {
      int points = 0;
      while (to < taken.size() && points < slice) {
        points += 2 * taken.get(to++).longestSides();
      }
      centres.resize(points);
      for (int k = from, at = 0; k < to; at += 2 * taken.get(k++).longestSides()) {
        writeCentres(taken.get(k), at);
      }
      double[] values = merit.evaluate(centres).data();
      for (int k = from, at = 0; k < to; at += 2 * taken.get(k++).longestSides()) {
        cut(taken.get(k), values, at);
      }
    }
    taken.clear();
    pointsOfTaken = 0;
  }

  /** Each new centre differs from its parent's in one coordinate. */
  private void writeCentres(Cell parent, int first) {
    double[] data = centres.data();
    int count = 2 * parent.longestSides();
    int fewest = parent.level() / n;
    double third = Cell.side(fewest + 1);
    for (int i = 0, row = first, pair = 0; i < n; i++, row += centres.stride()) {
      double share = parent.centre()[i];
      Arrays.fill(data, row, row + count, window.at(i, share));
      if (parent.cuts()[i] == fewest) {
        data[row + pair++] = window.at(i, share - third);
        data[row + pair++] = window.at(i, share + third);
      }
    }
  }

  /** The side with the best new value is cut first, which leaves that value the largest cell. */
  private void cut(Cell parent, double[] values, int first) {
    int count = parent.longestSides();
    double[] least = new double[count];
    for (int pair = 0; pair < count; pair++) {
      least[pair] = Math.min(values[first + 2 * pair], values[first + 2 * pair + 1]);
    }
    short[] sides = new short[count];
    int[] placeOfRank = new int[count];
    int fewest = parent.level() / n;
    for (int i = 0, pair = 0; i < n; i++) {
      if (parent.cuts()[i] == fewest) {
        int rank = rank(least, pair);
        sides[rank] = (short) i;
        placeOfRank[rank] = first + 2 * pair++;
      }
    }
    long bytes = BYTES_OF_A_DIVISION + 11L * n + BYTES_OF_A_PIECE * (2L * count + 1);
    int piece = divisions.add(new Division(parent, sides), 2 * count + 1, bytes);
    for (int rank = 0; rank < count; rank++) {
      add(piece++, parent.level() + rank + 1, values[placeOfRank[rank]]);
      add(piece++, parent.level() + rank + 1, values[placeOfRank[rank] + 1]);
    }
    add(piece, parent.level() + count, parent.value());
  }

  /** An entry's place in a stable sort. Counting has no branches for the processor to guess. */
  private static int rank(double[] keys, int index) {
    double key = keys[index];
    int rank = 0;
    for (int k = 0; k < index; k++) {
      rank += keys[k] <= key ? 1 : 0;
    }
    for (int k = index + 1; k < keys.length; k++) {
      rank += keys[k] < key ? 1 : 0;
    }
    return rank;
  }

  private void add(int piece, int level, double value) {
    if (value < bestValue) {
      bestValue = value;
      bestPiece = piece;
    }
    if (value > worstFinite && value < Double.POSITIVE_INFINITY) {
      worstFinite = value;
    }
    if (level < Cell.MOST_CUTS * n) {
      while (levels.size() <= level) {
        levels.add(new KeyedHeap());
      }
      levels.get(level).add(value, piece);
      waiting++;
    }
  }

  private Cell cell(int piece, double value) {
    int index = divisions.indexOf(piece);
    Division division = divisions.get(index);
    Cell parent = division.parent;
    int place = piece - divisions.firstPiece(index);
    int cutsMade = Math.min(place / 2 + 1, division.sides.length);
    byte[] cuts = parent.cuts().clone();
    for (int rank = 0; rank < cutsMade; rank++) {
      cuts[division.sides[rank]]++;
    }
    double[] centre = parent.centre();
    if (place < 2 * division.sides.length) {
      int side = division.sides[place / 2];
      centre = centre.clone();
      centre[side] += (place % 2 == 0 ? -1 : 1) * Cell.side(cuts[side]);
    }
    return new Cell(centre, cuts, parent.level() + cutsMade, value);
  }
}
