package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.io.nl.NlText;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AmplProtocolTest {
  @TempDir Path folder;
  private final StringWriter printed = new StringWriter();
  private final Terminal terminal =
      new Terminal(new PrintWriter(printed), new PrintWriter(printed), false, () -> false);

  /** The lines of the .sol file. */
  private List<String> solve(String nl, String variable, String... options) throws IOException {
    Files.writeString(folder.resolve("stub.nl"), nl);
    List<String> args = new ArrayList<>(List.of(folder.resolve("stub").toString(), "-AMPL"));
    args.addAll(List.of(options));
    Map<String, String> environment = Map.of("gapzero_options", variable);
    assertEquals(0, AmplProtocol.run(terminal, environment, args.toArray(String[]::new)));
    return Files.readAllLines(folder.resolve("stub.sol"));
  }

  private static int code(List<String> sol) {
    return Integer.parseInt(sol.get(sol.size() - 1).replace("objno 0 ", ""));
  }

  @Test
  void theAnswerHoldsEveryVariableInTheFilesOrder() throws IOException {
    List<String> sol = solve(NlText.WITH_ADDED_VARIABLE, "");
    assertTrue(sol.get(0).endsWith("Solution found."));
    assertEquals(
        List.of("", "Options", "3", "1", "1", "0", "2", "0", "2", "2", "5.0", "3.0", "objno 0 0"),
        sol.subList(2, sol.size()));
  }

  @Test
  void limitsGivePathsCodesAndArgumentsBeatTheVariable() throws IOException {
    assertEquals(400, code(solve(NlText.PLAIN, "major_iteration_limit 0")));
    assertEquals(401, code(solve(NlText.PLAIN, "CUM_ITE_LIM = 0")));
    assertEquals(401, code(solve(NlText.PLAIN, "", "max_evals=1")));
    assertEquals(402, code(solve(NlText.PLAIN, "", "time_limit=0")));
    assertEquals(0, code(solve(NlText.PLAIN, "time_limit=0", "time_limit", "60")));
  }

  @Test
  void failuresAreNeverCalledSolved() throws IOException {
    String unsolvable = NlText.PLAIN.replace("o0\no5\nv0\nn2\nn-3", "o1\nn-3\no2\nn2\nv0");
    assertTrue(code(solve(unsolvable, "max_evals=20000")) >= 200);
    List<String> notSquare = solve(NlText.PLAIN.replace("4 1\n", "2 1\n"), "output=no");
    assertEquals(500, code(notSquare));
    assertTrue(
        notSquare.get(0).contains("not square") && printed.toString().contains("not square"));
  }

  @Test
  void aStationaryPointThatIsNoOptimumIsNotCalledSolved() throws IOException {
    String header = NlText.header(1, 0, 0, 0, 0, 0).replace("\n1 0 0 0 0\n", "\n1 0 1 0 0\n");
    assertEquals(0, code(solve(header + NlText.records("O0 0,o5,v0,n2,b,0 -1 1"), "")));
    List<String> sol = solve(header + NlText.records("O0 1,o5,v0,n2,b,0 -1 1"), "");
    boolean atTheMinimum = Double.parseDouble(sol.get(sol.size() - 2)) == 0;
    assertEquals(atTheMinimum ? 520 : 0, code(sol));
  }

  @Test
  void pathsOtherOptionsArePassedOverWithANote() throws IOException {
    String variable = "version crash_method=none logfile=\"my log\" nms no con_tol=1e-10";
    assertEquals(0, code(solve(NlText.PLAIN, variable, "logfile=my log")));
    assertTrue(printed.toString().contains("passed over: version, crash_method, logfile, nms"));
  }

  @Test
  void pathsOptionsOfEveryFamilyAreKnown() throws IOException {
    String variable = "interrupt_limit=5 proximal_initial=0.1 presolve_tighten=no res_lim=0";
    assertEquals(0, code(solve(NlText.PLAIN, variable)));
    assertTrue(printed.toString().contains("interrupt_limit, proximal_initial, presolve_tighten"));
  }

  @Test
  void pathsVariableCountsUnderPathsNameOnly() throws IOException {
    Files.writeString(folder.resolve("stub.nl"), NlText.PLAIN);
    for (String name : List.of("pathampl", "gapzero")) {
      Map<String, String> environment =
          Map.of("GAPZERO_CALLED_AS", name, "path_options", "time_limit=0");
      AmplProtocol.run(terminal, environment, folder.resolve("stub").toString(), "-AMPL");
      int code = code(Files.readAllLines(folder.resolve("stub.sol")));
      assertEquals(name.equals("pathampl") ? 402 : 0, code);
    }
  }

  /** On 1 <= x and x <= 3: minimise x^2, whose dual is 2, or maximise 5x, whose dual is 5. */
  @Test
  void objnoChoosesTheObjectiveWhoseDualsAreWritten() throws IOException {
    String nl =
        NlText.header(1, 2, 0, 0, 2, 0).replaceFirst("\n1 2 0 ", "\n1 2 2 ")
            + NlText.records(
                "C0,n0,C1,n0,O0 0,o5,v0,n2,O1 1,o2,n5,v0,r,2 1,1 3,b,3,k0,J0 1,0 1,J1 1,0 1");
    assertEnding(solve(nl, ""), "objno 0 0", 2, 0, 1);
    assertEnding(solve(nl, "objno=2"), "objno 1 0", 0, 5, 3);
    assertThrows(InputException.class, () -> solve(nl, "objno=3"));
  }

  private static void assertEnding(List<String> sol, String last, double... numbers) {
    assertEquals(last, sol.get(sol.size() - 1), sol.toString());
    for (int k = 0; k < numbers.length; k++) {
      assertEquals(
          numbers[k], Double.parseDouble(sol.get(sol.size() - 1 - numbers.length + k)), 1e-8);
    }
  }

  @Test
  void outputCanBeTurnedOff() throws IOException {
    assertEquals(0, code(solve(NlText.PLAIN, "output=no lemke_start=first")));
    assertEquals("", printed.toString());
  }

  @Test
  void aBadOptionIsRefusedAndLeavesNoAnswer() {
    for (Map.Entry<String, String> bad :
        Map.of(
                "treads=2",
                "did you mean threads?",
                "tol=fine",
                "a number",
                "seed",
                "a whole number")
            .entrySet()) {
      String message =
          assertThrows(InputException.class, () -> solve(NlText.PLAIN, bad.getKey())).getMessage();
      assertTrue(message.contains(bad.getValue()), message);
    }
    assertFalse(Files.exists(folder.resolve("stub.sol")));
  }

  @Test
  void theOptionsAreListed() {
    assertTrue(AmplProtocol.isRequested("-="));
    AmplProtocol.run(terminal, Map.of(), "-=");
    assertTrue(printed.toString().contains("convergence_tolerance"));
  }
}
