package dev.gapzero.io.sweep;

import dev.gapzero.sweep.RowStatus;
import dev.gapzero.sweep.SweepSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How many rows ended in each way. */
public record StatusCounts(long solved, long noSolution, long notFound, long limit, long invalid) {
  public static final StatusCounts NONE = new StatusCounts(0, 0, 0, 0, 0);

  public static StatusCounts of(RowStatus status, long rows) {
    return switch (status) {
      case SOLVED -> new StatusCounts(rows, 0, 0, 0, 0);
      case NO_SOLUTION -> new StatusCounts(0, rows, 0, 0, 0);
      case NOT_FOUND -> new StatusCounts(0, 0, rows, 0, 0);
      case LIMIT -> new StatusCounts(0, 0, 0, rows, 0);
      case INVALID -> new StatusCounts(0, 0, 0, 0, rows);
    };
  }

  public static StatusCounts of(SweepSummary summary) {
    return Stream.of(RowStatus.values())
        .map(status -> of(status, summary.count(status)))
        .reduce(NONE, StatusCounts::plus);
  }

  public StatusCounts plus(StatusCounts other) {
    return new StatusCounts(
        solved + other.solved,
        noSolution + other.noSolution,
        notFound + other.notFound,
        limit + other.limit,
        invalid + other.invalid);
  }

  public long rows() {
    return solved + noSolution + notFound + limit + invalid;
  }

  /** As in {@code 998 solved, 2 not_found}. */
  @Override
  public String toString() {
    List<String> parts = new ArrayList<>();
    long[] counts = {solved, noSolution, notFound, limit, invalid};
    int k = 0;
    for (RowStatus status : RowStatus.values()) {
      if (counts[k++] > 0 || status == RowStatus.SOLVED) {
        parts.add(counts[k - 1] + " " + status);
      }
    }
    return String.join(", ", parts);
  }
}
