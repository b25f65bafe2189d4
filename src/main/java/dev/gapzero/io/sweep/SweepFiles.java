package dev.gapzero.io.sweep;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.output.OutputFile;
import dev.gapzero.io.output.TableFormat;
import dev.gapzero.io.text.FileKinds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The files that a sweep writes, and whether it may keep or replace what is in them. At least one
 * of the first two is given.
 *
 * @param rows gets a line for each scenario; {@code -} is the standard output
 */
public record SweepFiles(
    @Nullable Path rows,
    @Nullable Path summary,
    @Nullable Path report,
    boolean resume,
    boolean force) {

  /** Refuses, before any work, what would fail later or would lose a file. */
  void check(SweepDefinition sweep) throws IOException {
    List<Path> inputs = sweep.inputs();
    if (rows != null) {
      var unused = format(rows);
      boolean readsRows = !reportsDistributions(sweep.scenarios() instanceof ScenarioChoice.Drawn);
      if (report != null && ((readsRows && FileKinds.isStream(rows)) || isSame(report, rows))) {
        throw refusal(
            rows, Control.REPORT + " is drawn from this, so it must be a file of its own");
      }
      check(rows, Control.OUT, inputs);
    }
    if (summary != null) {
      checkSummary(summary);
      check(summary, Control.SUMMARY, inputs);
    }
  }

  TableFormat format(Path file) throws IOException {
    return resume ? TableFormat.toResume(file) : TableFormat.of(file);
  }

  /** Whether a report shows distributions, and not the rows over their parameters. */
  boolean reportsDistributions(boolean drawn) {
    return drawn || rows == null;
  }

  private void checkSummary(Path file) throws IOException {
    List<Path> others = new ArrayList<>();
    if (rows != null) {
      others.addAll(List.of(rows, CheckpointFiles.beside(rows)));
    }
    if (report != null) {
      others.add(report);
    }
    for (Path other : others) {
      if (isSame(file, other) || isSame(CheckpointFiles.beside(file), other)) {
        throw refusal(file, "the summary needs a file of its own; choose another name");
      }
    }
    if (file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(gz|parquet|xlsx)")) {
      throw refusal(file, "a summary is plain CSV; name a file that ends in .csv");
    }
    boolean begun = !FileKinds.isStream(file) && Files.exists(CheckpointFiles.beside(file));
    if (begun && !resume && !force && !Files.exists(file)) {
      throw refusal(
          file,
          "this summary was begun; add "
              + Control.RESUME
              + " to go on with it, or "
              + Control.FORCE
              + " to start again");
    }
    if (!begun && resume && Files.isRegularFile(file) && Files.size(file) > 0) {
      throw CheckpointFiles.missing(file);
    }
  }

  private void check(Path file, Control option, List<Path> inputs) throws IOException {
    OutputFile.requireFolder(file);
    if (FileKinds.isStandardStream(file) && resume) {
      throw new InputException("standard output cannot be resumed; name a file for " + option);
    }
    if (FileKinds.isStream(file) || !Files.isRegularFile(file)) {
      return;
    }
    for (Path input : inputs) {
      if (isSame(input, file)) {
        throw refusal(file, "the sweep reads this file; choose another name for " + option);
      }
    }
    if (!resume && !force && Files.size(file) > 0) {
      throw refusal(
          file,
          "this file exists; add "
              + Control.RESUME
              + " to go on with it, or "
              + Control.FORCE
              + " to replace it");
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
