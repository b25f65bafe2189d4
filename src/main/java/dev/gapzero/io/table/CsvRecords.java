package dev.gapzero.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.text.TextFiles;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;

/** A CSV file's records. */
final class CsvRecords implements Records {
  /** Follows the file's text. If it arrives inside a cell, a quote was never closed. */
  private static final String END = "\uFFFF\uFFFE";

  private final String name;
  private final Reader reader;
  private final Iterator<CsvRecord> records;
  private final Blanks blanks;
  private long line;
  private long emptyRows;

  /** Which lines without a separator or any text are rows. */
  enum Blanks {
    NONE,
    /** Those that hold a pair of quotes or a space. */
    QUOTED,
    ALL
  }

  /** The name is the one that messages use. */
  CsvRecords(Path file, String name, char separator, Blanks blanks) {
    this.blanks = blanks;
    this.name = name;
    reader = new Terminated(TextFiles.open(file));
    records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .skipEmptyLines(blanks != Blanks.ALL)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(reader)
            .iterator();
  }

  @Override
  public List<String> next() {
    emptyRows = 0;
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        line = record.getStartingLineNumber();
        String last = record.getField(record.getFieldCount() - 1);
        if (last.endsWith(END)) {
          if (!last.equals(END)) {
            throw new InputException(place(), "a quote opens here and is never closed; close it");
          }
          break;
        }
        List<String> cells = Records.tidy(record.getFields());
        if (!cells.isEmpty()) {
          return cells;
        }
        emptyRows += record.getFieldCount() > 1 || blanks != Blanks.NONE ? 1 : 0;
      }
      return List.of();
    } catch (CsvParseException | UncheckedIOException e) {
      line++;
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new InputException(
          place(), "this cannot be read as CSV (" + cause.getMessage() + "); check its quotes", e);
    }
  }

  @Override
  public long emptyRowsBefore() {
    return emptyRows;
  }

  @Override
  public double storedNumber(int column) {
    return Double.NaN;
  }

  @Override
  public Place place() {
    return new Place(name, (int) Math.min(line, Integer.MAX_VALUE), 0);
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Terminated extends FilterReader {
    private final Reader end = new StringReader("\n" + END);

    Terminated(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      return count < 0 ? end.read(into, offset, length) : count;
    }
  }
}
