package dev.gapzero.io.table;

import dev.gapzero.base.Place;
import java.util.Arrays;
import java.util.List;

/** One pass over the rows of a CSV file, a sheet or a Parquet file. */
public interface Records extends AutoCloseable {
  /**
   * The cells of the next row that has any, without stray spaces or empty cells at the end. There
   * are none at the end of the file.
   */
  List<String> next();

  /** How many rows of empty cells came just before the last row. */
  long emptyRowsBefore();

  /** The value of a cell of the last row that is stored as a number, or NaN if it is text. */
  double storedNumber(int column);

  /** Where the last row began. */
  Place place();

  @Override
  void close();

  static List<String> tidy(List<String> raw) {
    String[] cells = new String[raw.size()];
    int filled = 0;
    for (int k = 0; k < cells.length; k++) {
      cells[k] = strip(raw.get(k));
      filled = cells[k].isEmpty() ? filled : k + 1;
    }
    return Arrays.asList(cells).subList(0, filled);
  }

  private static String strip(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isBlank(cell.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  /** Spaces that do not break, and those without width, come with text pasted from the web. */
  private static boolean isBlank(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\u200B'));
  }
}
