package dev.gapzero.io.table;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.kernel.Batch;
import dev.gapzero.sweep.Chunk;
import dev.gapzero.sweep.Source;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file, a sheet or a Parquet file with a scenario in each row, read in constant memory: once
 * to scan it, once to use it.
 */
public final class ScenarioTable implements Source, AutoCloseable {
  /**
   * What the user has said of the table.
   *
   * @param labels columns that are text, whatever they look like
   * @param decimalMark a point or a comma, or null to tell from the numbers
   * @param encoding null to tell from the bytes
   * @param sheet a name or a number from 1, or null to tell from the headings
   */
  public record Hints(
      List<String> labels,
      @Nullable Character decimalMark,
      @Nullable Charset encoding,
      @Nullable String sheet) {}

  private final TableBytes bytes;
  private final TableHeader header;
  private final TableScan scan;
  private final char mark;
  private final ScenarioRows records;

  /** Reads in place of the records, if every line is plain. */
  private final @Nullable PlainRows plain;

  private long position;

  /** The names are those of the model's parameters, and of any of their entries. */
  public ScenarioTable(Path path, List<String> names, Hints hints, Consumer<String> notes) {
    bytes = new TableBytes(path, hints.encoding());
    try {
      ParameterHeadings known = new ParameterHeadings(names);
      header = TableHeader.find(bytes, hints.sheet(), known, notes);
      TableScan quick = scanPlain(known, hints);
      scan = quick != null ? quick : scanAll(header, known, hints.labels());
      scan.conclude(notes);
      if (scan.foreignText != null && bytes.isLegacy()) {
        notes.accept(
            Place.of(bytes.name)
                .says(
                    "this is not Unicode, and was read as Windows-1252; if '"
                        + scan.foreignText
                        + "' looks wrong, name its code page, as in "
                        + Control.ENCODING.with("windows-1251")));
      }
      mark =
          hints.decimalMark() != null
              ? hints.decimalMark()
              : scan.decimalMark.decide(header.separator());
      scan.fingerprint.add((long) mark);
      records = new ScenarioRows(header);
      plain = quick == null ? null : quick.plainRows(bytes.file());
    } catch (RuntimeException refusal) {
      bytes.close();
      throw refusal;
    }
  }

  /** Null unless all lines are plain. With semicolons, even a plain number may be ambiguous. */
  private @Nullable TableScan scanPlain(ParameterHeadings known, Hints hints) {
    boolean pointsAreDecimal =
        hints.decimalMark() == null ? header.separator() != ';' : hints.decimalMark() == '.';
    boolean headerIsOneLine = header.cells().stream().allMatch(cell -> cell.lines().count() <= 1);
    if (bytes.kind != TableBytes.FileType.TEXT || !pointsAreDecimal || !headerIsOneLine) {
      return null;
    }
    TableScan quick = new TableScan(header, known, hints.labels());
    try (PlainRows lines = quick.plainRows(bytes.file())) {
      return quick.seeAll(lines) ? quick : null;
    }
  }

  /** A column of text that is only named like a parameter is a label, and the scan starts again. */
  private static TableScan scanAll(
      TableHeader header, ParameterHeadings known, List<String> labels) {
    TableScan scan = new TableScan(header, known, labels);
    try (ScenarioRows rows = new ScenarioRows(header)) {
      for (List<String> cells = rows.next(); !cells.isEmpty(); cells = rows.next()) {
        scan.see(cells, rows);
      }
    }
    List<String> more = new ArrayList<>(scan.falseParameters());
    if (more.isEmpty() || scan.rows == 0) {
      return scan;
    }
    more.addAll(labels);
    return scanAll(header, known, more);
  }

  @Override
  public List<String> names() {
    return scan.parameterColumns.stream().map(scan::name).toList();
  }

  @Override
  public List<String> labelNames() {
    return scan.labelColumns.stream().map(scan::name).toList();
  }

  @Override
  public long rows() {
    return scan.rows;
  }

  public String fingerprint() {
    return scan.fingerprint.toString();
  }

  @Override
  public Chunk read(long first, int count) {
    if (plain != null) {
      return read(plain, first, count);
    }
    while (position < first) {
      nextRow();
    }
    Batch values = new Batch(scan.parameterColumns.size(), count);
    List<List<String>> labels = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      List<String> cells = nextRow();
      boolean aligned = cells.size() <= header.cells().size();
      for (int k = 0; k < values.rows(); k++) {
        values.set(k, row, aligned ? number(cells, scan.parameterColumns.get(k)) : Double.NaN);
      }
      if (!scan.labelColumns.isEmpty()) {
        String[] texts = new String[scan.labelColumns.size()];
        Arrays.setAll(texts, k -> cell(cells, scan.labelColumns.get(k)));
        labels.add(Arrays.asList(texts));
      }
    }
    return new Chunk(first, values, labels);
  }

  private Chunk read(PlainRows lines, long first, int count) {
    int[] columns = scan.parameterColumns.stream().mapToInt(Integer::intValue).toArray();
    Batch values = new Batch(columns.length, count);
    List<List<String>> labels = new ArrayList<>();
    for (; position < first + count; position++) {
      if (!lines.next()) {
        throw changed();
      }
      if (position >= first) {
        for (int k = 0; k < columns.length; k++) {
          values.set(k, (int) (position - first), lines.number(columns[k]));
        }
        if (!scan.labelColumns.isEmpty()) {
          String[] texts = new String[scan.labelColumns.size()];
          Arrays.setAll(texts, k -> lines.text(scan.labelColumns.get(k)));
          labels.add(Arrays.asList(texts));
        }
      }
    }
    return new Chunk(first, values, labels);
  }

  private InputException changed() {
    return new InputException(
        Place.of(bytes.name),
        "the table shrank or changed while it was swept; run again with " + Control.FORCE);
  }

  private double number(List<String> cells, int column) {
    String cell = cell(cells, column);
    if (cell.isEmpty()) {
      return Double.NaN;
    }
    double stored = records.storedNumber(column);
    return Double.isNaN(stored) ? CellNumber.parseEither(cell, mark) : stored;
  }

  private static String cell(List<String> cells, int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  private List<String> nextRow() {
    List<String> cells = records.next();
    if (cells.isEmpty()) {
      throw changed();
    }
    position++;
    return cells;
  }

  @Override
  public void close() {
    records.close();
    if (plain != null) {
      plain.close();
    }
    bytes.close();
  }
}
