package dev.gapzero.io.table;

import dev.gapzero.base.Place;
import java.util.List;

/**
 * The scenarios under a header. Comments are passed over, and so is the header again where files
 * were joined. A row of empty cells is a scenario with no values, unless no other follows it.
 */
final class ScenarioRows implements AutoCloseable {
  private static final List<String> EMPTY_ROW = List.of("");

  private final TableHeader header;
  private final Records records;
  private List<String> ahead = List.of();
  private long emptyRows;

  ScenarioRows(TableHeader header) {
    this.header = header;
    records = header.opener().get();
    for (int k = 0; k < header.records(); k++) {
      records.next();
    }
  }

  /** The next scenario's cells, or none at the end of the table. */
  List<String> next() {
    while (ahead.isEmpty()) {
      List<String> cells = records.next();
      if (cells.isEmpty()) {
        return cells;
      }
      emptyRows = isHeader(cells) ? 0 : emptyRows + records.emptyRowsBefore();
      ahead = isHeader(cells) || isComment(cells) ? List.of() : cells;
    }
    if (emptyRows > 0) {
      emptyRows--;
      return EMPTY_ROW;
    }
    List<String> cells = ahead;
    ahead = List.of();
    return cells;
  }

  /** The value of a filled cell of the last scenario, or NaN if the file holds it as text. */
  double storedNumber(int column) {
    return records.storedNumber(column);
  }

  /** Where the last filled row began. */
  Place place() {
    return records.place();
  }

  private static boolean isComment(List<String> cells) {
    return cells.size() == 1 && cells.get(0).startsWith("# ");
  }

  private boolean isHeader(List<String> cells) {
    return header.cells().get(0).startsWith(cells.get(0))
        && TableHeader.joinSubscripts(cells).equals(header.cells());
  }

  @Override
  public void close() {
    records.close();
  }
}
