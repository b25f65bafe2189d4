package dev.gapzero.method.partition;

import dev.gapzero.kernel.Batch;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.search.SamplingBox;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The boxes of the branch and bound that may still hold a zero, and how they are split. Every third
 * box taken is the one with the best point, whatever the priority. The queues hold one piece of
 * each {@link Split}: its first by their order.
 */
final class Frontier {

  /** In a wide round a box gets a new constant once it has shrunk to this share. */
  private static final double SHRUNK = 0.6;

  /** One in so many boxes is taken by its value, and not by the priority. */
  private static final int TAKES_BY_VALUE = 3;

  private static final int BYTES_OF_A_SPLIT = 260;
  private static final int BYTES_OF_A_PIECE = 32;

  private final BoundedSlopes bounded;
  private final SamplingBox window;
  private final boolean diving;
  private final boolean perBox;
  private final Batch points;
  private final Divisions<Split> splits = new Divisions<>();
  private final KeyedHeap byPriority = new KeyedHeap();
  private final KeyedHeap byValue = new KeyedHeap();

  /** As {@link #byValue}, for the splits of the last round alone. */
  private KeyedHeap fresh = new KeyedHeap();

  /** Majig's v for the pieces of the split in hand, and their priorities. */
  private final double[] upperBounds = new double[Long.SIZE];

  private final double[] priorities = new double[Long.SIZE];
  private long open;
  private long takes;
  private double steepestSeen;
  private int best;
  private double bestValue = Double.POSITIVE_INFINITY;

  /** The first split of the last round. */
  private int firstFresh;

  /** Starts with the whole window as one box. */
  Frontier(BoundedSlopes bounded, SamplingBox window, boolean diving, boolean perBox) {
    this.bounded = bounded;
    this.window = window;
    this.diving = diving;
    this.perBox = perBox;
    points = new Batch(window.size(), 0);
    BoxShape shape = BoxShape.whole(window);
    double[] middle = Vectors.filled(window.size(), 0.5);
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

  /**
   * The best piece of each split of the last round that has an open one, the best first. Call it
   * once in a round.
   */
  IntStream freshByValue() {
    return IntStream.iterate(0, k -> !fresh.isEmpty(), k -> k + 1).map(k -> fresh.removeFirst());
  }

  int freshPieces() {
    return splits.firstPiece(splits.count()) - splits.firstPiece(firstFresh);
  }

  /** A random piece of the last round, or -1 if that one holds no zero. */
  int drawFresh(SplittableRandom random) {
    int piece = splits.firstPiece(firstFresh) + random.nextInt(freshPieces());
    int index = splits.indexOf(piece);
    return (splits.get(index).open >>> (piece - splits.firstPiece(index)) & 1) == 0 ? -1 : piece;
  }

  Rectangle take() {
    boolean prioritised = ++takes % TAKES_BY_VALUE != 0;
    KeyedHeap heap = prioritised ? byPriority : byValue;
    while (true) {
      int piece = heap.removeFirst();
      int index = splits.indexOf(piece);
      Split split = splits.get(index);
      long bit = 1L << (piece - splits.firstPiece(index));
      boolean waiting = (split.open & bit) != 0;
      split.open &= ~bit;
      split.upperBounds(upperBounds);
      if (prioritised) {
        split.lowerBounds(priorities);
        prioritise(split);
      }
      queue(index, prioritised ? priorities : upperBounds, heap);
      if (waiting) {
        open--;
        return box(piece);
      }
    }
  }

  /**
   * Halves each box so many times, and keeps the pieces that may hold a zero. A box that is too
   * small ends. A Lipschitz constant costs as much as tens of merit values, so only halves get
   * their own; more pieces share their parent's.
   */
  void split(List<Rectangle> boxes, int cuts, int slice) {
    firstFresh = splits.count();
    fresh = new KeyedHeap();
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
    split.upperBounds(upperBounds);
    for (int k = 0; k < pieces; k++) {
      if (upperBounds[k] < bestValue) {
        bestValue = upperBounds[k];
        best = first + k;
      }
      if (!Double.isFinite(split.slope(k))) {
        double seen =
            Math.abs(split.values[2 * pieces + k] - split.values[k]) / split.shape.diameter;
        steepestSeen = Double.isFinite(seen) ? Math.max(steepestSeen, seen) : steepestSeen;
      }
    }
    split.likelySlope = steepestSeen > 0 ? 2 * steepestSeen : 1;
    split.lowerBounds(priorities);
    long mayHoldZero = 0;
    for (int k = 0; k < pieces; k++) {
      if (priorities[k] <= 0 || split.mayHoldZero(k)) {
        mayHoldZero |= 1L << k;
      }
    }
    split.open = mayHoldZero;
    open += Long.bitCount(mayHoldZero);
    prioritise(split);
    queue(splits.count() - 1, priorities, byPriority);
    queue(splits.count() - 1, upperBounds, byValue, fresh);
  }

  /** Turns the lower bounds into priorities. The most expansive bound subtracts v from each. */
  private void prioritise(Split split) {
    for (int k = 0; !diving && k < split.pieces; k++) {
      priorities[k] -= Double.isInfinite(upperBounds[k]) ? 0 : upperBounds[k];
    }
  }

  /** Queues a split's open piece of least key. */
  private void queue(int index, double[] keys, KeyedHeap... heaps) {
    int first = -1;
    double least = 0;
    for (long rest = splits.get(index).open; rest != 0; rest &= rest - 1) {
      int k = Long.numberOfTrailingZeros(rest);
      if (keys[k] < least || first < 0) {
        first = k;
        least = keys[k];
      }
    }
    for (int k = 0; first >= 0 && k < heaps.length; k++) {
      heaps[k].add(least, splits.firstPiece(index) + first);
    }
  }

  Rectangle box(int piece) {
    int index = splits.indexOf(piece);
    return splits.get(index).piece(piece - splits.firstPiece(index));
  }
}
