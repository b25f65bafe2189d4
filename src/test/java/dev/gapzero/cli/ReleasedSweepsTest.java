package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.support.Shell;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Resumes outputs and checkpoints that earlier releases wrote. A limit on the file's size stopped
 * the unfinished ones in the middle of a line. Never write these files again with a later version.
 */
class ReleasedSweepsTest {
  private static final Path SAVED = Path.of("src/test/resources/dev/gapzero/cli/released-sweeps");

  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plant-grid.csv    | 4096 | 4225 | plant.mod --grid demand=4:12:65 --grid capacity=1:3:65 --columns stock
          plant-done.csv    |    9 |    9 | plant.mod --grid demand=4:12:9 --sensitivity capacity
          duopoly-table.csv |   16 |   48 | duopoly.mod --table markets.csv --method semismooth-newton
          duopoly-done.csv  |   48 |   48 | duopoly.mod --table markets.csv
          consumer-grid.csv |   16 |   16 | consumer.mod --grid income=5:20:16
          """)
  void goesOnAfterTheRowsThatWereKept(String name, int kept, int rows, String arguments)
      throws IOException {
    Path out = Files.write(folder.resolve(name), saved(name));
    List<String> before = Files.readAllLines(out);

    String said = assertResumes(arguments + " --out", out);

    assertTrue(said.contains("resumed after row " + kept + ","), said);
    List<String> after = Files.readAllLines(out);
    assertEquals(rows + 1, after.size());
    assertEquals(before.subList(0, kept + 1), after.subList(0, kept + 1));
    // The whole lines past the last mark were solved again, and must agree with the release's.
    for (int line = kept + 1; line < before.size() - 1; line++) {
      String[] old = before.get(line).split(",", -1);
      String[] now = after.get(line).split(",", -1);
      assertEquals(old.length, now.length);
      assertEquals(
          Double.parseDouble(old[old.length - 1]), Double.parseDouble(now[now.length - 1]), 1e-6);
    }
  }

  /** The checkpoint is at row 16, in the middle of the rows that share a kernel's launches. */
  @Test
  void aSweepForAllSolutionsGoesOn() throws IOException {
    Path out = Files.copy(SAVED.resolve("adoption-all.csv"), folder.resolve("adoption-all.csv"));
    Path whole = folder.resolve("whole.csv");
    String arguments = "adoption.mod --all --grid cost=0.05:0.6:400 --out";

    assertResumes(arguments, out);
    assertEquals(0, Cli.run(command(arguments, whole)).code());

    assertEquals(withoutNumbers(whole), withoutNumbers(out));
  }

  /** Each line's row, cost, status, solution number and verdicts. */
  private static List<String> withoutNumbers(Path results) throws IOException {
    return Files.readAllLines(results).stream()
        .map(line -> line.split(",", -1))
        .map(cells -> String.join(",", cells[0], cells[1], cells[2], cells[4], cells[5], cells[6]))
        .toList();
  }

  @Test
  void aSummaryGoesOn() throws IOException {
    Path summary = folder.resolve("plant-summary.csv");
    Path whole = folder.resolve("whole.csv");
    String arguments =
        "plant.mod --draw demand=uniform(4,12) --samples 3000 --method semismooth-newton"
            + " --columns stock --summary";

    assertResumes(arguments, summary);
    assertEquals(0, Cli.run(command(arguments, whole)).code());

    String[] resumed = Files.readAllLines(summary).get(1).split(",", -1);
    String[] unbroken = Files.readAllLines(whole).get(1).split(",", -1);
    assertEquals("3000", resumed[1]);
    for (int k = 2; k < unbroken.length; k++) {
      assertEquals(Double.parseDouble(unbroken[k]), Double.parseDouble(resumed[k]), 1e-9);
    }
  }

  /** Returns what the command said. */
  private static String assertResumes(String arguments, Path output) throws IOException {
    String checkpoint = output.getFileName() + ".checkpoint";
    Files.copy(SAVED.resolve(checkpoint), output.resolveSibling(checkpoint));
    Shell.Ending ending = Cli.run(command(arguments, output));
    assertEquals(0, ending.code(), ending.err());
    assertTrue(ending.err().contains("resumed after row "), ending.err());
    return ending.err();
  }

  /** The arguments end with the option that takes the output. */
  private static Object[] command(String arguments, Path output) {
    List<Object> command = new ArrayList<>(List.of("sweep", "--resume"));
    for (String word : arguments.split(" ", -1)) {
      command.add(word.matches(".*\\.(mod|csv)") ? SAVED.resolve(word) : word);
    }
    command.add(output);
    return command.toArray();
  }

  private static byte[] saved(String name) throws IOException {
    if (Files.exists(SAVED.resolve(name))) {
      return Files.readAllBytes(SAVED.resolve(name));
    }
    try (InputStream in = new GZIPInputStream(Files.newInputStream(SAVED.resolve(name + ".gz")))) {
      return in.readAllBytes();
    }
  }

  /** The fingerprint is the one that the second release wrote. */
  @Test
  void restrictedEntriesThatACommandReadsKeepTheirFingerprint(@TempDir Path scratch)
      throws IOException {
    Path model =
        Files.writeString(
            scratch.resolve("m.mod"),
            "param c {1..40} > 0, default 2; var x {i in 1..40}; e {i in 1..40}: x[i] = c[i]; let {i in 1..40} x[i] := c[i];");
    Cli.run("sweep", model, "--grid", "c=1:2:2", "--out", scratch.resolve("m.csv"));
    assertEquals(
        "model b3b044f63af49e6c", Files.readAllLines(scratch.resolve("m.csv.checkpoint")).get(1));
  }
}
