package dev.gapzero.io.output;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.text.FileKinds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The forms in which results are written. A file's ending chooses one. */
public enum TableFormat {
  CSV,
  GZIP,
  PARQUET;

  /** What follows the last dot of a name is an ending only if it is a short word. */
  private static final Pattern ENDING = Pattern.compile(".+\\.([a-z][a-z0-9]{0,7}|7z)");

  /** The endings that promise no other format than CSV. */
  private static final List<String> PLAIN = List.of("csv", "txt", "dat", "out", "tmp", "part");

  /** Refuses an ending that names another format. */
  public static TableFormat of(Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    Matcher ending = ENDING.matcher(name);
    if (name.endsWith(".csv.gz")) {
      return GZIP;
    }
    if (name.endsWith(".parquet")) {
      return PARQUET;
    }
    if (!ending.matches() || PLAIN.contains(ending.group(1))) {
      return CSV;
    }
    throw new InputException(
        Place.of(path.toString()),
        "gapzero cannot write ." + ending.group(1) + "; end the name in .csv, .csv.gz or .parquet");
  }

  /** The first release wrote CSV under any ending, and such a file goes on as it began. */
  public static TableFormat toResume(Path path) throws IOException {
    return Files.isRegularFile(path) && FileKinds.startsWith(path, "row,") ? CSV : of(path);
  }

  /** A new encoder, for one file. */
  public TableEncoder encoder(List<TableEncoder.Column> columns) {
    return this == PARQUET ? ParquetEncoder.of(columns) : new CsvEncoder(columns, this == GZIP);
  }
}
