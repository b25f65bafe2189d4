package dev.gapzero.io.table;

import static dev.gapzero.io.table.ParameterHeadings.stem;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.table.CsvRecords.Blanks;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A table's header, found as the line that names the most parameters. That also settles which
 * separator the file uses, and which lines are only a title.
 *
 * @param opener starts a pass over the file or the sheet
 * @param separator a comma where the file has none
 * @param records how many records come before the scenarios, the header included
 * @param parameters how well its cells name parameters
 */
record TableHeader(
    Supplier<Records> opener,
    char separator,
    int records,
    List<String> cells,
    Place place,
    long parameters) {
  /** The tab comes first, so that a table of one column may have decimal commas. */
  private static final List<Character> SEPARATORS = List.of('\t', ',', ';', '|');

  private static final int MOST_TITLE_LINES = 100;
  private static final int MOST_SHOWN = 8;

  /** The sheet is null unless the user has named one. */
  static TableHeader find(
      TableBytes table, @Nullable String sheet, ParameterHeadings known, Consumer<String> notes) {
    if (sheet != null && table.kind != TableBytes.FileType.WORKBOOK) {
      throw new InputException(
          Place.of(table.name), "this is no workbook; leave out " + Control.SHEET);
    }
    return switch (table.kind) {
      case TEXT -> inText(table, known);
      case WORKBOOK -> inWorkbook(table, sheet, known, notes);
      case PARQUET -> inParquet(table, known);
    };
  }

  private static TableHeader inText(TableBytes table, ParameterHeadings known) {
    TableHeader best = null;
    List<String> seen = new ArrayList<>();
    List<InputException> failures = new ArrayList<>();
    for (char separator : SEPARATORS) {
      TableHeader found =
          scan(csv(table, separator, Blanks.NONE), separator, known, seen, failures);
      if (found != null && (best == null || found.compareTo(best) > 0)) {
        best = found;
      }
    }
    if (best == null) {
      throw failures.size() == SEPARATORS.size()
          ? failures.get(0)
          : missing(table.name, known.stems(), seen);
    }
    if (best.cells.size() > 1) {
      return best;
    }
    // In a single column a blank line is a missing value, unless one follows every line.
    TableHeader counting = best.readBy(csv(table, best.separator, Blanks.ALL));
    return counting.isDoubleSpaced()
        ? best.readBy(csv(table, best.separator, Blanks.QUOTED))
        : counting;
  }

  private static Supplier<Records> csv(TableBytes table, char separator, Blanks blanks) {
    return () -> new CsvRecords(table.file(), table.name, separator, blanks);
  }

  private TableHeader readBy(Supplier<Records> other) {
    return new TableHeader(other, separator, records, cells, place, parameters);
  }

  private boolean isDoubleSpaced() {
    try (Records lines = opener.get()) {
      for (int k = 0; k < records + MOST_TITLE_LINES && !lines.next().isEmpty(); k++) {
        if (k >= records && lines.emptyRowsBefore() == 0) {
          return false;
        }
      }
      return true;
    }
  }

  /** Without a name, the visible sheet whose header names the most parameters is read. */
  private static TableHeader inWorkbook(
      TableBytes table, @Nullable String wanted, ParameterHeadings known, Consumer<String> notes) {
    List<String> sheets = SheetRecords.sheets(table.file(), table.name, wanted != null);
    List<String> seen = new ArrayList<>();
    List<InputException> failures = new ArrayList<>();
    Map<String, TableHeader> found = new LinkedHashMap<>();
    for (String sheet : wanted == null ? sheets : List.of(sheet(table, wanted, sheets))) {
      String name = table.name + "[" + sheet + "]";
      TableHeader header =
          scan(() -> new SheetRecords(table.file(), name, sheet), ',', known, seen, failures);
      if (header != null) {
        found.put(sheet, header);
      }
    }
    if (found.isEmpty()) {
      throw failures.isEmpty() ? missing(table.name, known.stems(), seen) : failures.get(0);
    }
    TableHeader best =
        Collections.max(found.values(), Comparator.comparingLong(TableHeader::parameters));
    if (found.size() > 1) {
      notes.accept(
          best.place.says(
              "this sheet is read, of those that name parameters ("
                  + String.join(", ", found.keySet())
                  + "); choose another with "
                  + Control.SHEET));
    }
    return best;
  }

  /** A sheet by its name, or else by its number from 1. */
  private static String sheet(TableBytes table, String wanted, List<String> sheets) {
    for (String sheet : sheets) {
      if (sheet.equalsIgnoreCase(wanted)) {
        return sheet;
      }
    }
    if (wanted.matches("[1-9]\\d{0,5}") && Integer.parseInt(wanted) <= sheets.size()) {
      return sheets.get(Integer.parseInt(wanted) - 1);
    }
    throw new InputException(
        Place.of(table.name),
        "there is no sheet " + wanted + "; the workbook has " + String.join(", ", sheets));
  }

  private static TableHeader inParquet(TableBytes table, ParameterHeadings known) {
    Supplier<Records> opener = () -> new ParquetRecords(table.file(), table.name);
    try (Records records = opener.get()) {
      List<String> cells = records.next();
      if (score(cells, known) == 0) {
        throw missing(table.name, known.stems(), cells);
      }
      return new TableHeader(opener, ',', 1, cells, records.place(), score(cells, known));
    }
  }

  /** A title may name a parameter too, so a later line wins a tie until the numbers begin. */
  private static @Nullable TableHeader scan(
      Supplier<Records> opener,
      char separator,
      ParameterHeadings known,
      List<String> seen,
      List<InputException> failures) {
    TableHeader best = null;
    Records records = opener.get();
    try (records) {
      for (int count = 1; count <= MOST_TITLE_LINES; count++) {
        List<String> cells = joinSubscripts(records.next());
        if (cells.isEmpty() || (best != null && cells.stream().anyMatch(TableHeader::isNumber))) {
          break;
        }
        seen.addAll(cells);
        TableHeader line =
            new TableHeader(opener, separator, count, cells, records.place(), score(cells, known));
        if (line.parameters > 0 && (best == null || line.compareTo(best) >= 0)) {
          best = line;
        }
      }
    } catch (InputException notWithThisSeparator) {
      failures.add(notWithThisSeparator);
    }
    return best;
  }

  /** A name in another letter case counts half. */
  private static long score(List<String> cells, ParameterHeadings known) {
    return cells.stream()
        .mapToLong(cell -> known.isExact(cell) ? 2 : known.parameter(cell).isEmpty() ? 0 : 1)
        .sum();
  }

  private static boolean isNumber(String cell) {
    return !Double.isNaN(CellNumber.parseEither(cell, '.'));
  }

  private int compareTo(TableHeader other) {
    return parameters != other.parameters
        ? Long.compare(parameters, other.parameters)
        : Integer.compare(cells.size(), other.cells.size());
  }

  /** People write {@code p[C,1]} without the quotes that its comma calls for. */
  static List<String> joinSubscripts(List<String> cells) {
    List<String> joined = new ArrayList<>();
    for (int from = 0; from < cells.size(); ) {
      int to = from + 1;
      if (cells.get(from).contains("[") && !cells.get(from).contains("]")) {
        while (to < cells.size() && !cells.get(to).contains("]") && !cells.get(to).contains("[")) {
          to++;
        }
        to = to < cells.size() && !cells.get(to).contains("[") ? to + 1 : from + 1;
      }
      joined.add(String.join(",", cells.subList(from, to)));
      from = to;
    }
    return joined;
  }

  private static InputException missing(String name, Collection<String> stems, List<String> seen) {
    Place place = Place.of(name);
    if (seen.isEmpty()) {
      return new InputException(place, "the table is empty; give it a header and a scenario a row");
    }
    String hint =
        seen.stream()
            .filter(cell -> !isNumber(cell) && Spelling.closest(stem(cell), stems).isPresent())
            .findFirst()
            .map(cell -> "the model has no " + cell + Spelling.didYouMean(stem(cell), stems))
            .orElse(
                stems.isEmpty()
                    ? "the model declares none"
                    : "head a column with one of "
                        + String.join(", ", stems.stream().limit(MOST_SHOWN).toList()));
    return new InputException(place, "no column is headed by a parameter: " + hint);
  }
}
