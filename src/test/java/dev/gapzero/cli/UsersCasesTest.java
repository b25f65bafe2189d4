package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.io.ModelReader;
import dev.gapzero.io.nl.NlText;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.support.Json;
import dev.gapzero.support.Repository;
import dev.gapzero.support.Shell;
import dev.gapzero.sweep.RowStatus;
import dev.gapzero.sweep.Scenarios;
import dev.gapzero.sweep.Sweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inputs that are easy to misread. The right values are derived in the files' own comments. */
class UsersCasesTest {
  @TempDir Path folder;

  private static Json solve(String name) {
    Shell.Ending ending = Cli.run("solve", Repository.hardCase(name), "--json");
    assertEquals(0, ending.code(), ending.err());
    return Json.parse(ending.out());
  }

  private static Json point(Json result) {
    return result.get("solutions").items().get(0);
  }

  @Test
  void aLocalOptimumIsNotPassedOffAsTheOptimum() {
    Json result = solve("tools/two-wells.mod");
    assertTrue(
        point(result).get("objectives").get("cost").number() < -83
            || result.get("notes").toString().contains("local"),
        result.toString());
  }

  @Test
  void anUnusedVariableStaysAtItsStart() {
    Json values = point(solve("tools/unused-variable.nl")).get("values");
    assertEquals(3, values.get("_svar[1]").number(), 1e-8);
    assertEquals(0, values.get("_svar[2]").number());
  }

  @Test
  void ofTwoObjectivesTheFirstCounts() {
    Json result = solve("two-objectives.mod");
    assertEquals(12, point(result).get("objectives").get("wages").number(), 1e-8);
    assertTrue(result.get("notes").toString().contains("wages"), result.toString());
  }

  @Test
  void aNormalDistributionCanBeTyped() {
    Json values = point(solve("normal-quantile.mod")).get("values");
    assertEquals(1.959963984540054, values.get("z").number(), 1e-7);
  }

  @Test
  void aModelPastTheWorkLimitIsRefusedInASmallHeap() {
    ProcessBuilder command = Shell.gapzero("solve", Repository.hardCase("tools/too-big.mod") + "");
    command.command().add(1, "-Xmx128m");
    Shell.Ending ending = Shell.run(command);
    assertEquals(2, ending.code(), ending.err());
    assertTrue(ending.err().contains("limit"), ending.err());
  }

  /** As Pyomo writes a Var with bounds 0 and 2 that complements x - 5 >= 0. */
  @Test
  void aBoundOutsideItsConditionGetsAHintInTheAnswer() throws IOException {
    String nl =
        NlText.header(1, 1, 0, 1, 1, 0) + NlText.records("C0,n-5,r,5 1 1,b,0 0 2,k0,J0 1,0 1");
    Cli.run(Files.writeString(folder.resolve("stub.nl"), nl), "-AMPL");
    String answer = Files.readString(folder.resolve("stub.sol"));
    assertTrue(answer.contains("box condition") && answer.endsWith("objno 0 201\n"), answer);
  }

  @Test
  void aParametersRestrictionsHoldInJava() {
    Model model =
        ModelReader.defaults().withParameter("p").load("param p >= 0 default 1; var x; c: x = p;");
    Options negative = Options.defaults().withParameter("p", -1);
    assertThrows(InputException.class, () -> Gapzero.solve(model, negative));
    List<RowStatus> statuses = new ArrayList<>();
    Sweep.of(model).run(Scenarios.grid("p", -1, 1, 2), row -> statuses.add(row.status()));
    assertEquals(List.of(RowStatus.INVALID, RowStatus.SOLVED), statuses);
  }
}
