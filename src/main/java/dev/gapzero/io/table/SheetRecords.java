package dev.gapzero.io.table;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an {@code .xlsx} workbook. A formula counts by its saved value. */
final class SheetRecords implements Records {
  /** The parts of a number format that stand for themselves: strings, colours and escapes. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*+\"|\\[[^]]*+]|[\\\\_*].");

  private static final Pattern DATE = Pattern.compile("[dmyhDMYH]");
  private static final int MOST_ROWS = 1 << 20;
  private static final int LONGEST_PLAIN = 20;

  private final String name;
  private final ReadableWorkbook workbook;
  private final Iterator<Row> rows;
  private double[] numbers = {};
  private int line;
  private long emptyRows;

  /** The name is the one that messages use. */
  SheetRecords(Path file, String name, String sheet) {
    this.name = name;
    workbook = open(file, name);
    try {
      rows = workbook.findSheet(sheet).orElseThrow().openStream().iterator();
    } catch (IOException | RuntimeException e) {
      close();
      throw damaged(Place.of(name), e);
    }
  }

  /** The names of the sheets, in their order. */
  static List<String> sheets(Path file, String name, boolean hiddenToo) {
    try (ReadableWorkbook workbook = open(file, name)) {
      return workbook
          .getSheets()
          .filter(sheet -> hiddenToo || sheet.getVisibility() == SheetVisibility.VISIBLE)
          .map(Sheet::getName)
          .filter(Objects::nonNull)
          .toList();
    } catch (IOException e) {
      throw damaged(Place.of(name), e);
    }
  }

  private static ReadableWorkbook open(Path file, String name) {
    try {
      return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
    } catch (IOException | RuntimeException e) {
      throw damaged(Place.of(name), e);
    }
  }

  @Override
  public List<String> next() {
    int before = line;
    try {
      while (rows.hasNext()) {
        Row row = rows.next();
        line = Math.max(line + 1, row.getRowNum());
        if (line > MOST_ROWS) {
          throw new IllegalStateException("a sheet has at most " + MOST_ROWS + " rows");
        }
        List<String> cells = cells(row);
        if (!cells.isEmpty()) {
          emptyRows = line - before - 1L;
          return cells;
        }
      }
      return List.of();
    } catch (RuntimeException e) {
      throw damaged(place(), e);
    }
  }

  private List<String> cells(Row row) {
    List<String> texts = new ArrayList<>();
    numbers = new double[row.getCellCount()];
    for (int k = 0; k < numbers.length; k++) {
      Cell cell = row.getCell(k);
      numbers[k] = Double.NaN;
      if (cell == null || !(cell.getValue() instanceof BigDecimal number)) {
        texts.add(text(cell));
      } else if (isDate(cell)) {
        LocalDateTime moment = cell.asDate();
        boolean wholeDay = moment.toLocalTime().equals(LocalTime.MIDNIGHT);
        texts.add(wholeDay ? moment.toLocalDate().toString() : moment.toString());
      } else {
        numbers[k] = number.doubleValue();
        texts.add(shortest(numbers[k]));
      }
    }
    return Records.tidy(texts);
  }

  /** A formula that no spreadsheet has computed yet is shown as it is, and so is no number. */
  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (cell.getValue() == null && cell.getFormula() != null && cell.getType() != CellType.STRING) {
      return cell.getType() == CellType.ERROR ? cell.getRawValue() + "" : "=" + cell.getFormula();
    }
    return cell.getText();
  }

  /** The formats 14 to 22 and 45 to 47 are built in, and are dates or times. */
  private static boolean isDate(Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    boolean dated =
        (id >= 14 && id <= 22)
            || (id >= 45 && id <= 47)
            || (id > 0
                && !format.equalsIgnoreCase("Standard")
                && DATE.matcher(LITERAL.matcher(format).replaceAll("")).find());
    return dated && (cell.getType() == CellType.NUMBER || cell.getType() == CellType.FORMULA);
  }

  /** A table's fingerprint is made of these texts, so their form must not change. */
  private static String shortest(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    String plain = BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    return plain.length() <= LONGEST_PLAIN ? plain : Double.toString(value);
  }

  @Override
  public long emptyRowsBefore() {
    return emptyRows;
  }

  @Override
  public double storedNumber(int column) {
    return column < numbers.length ? numbers[column] : Double.NaN;
  }

  @Override
  public Place place() {
    return new Place(name, line, 0);
  }

  @Override
  public void close() {
    try {
      workbook.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InputException damaged(Place place, Exception cause) {
    return new InputException(
        place,
        "this cannot be read as a workbook ("
            + Objects.requireNonNullElse(cause.getMessage(), "it is damaged")
                .lines()
                .findFirst()
                .orElse("")
            + "); save it again as .xlsx or CSV",
        cause);
  }
}
