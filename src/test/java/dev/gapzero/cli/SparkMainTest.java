package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.support.Repository;
import dev.gapzero.sweep.spark.SparkCluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SparkMainTest {
  private static final String MODEL = "benchmarks/models/cournot.mod";

  @TempDir Path folder;

  @Test
  void aClusterGivesTheLocalAnswersThoughItsExecutorIsKilled() throws Exception {
    List<String> sweep =
        List.of(
            MODEL,
            "--grid",
            "demand=2500:7500:50000",
            "--columns",
            "q[1],demand",
            "--backend",
            "java");
    try (SparkCluster cluster = new SparkCluster(folder)) {
      cluster.start();
      Process job =
          cluster.submit("job", with(sweep, "--out", folder.resolve("spark.csv").toString()));
      cluster.await("job", job, () -> cluster.log("job").contains("Finished task"));
      cluster.killExecutor();
      cluster.await("job", job, () -> !job.isAlive());
      assertEquals(0, job.exitValue(), cluster.log("job"));
      assertTrue(cluster.log("job").contains("ExecutorLostFailure"), "no task was lost");
    }
    assertSameAsLocal(sweep);
  }

  @Test
  void aTableInLocalModeKeepsItsLabelsAsTextAndReportsItsBadRows() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("t.csv"), "Row,demand,cost[2]\n=1+1,3000,2\nb,oops,1\nc,4000,9\n");
    List<String> sweep =
        List.of(MODEL, "--table", table.toString(), "--label", "Row", "--backend", "java");
    assertTrue(runLocally(1, sweep).contains("3 lines, 1 without a solution"));
    assertSameAsLocal(sweep);
    assertTrue(runLocally(2, sweep).contains("--force"));
    Files.writeString(table, "Row,demand\ndecimal comma,3000,5\n");
    assertTrue(runLocally(1, with(sweep, "--force")).contains("1 lines, 1 without a solution"));
  }

  @Test
  void eachFilesColumnsAreMatchedByName() throws IOException {
    Path parts = Repository.hardCase("tools/spark-parts.csv");
    runLocally(0, List.of("examples/cournot.mod", "--table", parts.toString()));
    List<String> rows = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder.resolve("spark.csv"))) {
      for (Path part : files.filter(file -> file.toString().endsWith(".csv")).toList()) {
        Files.readAllLines(part).stream().skip(1).forEach(rows::add);
      }
    }
    assertEquals(2, rows.size());
    for (String row : rows) {
      List<Object> cells = cells(row);
      assertArrayEquals(
          new double[] {16.8, 12.8, 6.8},
          cells.stream().skip(cells.size() - 3).mapToDouble(cell -> (Double) cell).toArray(),
          1e-8);
    }
  }

  @Test
  void drawsGiveRowsAndASummaryFromOneSolve() throws IOException {
    Path summary = folder.resolve("summary.csv");
    List<String> sweep =
        List.of(MODEL, "--draw", "demand=normal(5000,100)", "--samples", "300", "--backend=java");
    runLocally(0, with(sweep, "--summary", summary.toString(), "--report", summary + ".html"));
    assertTrue(Files.readString(Path.of(summary + ".html")).contains("<svg"));
    assertSameAsLocal(sweep);
    assertTrue(Files.readAllLines(summary).get(1).startsWith("q[1],300,"));
  }

  /** The job takes over the session that is running, and stops it. */
  private String runLocally(int expectedCode, List<String> sweep) {
    SparkCluster.localSession(folder);
    StringWriter messages = new StringWriter();
    PrintWriter writer = new PrintWriter(messages, true);
    List<String> args = with(sweep, "--out", folder.resolve("spark.csv").toString());
    int code =
        SparkMain.run(
            new Terminal(writer, writer, false, () -> false), args.toArray(String[]::new));
    assertEquals(expectedCode, code, messages.toString());
    return messages.toString();
  }

  private static List<String> with(List<String> first, String... more) {
    return Stream.concat(first.stream(), Stream.of(more)).toList();
  }

  private void assertSameAsLocal(List<String> sweep) throws IOException {
    Path local = folder.resolve("local.csv");
    Cli.run(
        with(with(List.of("sweep"), sweep.toArray(String[]::new)), "--out", local.toString())
            .toArray());
    List<String> expected = Files.readAllLines(local);
    List<String> lines = new ArrayList<>(expected.subList(0, 1));
    try (Stream<Path> files = Files.list(folder.resolve("spark.csv"))) {
      for (Path part :
          files
              .filter(file -> file.getFileName().toString().startsWith("part-"))
              .sorted()
              .toList()) {
        List<String> own = Files.readAllLines(part);
        assertEquals(expected.get(0), own.get(0));
        lines.addAll(own.subList(1, own.size()));
      }
    }
    assertEquals(expected.size(), lines.size());
    for (int k = 1; k < lines.size(); k++) {
      assertEquals(cells(expected.get(k)), cells(lines.get(k)));
    }
  }

  /** Spark spells numbers in its own way. */
  private static List<Object> cells(String line) {
    return Stream.of(line.split(",", -1))
        .<Object>map(
            cell ->
                !cell.isEmpty() && Character.isDigit(cell.charAt(0)) ? Double.valueOf(cell) : cell)
        .toList();
  }
}
