package dev.gapzero.io.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.cli.Cli;
import dev.gapzero.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path folder;

  /** The solutions are the whole diagonal, and (1, -1). */
  @Test
  @Tag("slow")
  void theResidualIsDrawnWithWhatIsProvedAndWhatIsNot() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("line.mod"),
            "var x >= -2, <= 2; var y >= -2, <= 2; s.t. a: (x - y) * (x - 1) = 0; s.t. b: (x - y) *"
                + " (y + 1) = 0;");
    Browser page = Browser.open(report("solve", model, "--all"));
    assertTrue(page.document().contains("1 proved. The list may be incomplete."), page.document());
    assertTrue(page.document().contains("Undecided boxes"));
    assertTrue(page.colouredPixels() > 100_000, "the landscape is missing");
  }

  @Test
  @Tag("slow")
  void namesStayTextInThePageAndInCsv() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("names.mod"),
            "set S := {'<script>document.title=1</script>', '=1+1'}; var x {S}; s.t. e {s in S}:"
                + " exp(x[s]) = 2;");
    Path table = folder.resolve("out.csv");
    String document = Browser.open(report("solve", model, "--out", table)).document();
    assertFalse(document.contains("<script"), document);
    assertTrue(document.contains("&lt;script&gt;document.title=1&lt;/script&gt;"));
    assertTrue(document.contains("<title>names.mod</title>"));
    assertTrue(document.contains("Convergence"));
    assertFalse(Files.readString(table).matches("(?s)(.*[,\n])?\"?=.*"));
  }

  @Test
  void aBareNameThatIsAFormulaStaysTextInCsv() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("one.nl"),
            """
            g3 1 1 0
            1 1 0 0 1
            0 0
            0 0
            0 0 0
            0 0 0 1
            0 0 0 0 0
            1 0
            0 0
            0 0 0 0 0
            C0
            n0
            r
            4 2
            b
            3
            k0
            J0 1
            0 1
            """);
    Files.writeString(folder.resolve("one.col"), "=1+1\n");
    Path table = folder.resolve("out.csv");
    assertTrue(Files.readString(report("solve", model, "--out", table)).contains("<td>=1+1</td>"));
    assertTrue(Files.readAllLines(table).get(0).endsWith(",'=1+1"), Files.readString(table));
  }

  @Test
  @Tag("slow")
  void aLargeSweepGivesASmallPageThatNeedsNoNetwork() throws IOException {
    Path page =
        report(
            "sweep",
            "examples/cournot.mod",
            "--grid",
            "demand=20:100:400",
            "--grid",
            "cost[East]=0:60:400",
            "--out",
            folder.resolve("sweep.csv"));
    assertTrue(Files.size(page) < 300_000, Files.size(page) + " bytes");
    assertFalse(Files.readString(page).matches("(?s).*(src|href)=\"(?!data:).*"));
    Browser shown = Browser.open(page);
    assertTrue(shown.document().contains("160000 of 160000 scenarios solved"));
    assertTrue(shown.colouredPixels() > 100_000, "the heat maps are missing");
  }

  private Path report(Object... command) {
    Path page = folder.resolve("report.html");
    List<Object> arguments = new ArrayList<>(List.of(command));
    arguments.addAll(List.of("--report", page));
    Shell.Ending ending = Cli.run(arguments.toArray());
    assertEquals(0, ending.code(), ending.err());
    return page;
  }
}
