package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.gapzero.support.Installed;
import dev.gapzero.support.Json;
import dev.gapzero.support.Repository;
import dev.gapzero.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference cases that are sweeps, in mol/l and in dollars, row by row. */
class SweepCasesTest {
  @ParameterizedTest
  @ValueSource(strings = {"java", "native", "opencl"})
  void everyRowHasTheReferenceValues(String backend) {
    Path cases = Repository.CASES;
    List<String> names =
        Json.read(cases.resolve("expected.json")).members().entrySet().stream()
            .filter(entry -> entry.getValue().has("sweep"))
            .map(entry -> entry.getKey())
            .toList();
    assertFalse(names.isEmpty());
    for (String name : names) {
      Json expected = Json.read(cases.resolve("expected.json")).get(name);
      Shell.Ending ending =
          Cli.run(
              "sweep",
              cases.resolve(name + ".mod"),
              "--grid",
              expected.get("sweep").text(),
              "--backend",
              Installed.backend(backend),
              "--out",
              "-");
      assertEquals(0, ending.code(), ending.err());
      List<List<String>> lines = ending.out().lines().map(l -> List.of(l.split(",", -1))).toList();
      List<Json> rows = expected.get("rows").items();
      assertEquals(rows.size() + 1, lines.size());
      for (int row = 0; row < rows.size(); row++) {
        List<String> line = lines.get(row + 1);
        rows.get(row)
            .members()
            .forEach(
                (variable, value) ->
                    assertEquals(
                        value.number(),
                        Double.parseDouble(line.get(lines.get(0).indexOf(variable))),
                        1e-8 * Math.abs(value.number()),
                        name + " " + line));
      }
    }
  }
}
