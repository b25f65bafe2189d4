package dev.gapzero.python;

import dev.gapzero.kernel.Batch;
import dev.gapzero.sweep.Chunk;
import dev.gapzero.sweep.Source;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;

/** Scenarios in the memory of NumPy arrays, one array of doubles for each name. */
public final class ArrayScenarios implements Source {
  private final List<String> names;
  private final List<DoubleBuffer> columns;
  private final int rows;

  public ArrayScenarios(List<String> names, List<ByteBuffer> columns, int rows) {
    this.names = List.copyOf(names);
    this.columns = columns.stream().map(ArrayScenarios::doubles).toList();
    this.rows = rows;
  }

  static DoubleBuffer doubles(ByteBuffer array) {
    return array.order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public Chunk read(long first, int count) {
    Batch values = new Batch(names.size(), count);
    for (int k = 0; k < columns.size(); k++) {
      DoubleBuffer column = columns.get(k);
      for (int row = 0; row < count; row++) {
        values.set(k, row, column.get((int) first + row));
      }
    }
    return new Chunk(first, values, List.of());
  }
}
