package dev.gapzero.kernel;

/** A {@link Batch} that stays in a device's memory between calls. */
public interface ResidentBatch {
  /** Copies every point of a batch's first rows, to the rows from {@code firstRow} on. */
  void write(int firstRow, Batch from, int rows);

  /** Copies some points of some rows to the first rows of a batch, which is resized. */
  void read(int firstRow, int rows, int firstPoint, int points, Batch into);
}
