package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.support.Json;
import dev.gapzero.support.Repository;
import dev.gapzero.support.Shell;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
  private static final String COURNOT = "examples/cournot.mod";

  @TempDir Path folder;

  /**
   * With all three in the market, each output is (demand - Q - cost) / 2 and 5Q = 3 demand - 58.
   */
  @Test
  void aLimitThatEndsTheReadingStillGivesJson(@TempDir Path own) throws IOException {
    String text = "var x {1..2000}; c {i in 1..2000}: sum {j in 1..2000} sin(i * x[j]) = 1;";
    Path model = Files.writeString(own.resolve("large.mod"), text);
    var ending = Cli.run("solve", model, "--json", "--time-limit", "0.01");
    assertEquals(1, ending.code(), ending.err());
    assertEquals("limit", Json.parse(ending.out()).get("status").text());
  }

  @Test
  void objectivesAndDefinedVariablesAreInEveryOutput(@TempDir Path own) throws IOException {
    Path model = Repository.hardCase("results-wanted.mod");
    Json point =
        Json.parse(Cli.run("solve", model, "--json").out()).get("solutions").items().get(0);
    assertEquals(List.of("sold"), List.copyOf(point.get("values").members().keySet()));
    assertEquals(16, point.get("objectives").get("profit").number(), 1e-9);
    assertEquals(6, point.get("defined").get("price").number(), 1e-9);
    assertTrue(point.get("error").number() <= 1e-8);
    Path page = own.resolve("page.html");
    String text = Cli.run("solve", model, "--report", page).out();
    assertTrue(text.matches("(?s).*\\nprice +6\\nprofit +16\\n.*"), text);
    assertTrue(Files.readString(page).matches("(?s).*<td>profit</td>\\s*<td>16</td>.*"));
  }

  @Test
  void jsonHoldsTheSolutionAndItsDerivatives() {
    Shell.Ending ending =
        Cli.run("solve", COURNOT, "--json", "--set", "demand=86", "--sensitivity", "demand");
    assertEquals(new Shell.Ending(0, ending.out(), ""), ending);
    Json result = Json.parse(ending.out());
    assertEquals("1", result.get("format").text());
    assertEquals("solved", result.get("status").text());
    assertFalse(result.get("complete").isTrue());
    Json solution = result.get("solutions").items().get(0);
    assertEquals(18, solution.get("values").get("output[North]").number(), 1e-9);
    assertEquals(
        0.2, solution.get("sensitivities").get("demand").get("output[East]").number(), 1e-12);
    assertFalse(solution.get("proved").isTrue());
  }

  @Test
  void theStartChoosesAmongSolutionsAndTheTraceKeepsOutOfTheResult() {
    Shell.Ending ending =
        Cli.run(
            "solve",
            "examples/adoption.mod",
            "--json",
            "--trace",
            "--start",
            "north=0.2",
            "--start",
            "south=0.2");
    Json values = Json.parse(ending.out()).get("solutions").items().get(0).get("values");
    assertEquals(0.5 - Math.sqrt(0.1), values.get("north").number(), 1e-8); // 2s(1 - s) = 0.3
    assertTrue(ending.err().contains("newton"), ending.err());
  }

  @Test
  void aFailureNamesItsWorstRowAndWhatToTry() throws IOException {
    Path model = write("var x; var y; s.t. fine: y = 1; s.t. hopeless: x^2 + 1 = 0;");
    Shell.Ending text = Cli.run("solve", model, "--max-evals", 200);
    assertEquals(1, text.code());
    assertTrue(text.out().matches("(?s).*Worst rows.*hopeless.*Try .*--max-evals.*"), text.out());
    Json result = Json.parse(Cli.run("solve", model, "--max-evals", 200, "--json").out());
    assertEquals("limit", result.get("status").text());
    assertEquals(List.of(), result.get("solutions").items());
    assertTrue(result.get("best").get("worst_rows").get("hopeless").number() >= 1);
  }

  @Test
  void jsonStaysValidWhereANumberIsNotFinite() throws IOException {
    Path model = write("var x >= -2, <= -1; s.t. nowhere: -2 <= x <= -1 complements log(x);");
    Shell.Ending ending = Cli.run("solve", model, "--max-evals", 50, "--json");
    assertEquals(1, ending.code());
    assertFalse(Double.isFinite(Json.parse(ending.out()).get("best").get("residual").number()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          slove examples/cournot.mod                        | did you mean solve
          solve                                             | MODEL
          solve missing.mod                                 | missing.mod
          solve examples                                    | examples
          solve examples/cournot.mod --metod direct         | did you mean --method
          solve examples/cournot.mod --method dirct         | did you mean direct
          solve examples/cournot.mod --backend opncl        | did you mean opencl
          solve examples/cournot.mod --set demnad=3         | did you mean demand
          solve examples/cournot.mod --set demand           | NAME=VALUE
          solve examples/cournot.mod --set demand=much      | much
          solve examples/cournot.mod --start outptu=1       | did you mean output
          solve examples/cournot.mod --start output=NaN     | finite
          solve examples/cournot.mod -o efort=2             | did you mean effort
          solve examples/cournot.mod --tol 0                | positive
          solve examples/cournot.mod --threads 0            | threads
          solve examples/cournot.mod --time-limit -1        | --time-limit
          solve examples/cournot.mod --out no/such/file.csv | folder does not exist
          solve examples/adoption.mod --method lemke        | methods that can take it: auto
          bench kernel examples/cournot.mod --merit gapp    | did you mean gap
          methods evolushion                                | did you mean evolution
          """)
  void aMistakeGetsItsRemedyAndNoStackTrace(String command, String remedy) {
    Shell.Ending ending = Cli.run((Object[]) command.split(" "));
    assertEquals(new Shell.Ending(2, "", ending.err()), ending);
    assertTrue(ending.err().contains(remedy), ending.err());
    assertFalse(ending.err().contains("Exception"), ending.err());
  }

  @Test
  void aFileIsReplacedOnlyOnRequest() throws IOException {
    Path out = Files.writeString(folder.resolve("out.csv"), "precious");
    assertEquals(2, Cli.run("solve", COURNOT, "--out", out).code());
    assertEquals(2, Cli.run("solve", COURNOT, "--report", out).code());
    assertEquals("precious", Files.readString(out));
    assertEquals(0, Cli.run("solve", COURNOT, "--out", out, "--force").code());
    List<String> lines = Files.readAllLines(out);
    assertTrue(lines.get(0).endsWith(",output[North],output[South],output[East]"), lines.get(0));
    assertEquals(10.8, Double.parseDouble(lines.get(1).replaceAll(".*,", "")), 1e-9);
  }

  @Test
  void checkNamesTroubleAtTheStartAndSolvesNothing() throws IOException {
    Shell.Ending ending =
        Cli.run("check", write("var p >= 0; s.t. m: p >= 0 complements 1 >= 2/p;"));
    assertEquals(0, ending.code());
    assertTrue(ending.out().contains("m is undefined or infinite"), ending.out());
    assertFalse(ending.out().contains("Solved"));
  }

  @Test
  void benchKernelReportsWhatItRanOn() {
    Json result =
        Json.parse(
            Cli.run(
                    "bench",
                    "kernel",
                    COURNOT,
                    "--json",
                    "--backend",
                    "java",
                    "--threads",
                    1,
                    "--time-limit",
                    0.2)
                .out());
    assertEquals("java", result.get("backend").text());
    assertEquals(1, result.get("threads").number());
    assertTrue(result.get("points_per_second").number() > 0);
    assertTrue(result.get("device").text().contains("CPU"));
  }

  @Test
  void aForeignLocaleChangesNoByte() {
    ProcessBuilder turkish = Shell.gapzero("check", "examples/walras.mod");
    turkish.command().addAll(1, List.of("-Duser.language=tr", "-Duser.country=TR"));
    assertEquals(Cli.run("check", "examples/walras.mod").out(), Shell.run(turkish).out());
  }

  /** The model has a solution near each of 10^12 points, so the search cannot end by itself. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  @Tag("slow")
  void aSignalReturnsWhatWasFound() throws IOException, InterruptedException {
    Path model =
        write("var x {1..6} >= 0, <= 314; s.t. e {i in 1..6}: sin(x[i]) = x[i mod 6 + 1] / 999;");
    Path out = folder.resolve("out.json");
    Process process =
        Shell.gapzero("solve", model.toString(), "--all", "--json", "--trace")
            .redirectOutput(out.toFile())
            .start();
    try (BufferedReader trace = process.errorReader()) {
      assertTrue(trace.lines().anyMatch(line -> line.contains("solution")));
      process.toHandle().destroy();
      trace.transferTo(Writer.nullWriter());
      assertTrue(process.waitFor(1, TimeUnit.MINUTES));
    } finally {
      process.destroyForcibly();
    }
    Json result = Json.read(out);
    assertEquals(0, process.exitValue());
    assertFalse(result.get("solutions").items().isEmpty());
    assertFalse(result.get("complete").isTrue());
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("model.mod"), text);
  }

  @Test
  void aProofForAGameWithSharedConstraintsClaimsOnlyVariationalEquilibria() {
    String shared = Cli.run("solve", "examples/shared-constraint.mod", "--all").out();
    assertTrue(shared.contains("there are no other variational equilibria."), shared);
    String separate = Cli.run("solve", "examples/cournot.mod", "--all").out();
    assertTrue(separate.contains("there are no others."), separate);
  }
}
