package dev.gapzero.kernel;

/** A resident batch of a backend that works in the host's memory. */
public record HostBatch(Batch batch) implements ResidentBatch {
  @Override
  public void write(int firstRow, Batch from, int rows) {
    for (int row = 0; row < rows; row++) {
      int to = (firstRow + row) * batch.stride();
      System.arraycopy(from.data(), row * from.stride(), batch.data(), to, from.size());
    }
  }

  @Override
  public void read(int firstRow, int rows, int firstPoint, int points, Batch into) {
    into.resize(points);
    for (int row = 0; row < rows; row++) {
      int from = (firstRow + row) * batch.stride() + firstPoint;
      System.arraycopy(batch.data(), from, into.data(), row * into.stride(), points);
    }
  }
}
