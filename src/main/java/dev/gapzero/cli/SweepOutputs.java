package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.table.SummaryCheckpoint;
import dev.gapzero.io.table.TableFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that a sweep writes, and whether it may keep or replace what is in them. */
final class SweepOutputs {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Where the results go: .csv, .csv.gz, .parquet, or - for standard output.")
  @Nullable Path out;

  @Option(
      names = "--summary",
      paramLabel = "FILE.csv",
      description = "The mean, spread and quantiles of each column. It makes --out optional.")
  @Nullable Path summary;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also draw the results on a self-contained page.")
  @Nullable Path report;

  @Option(names = "--resume", description = "Go on from where this sweep stopped.")
  boolean resume;

  @Option(names = "--force", description = "Replace the --out and --summary files if they exist.")
  boolean force;

  private TableFormat format = TableFormat.CSV;

  /** Whether what is written there cannot be read back. */
  static boolean isStream(Path path) {
    return TableFormat.isStandardStream(path) || (Files.exists(path) && !Files.isRegularFile(path));
  }

  /** That of the file of rows, once {@link #check} has passed. */
  TableFormat format() {
    return format;
  }

  /**
   * Refuses, before any work, what would fail later or would lose a file.
   *
   * @param reportReadsRows whether the page is drawn from the file of rows
   */
  void check(List<Path> inputs, boolean reportReadsRows) throws IOException {
    if (out == null && summary == null) {
      throw new InputException("name a file for the results with --out, --summary or both");
    }
    if (resume && force) {
      throw new InputException("--resume keeps the output and --force replaces it; choose one");
    }
    if (out != null) {
      format = resume ? TableFormat.toResume(out) : TableFormat.of(out);
      if (report != null && ((reportReadsRows && isStream(out)) || isSame(report, out))) {
        throw refusal(out, "--report is drawn from this, so it must be a file of its own");
      }
      check(out, "--out", inputs);
    }
    if (summary != null) {
      checkSummary(summary);
      check(summary, "--summary", inputs);
    }
  }

  private void checkSummary(Path file) throws IOException {
    List<Path> others = new ArrayList<>();
    if (out != null) {
      others.addAll(List.of(out, SummaryCheckpoint.beside(out)));
    }
    if (report != null) {
      others.add(report);
    }
    for (Path other : others) {
      if (isSame(file, other) || isSame(SummaryCheckpoint.beside(file), other)) {
        throw refusal(file, "the summary needs a file of its own; choose another name");
      }
    }
    if (file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(gz|parquet|xlsx)")) {
      throw refusal(file, "a summary is plain CSV; name a file that ends in .csv");
    }
    boolean begun = !isStream(file) && Files.exists(SummaryCheckpoint.beside(file));
    if (begun && !resume && !force && !Files.exists(file)) {
      throw refusal(
          file, "this summary was begun; add --resume to go on with it, or --force to start again");
    }
    if (!begun && resume && Files.isRegularFile(file) && Files.size(file) > 0) {
      throw refusal(
          file,
          "cannot resume, as "
              + SummaryCheckpoint.beside(file)
              + " is missing; use --force to start again");
    }
  }

  private void check(Path file, String option, List<Path> inputs) throws IOException {
    var unused = new OutputFile(file, true);
    if (TableFormat.isStandardStream(file) && resume) {
      throw new InputException("standard output cannot be resumed; name a file for " + option);
    }
    if (isStream(file) || !Files.isRegularFile(file)) {
      return;
    }
    for (Path input : inputs) {
      if (isSame(input, file)) {
        throw refusal(file, "the sweep reads this file; choose another name for " + option);
      }
    }
    if (!resume && !force && Files.size(file) > 0) {
      throw refusal(
          file, "this file exists; add --resume to go on with it, or --force to replace it");
    }
  }

  private static boolean isSame(Path a, Path b) throws IOException {
    return (Files.exists(a) && Files.exists(b))
        ? Files.isSameFile(a, b)
        : a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
  }

  private static InputException refusal(Path file, String reason) {
    return new InputException(Place.of(file.toString()), reason);
  }
}
