package dev.gapzero.sweep.spark;

import org.apache.spark.Partitioner;

/**
 * Assigns the rows to tasks in runs of whole blocks. So each row has the same warm start as on one
 * machine, and the partitions of the result are in the order of the rows.
 */
final class RowPartitioner extends Partitioner {
  /** A few tasks for each core even out their times, and a lost task is short to repeat. */
  private static final int TASKS_PER_CORE = 4;

  private static final long MOST_ROWS = 1 << 22;

  private final long rows;
  private final long share;

  RowPartitioner(long rows, int block, int cores, int mostTasks) {
    this.rows = rows;
    long blocks = ceilDiv(rows, block);
    long even = Math.min(ceilDiv(MOST_ROWS, block), ceilDiv(blocks, (long) TASKS_PER_CORE * cores));
    share = block * Math.max(even, ceilDiv(blocks, mostTasks));
  }

  /** At least one, so that an empty table has a task too. */
  private static long ceilDiv(long a, long b) {
    return Math.max(1, (a + b - 1) / b);
  }

  long first(int task) {
    return Math.min(rows, task * share);
  }

  @Override
  public int numPartitions() {
    return (int) ceilDiv(rows, share);
  }

  @Override
  public int getPartition(Object index) {
    return (int) Math.min(numPartitions() - 1, (Long) index / share);
  }
}
