package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.io.sweep.SweepFiles;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the results of a sweep go. */
final class SweepOutputOptions {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where the results go: .csv, .csv.gz, .parquet, or - for standard output.")
  private @Nullable Path out;

  @Option(
      names = "--summary",
      paramLabel = "FILE.csv",
      description = "The mean, spread and quantiles of each column. It makes --out optional.")
  private @Nullable Path summary;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also draw the results on a self-contained page.")
  private @Nullable Path report;

  @Option(names = "--resume", description = "Go on from where this sweep stopped.")
  private boolean resume;

  @Option(names = "--force", description = "Replace the --out and --summary files if they exist.")
  private boolean force;

  SweepFiles files() {
    if (out == null && summary == null) {
      throw new InputException("name a file for the results with --out, --summary or both");
    }
    if (resume && force) {
      throw new InputException("--resume keeps the output and --force replaces it; choose one");
    }
    return new SweepFiles(out, summary, report, resume, force);
  }
}
