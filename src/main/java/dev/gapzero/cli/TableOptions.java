package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.table.ScenarioTable;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a table of scenarios is to be read. */
final class TableOptions {
  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The workbook's sheet. Default: the one that names the most parameters.")
  private @Nullable String sheet;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The table's decimal mark, . or , where its numbers do not tell.")
  private @Nullable Character decimalMark;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The table's code page, if it is neither Unicode nor Windows-1252.")
  private @Nullable String encoding;

  ScenarioTable.Hints hints(List<String> labels) {
    if (decimalMark != null && decimalMark != '.' && decimalMark != ',') {
      throw new InputException("--decimal takes a point or a comma");
    }
    return new ScenarioTable.Hints(labels, decimalMark, charset(), sheet);
  }

  private @Nullable Charset charset() {
    try {
      return encoding == null ? null : Charset.forName(encoding);
    } catch (IllegalArgumentException unknown) {
      throw new InputException(
          Place.NOWHERE,
          "there is no encoding " + encoding + "; give a name such as windows-1251 or Shift_JIS",
          unknown);
    }
  }
}
