package dev.gapzero.io.table;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.text.Labels;
import dev.gapzero.sweep.Fingerprint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A first pass over a table. It counts the rows and finds all that would stop the sweep, before
 * anything is solved or written.
 */
final class TableScan {
  private static final Set<String> FOOTERS =
      Set.of("total", "totals", "grand total", "sum", "average", "mean");

  /** So many cells show whether a label column holds numbers. */
  private static final int SAMPLE = 1000;

  private static final int MOST_FAULTS = 5;

  final List<Integer> parameterColumns = new ArrayList<>();
  final List<Integer> labelColumns = new ArrayList<>();
  final Fingerprint fingerprint = new Fingerprint();
  final DecimalMark decimalMark = new DecimalMark();
  long rows;

  /** The first heading or label that is not ASCII. */
  @Nullable String foreignText;

  private final TableHeader header;
  private final ParameterHeadings known;
  private final List<String> parameters;
  private final List<String> declaredLabels;
  private final boolean[] isParameter;
  private final long[] numbers;
  private final long[] texts;
  private final List<String> faults = new ArrayList<>();
  private List<String> lastRow = List.of();

  TableScan(TableHeader header, ParameterHeadings known, List<String> declaredLabels) {
    this.header = header;
    this.known = known;
    parameters = known.parameters(header.cells(), declaredLabels);
    this.declaredLabels = declaredLabels;
    List<String> cells = header.cells();
    for (String label : declaredLabels) {
      if (!cells.contains(label)) {
        throw refusal(
            "there is no column "
                + label
                + " for "
                + Control.LABEL
                + Spelling.didYouMean(label, cells));
      }
    }
    isParameter = new boolean[cells.size()];
    numbers = new long[cells.size()];
    texts = new long[cells.size()];
    for (int column = 0; column < cells.size(); column++) {
      String name = cells.get(column);
      isParameter[column] = !parameters.get(column).isEmpty();
      fingerprint.add(name).add(isParameter[column] ? 1L : 0L);
      seeText(name);
    }
  }

  void see(List<String> cells, ScenarioRows records) {
    rows++;
    lastRow = cells;
    fingerprint.add((long) cells.size());
    cells.forEach(fingerprint::add);
    if (cells.size() > isParameter.length) {
      fault(
          records,
          "it has "
              + cells.size()
              + " cells under "
              + isParameter.length
              + " headings; head each column, and quote cells that hold the separator");
      return;
    }
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      if (!isParameter[column]) {
        seeText(cell);
      }
      if (cell.isEmpty() || (!isParameter[column] && numbers[column] + texts[column] >= SAMPLE)) {
        continue;
      }
      boolean number =
          !Double.isNaN(records.storedNumber(column))
              || (isParameter[column]
                  ? decimalMark.see(cell, records)
                  : !Double.isNaN(CellNumber.parseEither(cell, '.')));
      (number ? numbers : texts)[column]++;
      if (!number && isParameter[column]) {
        fault(
            records,
            "'"
                + Labels.shortened(cell)
                + "' under "
                + header.cells().get(column)
                + " is not a number");
      }
    }
  }

  /** Opens the table for {@link #seeAll}, and for reading after that has succeeded. */
  PlainRows plainRows(Path file) {
    return new PlainRows(file, header.place().line(), header.separator(), isParameter);
  }

  /**
   * Takes in a table whose lines are all plain. False if one is not; this scan is then of no use.
   */
  boolean seeAll(PlainRows lines) {
    List<String> last = List.of();
    while (lines.next()) {
      rows++;
      lines.addTo(fingerprint);
      for (int column = 0; column < isParameter.length && rows <= SAMPLE; column++) {
        boolean number =
            isParameter[column] || !Double.isNaN(CellNumber.parseEither(lines.text(column), '.'));
        (number ? numbers : texts)[column]++;
      }
      last = lines.isLast() ? lines.cells() : last;
    }
    lastRow = last;
    return !last.isEmpty();
  }

  private void seeText(String text) {
    for (int k = 0; k < text.length() && foreignText == null; k++) {
      foreignText = text.charAt(k) > '~' ? Labels.shortened(text) : null;
    }
  }

  /** The headings that differ from a parameter's name in letter case, and have no number below. */
  List<String> falseParameters() {
    return IntStream.range(0, isParameter.length)
        .filter(k -> isParameter[k] && numbers[k] == 0)
        .filter(k -> !parameters.get(k).equals(header.cells().get(k)))
        .mapToObj(header.cells()::get)
        .toList();
  }

  /** Sorts the columns, and refuses a table that cannot be what the user meant. */
  void conclude(Consumer<String> notes) {
    if (rows == 0) {
      throw refusal("no scenarios follow this header; add a row for each");
    }
    for (int column = 0; column < isParameter.length; column++) {
      String name = header.cells().get(column);
      if (isParameter[column] && numbers[column] == 0) {
        throw faults.isEmpty()
            ? refusal("the column " + name + " is empty; fill it in, or delete it")
            : new InputException(faults.get(0) + "; no row has a number for " + name);
      }
      if (isParameter[column]) {
        parameterColumns.add(column);
      } else if (!name.isEmpty() || numbers[column] + texts[column] > 0) {
        labelColumns.add(column);
        if (numbers[column] > 0
            && numbers[column] >= texts[column]
            && !declaredLabels.contains(name)) {
          questionNumericLabel(column, notes);
        }
      }
    }
    if (parameterColumns.isEmpty()) {
      throw refusal("every column is a label; leave a parameter to sweep");
    }
    ParameterHeadings.note(
        header.cells(), parameters, note -> notes.accept(header.place().says(note)));
    faults.forEach(notes);
    if (lastRow.stream().anyMatch(cell -> FOOTERS.contains(cell.toLowerCase(Locale.ROOT)))) {
      notes.accept(
          Place.of(header.place().file())
              .says(
                  "the last row looks like a total, but is solved like any other; delete it if it"
                      + " is one"));
    }
  }

  String name(int column) {
    String name = isParameter[column] ? parameters.get(column) : header.cells().get(column);
    return name.isEmpty() ? "column " + (column + 1) : name;
  }

  private void questionNumericLabel(int column, Consumer<String> notes) {
    String name = header.cells().get(column);
    String hint = known.misspelling(name);
    if (!hint.isEmpty()) {
      throw refusal(
          "the model has no parameter "
              + name
              + hint
              + " If the column is only a label, say "
              + Control.LABEL
              + " '"
              + name
              + "'");
    }
    notes.accept(
        header
            .place()
            .says(
                name(column)
                    + " holds numbers but is no parameter of the model; it is carried through as a"
                    + " label"));
  }

  private void fault(ScenarioRows records, String fault) {
    if (faults.size() < MOST_FAULTS) {
      faults.add(records.place().says(fault));
    }
  }

  private InputException refusal(String reason) {
    return new InputException(header.place(), reason);
  }
}
