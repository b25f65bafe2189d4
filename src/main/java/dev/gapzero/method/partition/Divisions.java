package dev.gapzero.method.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The boxes that have been divided, each with the run of numbers that its pieces got. A piece is
 * stored as its number alone, and is made from its division when it is needed.
 */
final class Divisions<T> {
  /** A search keeps to a third of the heap, and to this much however large that is. */
  private static final long MOST_BYTES = 2_000_000_000L;

  private final long allowedBytes = Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 3);
  private final List<T> divisions = new ArrayList<>();
  private int[] firstPiece = new int[16];
  private long bytes;

  /**
   * Records a division, and numbers its pieces.
   *
   * @param size about how much memory it takes with its pieces, in bytes
   * @return the number of the first piece
   */
  int add(T division, int pieces, long size) {
    int count = divisions.size();
    if (count + 1 == firstPiece.length) {
      firstPiece = Arrays.copyOf(firstPiece, 2 * firstPiece.length);
    }
    divisions.add(division);
    firstPiece[count + 1] = firstPiece[count] + pieces;
    bytes += size;
    return firstPiece[count];
  }

  int count() {
    return divisions.size();
  }

  T get(int index) {
    return divisions.get(index);
  }

  int firstPiece(int index) {
    return firstPiece[index];
  }

  /** The index of the division that made a piece. */
  int indexOf(int piece) {
    int found = Arrays.binarySearch(firstPiece, 0, count(), piece);
    return found >= 0 ? found : -found - 2;
  }

  boolean isFull() {
    return bytes > allowedBytes;
  }
}
