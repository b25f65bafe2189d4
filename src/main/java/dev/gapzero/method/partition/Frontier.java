package dev.gapzero.method.partition;

import dev.gapzero.kernel.Batch;
import dev.gapzero.method.search.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The boxes of the branch and bound that may still hold a zero, and how they are split. Every third
 * box taken is the one with the best point, whatever the priority.
 */
final class Frontier {
  /** Covers the rounding of the merit values and the bound. */
  private static final double MARGIN = 1 + 1e-9;

  /** In a wide round a box gets a new constant once it has shrunk to this share. */
  private static final double SHRUNK = 0.6;

  private static final int BYTES_OF_A_SPLIT = 200;
  private static final int BYTES_OF_A_PIECE = 72;

  private final BoundedSlopes bounded;
  private final Window window;
  private final boolean diving;
  private final boolean perBox;
  private final Batch points;
  private final Divisions<Split> splits = new Divisions<>();
  private final KeyedHeap byPriority = new KeyedHeap();
  private final KeyedHeap byValue = new KeyedHeap();
  private final BitSet taken = new BitSet();
  private long open;
  private long takes;
  private double steepestSeen;
  private int best;
  private double bestValue = Double.POSITIVE_INFINITY;

  /** The pieces of the last round that may hold a zero, and the least value on each. */
  private int[] fresh = new int[16];

  private double[] freshValues = new double[16];
  private int freshCount;

  /** Starts with the whole window as one box. */
  Frontier(BoundedSlopes bounded, Window window, boolean diving, boolean perBox) {
    this.bounded = bounded;
    this.window = window;
    this.diving = diving;
    this.perBox = perBox;
    points = new Batch(window.size(), 0);
    BoxShape shape = BoxShape.whole(window);
    double[] middle = new double[window.size()];
    Arrays.fill(middle, 0.5);
    List.of(window.lower(), window.at(middle), window.upper()).forEach(points::add);
    double[] at = bounded.merit().evaluate(points).data();
    double slope = bounded.slopes().on(List.of(window.lower()), List.of(window.upper()))[0];
    double[] origin = new double[window.size()];
    admit(new Split(new Rectangle(origin, shape, at[0], at[1], at[2], slope, shape.diameter), 0));
  }

  boolean isEmpty() {
    return open == 0;
  }

  boolean isFull() {
    return splits.isFull();
  }

  /** The box with the best point so far. */
  Rectangle best() {
    return box(best);
  }

  int freshCount() {
    return freshCount;
  }

  Rectangle fresh(int index) {
    return box(fresh[index]);
  }

  double freshValue(int index) {
    return freshValues[index];
  }

  Rectangle take() {
    KeyedHeap heap = ++takes % 3 == 0 ? byValue : byPriority;
    int piece;
    do {
      piece = heap.removeFirst();
    } while (taken.get(piece));
    taken.set(piece);
    open--;
    return box(piece);
  }

  /**
   * Halves each box so many times, and keeps the pieces that may hold a zero. A box that is too
   * small ends. A Lipschitz constant costs as much as tens of merit values, so only halves get
   * their own; more pieces share their parent's.
   */
  void split(List<Rectangle> boxes, int cuts, int slice) {
    freshCount = 0;
    List<Split> batch = new ArrayList<>();
    int count = 0;
    for (Rectangle box : perBox && cuts > 1 ? withNewSlopes(boxes) : boxes) {
      if (box.shape().canBeHalved()) {
        Split split = new Split(box, cuts);
        batch.add(split);
        count += split.newPoints();
      }
      if (count >= slice) {
        evaluate(batch, count, perBox && cuts == 1);
        count = 0;
        if (bounded.run().isOutOfTime()) {
          return;
        }
      }
    }
    evaluate(batch, count, perBox && cuts == 1);
  }

  private List<Rectangle> withNewSlopes(List<Rectangle> boxes) {
    List<Rectangle> all = new ArrayList<>();
    List<Rectangle> shrunk = new ArrayList<>();
    for (Rectangle box : boxes) {
      (box.shape().diameter <= SHRUNK * box.boundedDiameter() ? shrunk : all).add(box);
    }
    double[] slopes = slopesOn(shrunk);
    for (int k = 0; k < slopes.length; k++) {
      all.add(shrunk.get(k).withSlope(slopes[k]));
    }
    return all;
  }

  private double[] slopesOn(List<Rectangle> boxes) {
    return boxes.isEmpty()
        ? new double[0]
        : bounded
            .slopes()
            .on(
                boxes.stream().map(box -> box.point(window, 0)).toList(),
                boxes.stream().map(box -> box.point(window, 1)).toList());
  }

  /** Empties the batch. */
  private void evaluate(List<Split> batch, int count, boolean boundsPieces) {
    points.resize(count);
    List<Rectangle> pieces = new ArrayList<>();
    int at = 0;
    for (Split split : batch) {
      split.writePoints(window, points, at);
      at += split.newPoints();
      for (int piece = 0; boundsPieces && piece < split.pieces; piece++) {
        pieces.add(split.piece(piece));
      }
    }
    double[] values = bounded.merit().evaluate(points).data();
    double[] slopes = slopesOn(pieces);
    at = 0;
    int firstSlope = 0;
    for (Split split : batch) {
      System.arraycopy(values, at, split.values, 1, split.newPoints());
      at += split.newPoints();
      if (boundsPieces) {
        split.setSlopes(slopes, firstSlope);
        firstSlope += split.pieces;
      }
      admit(split);
    }
    batch.clear();
  }

  private void admit(Split split) {
    int pieces = split.pieces;
    long bytes =
        BYTES_OF_A_SPLIT + (long) Double.BYTES * window.size() + (long) BYTES_OF_A_PIECE * pieces;
    int first = splits.add(split, pieces, bytes);
    double diameter = split.shape.diameter;
    for (int k = 0; k < pieces; k++) {
      double atOrigin = split.values[k];
      double atCentre = split.values[pieces + k];
      double atEnd = split.values[2 * pieces + k];
      double value = Math.min(atCentre, Math.min(atOrigin, atEnd));
      if (value < bestValue) {
        bestValue = value;
        best = first + k;
      }
      double change = split.slope(k) * diameter;
      double corner = Math.max(atOrigin, atEnd);
      if (!Double.isFinite(change)) {
        // Without a constant, the steepest slope seen gives a guess by which to rank the box.
        double seen = Math.abs(atEnd - atOrigin) / diameter;
        steepestSeen = Double.isFinite(seen) ? Math.max(steepestSeen, seen) : steepestSeen;
        double level = Double.isFinite(value) ? value : 0;
        double guess = steepestSeen > 0 ? 2 * steepestSeen * diameter : diameter;
        keep(first + k, value, level - guess);
      } else if (corner <= MARGIN * change && atCentre <= MARGIN * change / 2) {
        keep(first + k, value, Math.max(corner - change, atCentre - change / 2));
      }
    }
  }

  /** Queues a piece with Majig's v and λ. */
  private void keep(int piece, double value, double lowerBound) {
    byPriority.add(lowerBound - (diving || Double.isInfinite(value) ? 0 : value), piece);
    byValue.add(value, piece);
    open++;
    if (freshCount == fresh.length) {
      fresh = Arrays.copyOf(fresh, 2 * freshCount);
      freshValues = Arrays.copyOf(freshValues, 2 * freshCount);
    }
    freshValues[freshCount] = value;
    fresh[freshCount++] = piece;
  }

  private Rectangle box(int piece) {
    int index = splits.indexOf(piece);
    return splits.get(index).piece(piece - splits.firstPiece(index));
  }
}
