package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import java.io.Serializable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How many rows ended in each way. */
@Internal
public record StatusCounts(long solved, long noSolution, long notFound, long limit, long invalid)
    implements Serializable {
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
    return summary.statuses;
  }

  public StatusCounts plus(StatusCounts other) {
    return new StatusCounts(
        solved + other.solved,
        noSolution + other.noSolution,
        notFound + other.notFound,
        limit + other.limit,
        invalid + other.invalid);
  }

  public long count(RowStatus status) {
    return switch (status) {
      case SOLVED -> solved;
      case NO_SOLUTION -> noSolution;
      case NOT_FOUND -> notFound;
      case LIMIT -> limit;
      case INVALID -> invalid;
    };
  }

  public long rows() {
    return solved + noSolution + notFound + limit + invalid;
  }

  /** As in {@code 998 solved, 2 not_found}. */
  @Override
  public String toString() {
    return Stream.of(RowStatus.values())
        .filter(status -> count(status) > 0 || status == RowStatus.SOLVED)
        .map(status -> count(status) + " " + status)
        .collect(Collectors.joining(", "));
  }
}
