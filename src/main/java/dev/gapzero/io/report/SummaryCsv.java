package dev.gapzero.io.report;

import dev.gapzero.io.output.OutputFile;
import dev.gapzero.io.output.TableEncoder;
import dev.gapzero.io.output.TableEncoder.Cells;
import dev.gapzero.io.output.TableEncoder.Column;
import dev.gapzero.io.output.TableEncoder.Content;
import dev.gapzero.io.output.TableFormat;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.sweep.Distribution;
import dev.gapzero.sweep.SweepSummary;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A sweep's summary as CSV. A number that there are too few values for is left empty. */
public final class SummaryCsv {
  private SummaryCsv() {}

  /** A file named {@code -} is the standard output. Any other is replaced. */
  public static void write(SweepSummary summary, Path file, WritableByteChannel standardOutput)
      throws IOException {
    if (FileKinds.isStandardStream(file)) {
      write(summary, standardOutput);
    } else {
      new OutputFile(file, true).writeBytes(out -> write(summary, Channels.newChannel(out)));
    }
  }

  private static void write(SweepSummary summary, WritableByteChannel out) throws IOException {
    List<Column> columns =
        new ArrayList<>(
            List.of(new Column("name", Content.TEXT), new Column("count", Content.WHOLE)));
    Stream.of("mean", "sd", "min", "p05", "p50", "p95", "max")
        .forEach(heading -> columns.add(new Column(heading, Content.NUMBER)));
    TableEncoder encoder = TableFormat.CSV.encoder(columns);
    Cells cells = encoder.newCells(summary.names().size());
    for (String name : summary.names()) {
      cells.text(name);
      cells.whole(summary.of(name).count());
      statistics(summary.of(name)).forEachOrdered(cells::numberIfKnown);
      cells.endRow();
    }
    encoder.writeWhole(cells, out);
  }

  /** The mean, the standard deviation, the least value, three quantiles and the greatest. */
  static DoubleStream statistics(Distribution values) {
    return DoubleStream.concat(
        DoubleStream.of(values.mean(), values.standardDeviation()),
        DoubleStream.of(0, 0.05, 0.5, 0.95, 1).map(values::quantile));
  }
}
