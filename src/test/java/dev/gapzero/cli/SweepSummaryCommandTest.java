package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepSummaryCommandTest {
  @TempDir Path folder;
  private Path model;
  private Path summary;

  @BeforeEach
  void writeModel() throws IOException {
    summary = folder.resolve("summary.csv");
    model =
        Files.writeString(
            folder.resolve("monopoly.mod"),
            """
            param a default 10; param c default 2;
            var q >= 0;
            var price = a - q;
            maximize profit: (a - c) * q - q^2;
            """);
  }

  private String[] command(String words) {
    List<String> all = new ArrayList<>(List.of("sweep", model.toString(), "--backend", "java"));
    for (String word : words.split(" ", -1)) {
      all.add(
          word.matches("\\w+\\.(csv|html|mod|parquet)") ? folder.resolve(word).toString() : word);
    }
    return all.toArray(String[]::new);
  }

  private Shell.Ending run(String words) {
    return Cli.run((Object[]) command(words));
  }

  private String succeed(String words) {
    Shell.Ending ending = run(words);
    assertEquals(0, ending.code(), ending.err());
    return ending.err();
  }

  @Test
  void aGridGivesObjectivesAndDefinedVariablesInBothFiles() throws IOException {
    succeed("--grid a=4:12:5 --columns profit,price --out rows.csv --summary summary.csv");
    List<String> rows = Files.readAllLines(folder.resolve("rows.csv"));
    assertEquals("row,status,residual,profit,price", rows.get(0));
    assertEquals(25, Double.parseDouble(rows.get(5).split(",", -1)[3]), 1e-12);
    List<String> lines = Files.readAllLines(summary);
    assertEquals("name,count,mean,sd,min,p05,p50,p95,max", lines.get(0));
    assertTrue(lines.get(1).startsWith("profit,5,"), lines.get(1));
    double[] expected = {5, 5, Math.sqrt(2.5), 3, 3.2, 5, 6.8, 7};
    String[] price = lines.get(2).split(",", -1);
    for (int k = 0; k < expected.length; k++) {
      assertEquals(expected[k], Double.parseDouble(price[k + 1]), 1e-12);
    }
  }

  @Test
  void aReportRanksTheDrivers() throws IOException {
    succeed(
        "--draw c=normal(2,0.2) a=uniform(8,12) --samples 2e3 --summary summary.csv --report page.html");
    String page = Files.readString(folder.resolve("page.html"));
    assertTrue(page.contains("2000 of 2000 scenarios solved") && page.contains("<svg"), page);
    assertTrue(
        page.indexOf("raises it") > 0 && page.indexOf("raises it") < page.indexOf("lowers it"),
        page);
  }

  @Test
  void aKilledSummaryResumesToTheSameBytes() throws IOException, InterruptedException {
    String draws = "--draw a=lognormal(2,0.3) --samples 1500000 --columns profit --summary ";
    Process sweep =
        Shell.gapzero(command(draws + "killed.csv --threads 1"))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      while (sweep.isAlive() && !Files.exists(folder.resolve("killed.csv.checkpoint"))) {
        Thread.sleep(1);
      }
    } finally {
      sweep.destroyForcibly().waitFor();
    }
    assertFalse(Files.exists(folder.resolve("killed.csv")), "it finished before it was killed");
    assertTrue(run(draws + "killed.csv").err().contains("add --resume"));
    assertTrue(
        run(draws + "killed.csv --resume --seed 5").err().contains("the scenarios have changed"));
    assertTrue(succeed(draws + "killed.csv --resume --threads 2").contains("resumed after row"));
    succeed(draws + "summary.csv --threads 3");
    assertEquals(Files.readString(summary), Files.readString(folder.resolve("killed.csv")));
  }

  @Test
  void theOutputThatIsBehindCatchesUp() throws IOException {
    String both =
        "--draw a=uniform(3,9) --samples 20000 --out rows.csv --summary summary.csv --resume";
    succeed(both);
    String rows = Files.readString(folder.resolve("rows.csv"));
    String statistics = Files.readString(summary);
    for (String lost : List.of("rows.csv", "summary.csv")) {
      Files.delete(folder.resolve(lost));
      Files.delete(folder.resolve(lost + ".checkpoint"));
      succeed(both);
      assertEquals(rows, Files.readString(folder.resolve("rows.csv")));
      assertEquals(statistics, Files.readString(summary));
    }
  }

  @Test
  void aDamagedCheckpointIsRefused() throws IOException {
    String words = "--grid a=3:9:5 --summary summary.csv --resume";
    succeed(words);
    Path checkpoint = folder.resolve("summary.csv.checkpoint");
    byte[] sound = Files.readAllBytes(checkpoint);
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 20; trial++) {
      byte[] bytes =
          trial % 2 == 0 ? sound.clone() : Arrays.copyOf(sound, random.nextInt(1, sound.length));
      bytes[random.nextInt(bytes.length)] ^= (byte) random.nextInt(1, 256);
      Files.write(checkpoint, bytes);
      Shell.Ending ending = run(words);
      assertEquals(2, ending.code(), ending.err());
      assertTrue(ending.err().contains("summary.csv.checkpoint"), ending.err());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --draw a=uniform(1,2) --samples 9                                    | --out, --summary or both
          --draw a=uniform(1,2) --summary summary.csv                          | needs --samples
          --draw a=uniform(1,2) --samples 0 --summary summary.csv              | from 1 to
          --draw a=unifrom(1,2) --samples 9 --summary summary.csv              | did you mean uniform
          --draw uniform(1,2) --samples 9 --summary summary.csv                | NAME=LAW
          --draw a=uniform(1,2) a=normal(1,2) --samples 9 --summary summary.csv | swept twice
          --draw a=uniform(1,2) --samples 9 --sampling lhs --out rows.csv      | random or sobol
          --draw a=uniform(1,2) --samples 9 --grid c=1:2:2 --out rows.csv      | either --grid
          --grid a=1:2:2 --samples 9 --out rows.csv                            | go with --draw
          --grid a=1:2:2 --out rows.csv --summary rows.csv                     | a file of its own
          --grid a=1:2:2 --summary monopoly.mod --force                        | reads this file
          --grid a=1:2:2 --summary summary.parquet                             | plain CSV
          """)
  void mistakesAreNamed(String words, String message) {
    Shell.Ending ending = run(words);
    assertEquals(2, ending.code(), ending.err());
    assertTrue(ending.err().contains(message), ending.err());
  }
}
