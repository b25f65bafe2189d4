package dev.gapzero.io.sweep;

import dev.gapzero.base.MachineException;
import dev.gapzero.io.output.CsvText;
import dev.gapzero.io.output.TableFormat;
import dev.gapzero.io.table.ParquetRecords;
import dev.gapzero.io.table.Records;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** Shows a file of results to a reader that knows only plain CSV. */
final class PlainCsv {
  /** What is made of the CSV file. */
  interface Use<T> {
    T apply(Path csv) throws IOException;
  }

  private PlainCsv() {}

  /** Gives the reader the file itself, or a temporary copy. */
  static <T> T read(Path results, TableFormat format, Use<T> reader) {
    try {
      if (format == TableFormat.CSV) {
        return reader.apply(results);
      }
      Path copy = Files.createTempFile("gapzero", ".csv");
      try {
        if (format == TableFormat.GZIP) {
          unpack(results, copy);
        } else {
          convert(results, copy);
        }
        return reader.apply(copy);
      } finally {
        Files.delete(copy);
      }
    } catch (IOException e) {
      throw new MachineException(
          results + ": cannot read it back (" + e.getMessage() + "); free some temporary space", e);
    }
  }

  private static void unpack(Path results, Path copy) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(results), 1 << 16);
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
  }

  private static void convert(Path results, Path copy) throws IOException {
    try (Records rows = new ParquetRecords(results, results.toString());
        Writer out = Files.newBufferedWriter(copy)) {
      int width = 0;
      for (List<String> cells = rows.next(); !cells.isEmpty(); cells = rows.next()) {
        width = Math.max(width, cells.size());
        List<String> line = new ArrayList<>(cells);
        while (line.size() < width) {
          line.add("");
        }
        out.write(CsvText.line(line));
      }
    }
  }
}
