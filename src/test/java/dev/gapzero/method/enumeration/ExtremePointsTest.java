package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.io.nfg.NfgModel;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The exact description of the solutions of affine models and two-player games. */
class ExtremePointsTest {
  private static final int GAMES = 500;

  /** An extreme equilibrium: each player's probabilities, as fractions with blanks between. */
  private record Equilibrium(String first, String second) {}

  @Test
  @Tag("slow")
  void smallGamesHaveTheExtremeEquilibriaThatLrsnashFinds(@TempDir Path folder)
      throws IOException, InterruptedException {
    Needs.program("lrsnash");
    SplittableRandom random = new SplittableRandom(1);
    int degenerate = 0;
    for (int game = 0; game < GAMES; game++) {
      int[][][] payoffs = new int[2][random.nextInt(2, 6)][];
      int columns = random.nextInt(2, 6);
      int values = game % 10 == 0 ? 100 : random.nextInt(2, 5);
      for (int[][] matrix : payoffs) {
        Arrays.setAll(matrix, i -> random.ints(columns, 0, values).toArray());
      }
      Set<Equilibrium> expected = byLrsnash(payoffs, folder.resolve("game"));
      Result result = ExpectedSolutions.all(NfgModel.parse("game.nfg", nfg(payoffs)));
      List<Equilibrium> listed = new ArrayList<>();
      for (Point point : result.solutions()) {
        List<String> p = List.copyOf(point.fractions().values());
        listed.add(
            new Equilibrium(
                String.join(" ", p.subList(0, p.size() - columns)),
                String.join(" ", p.subList(p.size() - columns, p.size()))));
      }
      assertEquals(expected, Set.copyOf(listed), "game " + game);
      assertTrue(result.exhaustive() && listed.size() == expected.size(), "game " + game);
      List<Set<Equilibrium>> sets =
          result.sets().stream()
              .map(set -> set.stream().map(listed::get).collect(Collectors.toSet()))
              .toList();
      assertEquals(maximalBicliques(expected), Set.copyOf(sets), "game " + game);
      assertEquals(Set.copyOf(sets).size(), sets.size());
      degenerate += result.complete() ? 0 : 1;
    }
    assertTrue(degenerate > GAMES / 2, degenerate + " had a continuum");
  }

  private static String nfg(int[][][] payoffs) {
    StringBuilder text = new StringBuilder("NFG 1 R \"\" {\"A\" \"B\"} {");
    text.append(payoffs[0].length).append(' ').append(payoffs[0][0].length).append('}');
    for (int j = 0; j < payoffs[0][0].length; j++) {
      for (int i = 0; i < payoffs[0].length; i++) {
        text.append(' ').append(payoffs[0][i][j]).append(' ').append(payoffs[1][i][j]);
      }
    }
    return text.toString();
  }

  /** Its output lists strategies of player 2, and then the one of player 1 that they go with. */
  private static Set<Equilibrium> byLrsnash(int[][][] payoffs, Path file)
      throws IOException, InterruptedException {
    String matrices = Arrays.deepToString(payoffs).replace("], ", "\n").replaceAll("[\\[\\],]", "");
    Files.writeString(
        file, payoffs[0].length + " " + payoffs[0][0].length + "\n" + matrices + "\n");
    Process process =
        new ProcessBuilder("lrsnash", file.toString()).redirectErrorStream(true).start();
    Set<Equilibrium> equilibria = new HashSet<>();
    List<String> seconds = new ArrayList<>();
    for (String line : process.inputReader().lines().toList()) {
      List<String> words = List.of(line.strip().split("\\s+"));
      String mix = words.size() < 3 ? "" : String.join(" ", words.subList(1, words.size() - 1));
      if (words.get(0).equals("2")) {
        seconds.add(mix);
      } else if (words.get(0).equals("1")) {
        seconds.forEach(second -> equilibria.add(new Equilibrium(mix, second)));
        seconds.clear();
      }
    }
    assertEquals(0, process.waitFor());
    return equilibria;
  }

  /** The maximal convex sets of a game (Jansen, 1981). The second sides are closed under ∩. */
  private static Set<Set<Equilibrium>> maximalBicliques(Set<Equilibrium> edges) {
    Collection<Set<String>> partners =
        edges.stream()
            .collect(
                Collectors.groupingBy(
                    Equilibrium::first,
                    Collectors.mapping(Equilibrium::second, Collectors.toSet())))
            .values();
    Set<Set<String>> sides = new HashSet<>();
    for (Set<String> own : partners) {
      for (Set<String> known : List.copyOf(sides)) {
        sides.add(known.stream().filter(own::contains).collect(Collectors.toSet()));
      }
      sides.add(own);
    }
    return sides.stream()
        .filter(side -> !side.isEmpty())
        .map(
            side ->
                edges.stream()
                    .filter(edge -> side.contains(edge.second))
                    .filter(
                        edge ->
                            side.stream()
                                .allMatch(s -> edges.contains(new Equilibrium(edge.first, s))))
                    .collect(Collectors.toSet()))
        .collect(Collectors.toSet());
  }

  /** In the last two, multipliers that are not unique must not split a set or add to its points. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          var x >= 0, <= 1; var y >= 0, <= 1; map f on x: y; map g on y: x - 1/3;         | 0 1, 1/3 0, 1 0 | [[0], [1, 2]]
          var x >= 0; var y >= 0; maximize f: 0.1*x + 0.3*y; c: x + 3*y <= 0.7;           | 0 7/30, 7/10 0  | [[0, 1]]
          var x >= 0, <= 1; var y >= 0, <= 1; minimize f: abs(x - y);                     | 0 0, 1 1        | [[0, 1]]
          var x >= 0; var y >= 0; maximize f: x + y; a: x + y <= 1; b: 2*x + 2*y <= 2;    | 0 1, 1 0        | [[0, 1]]
          var x; var y >= 0, <= 2; map f on x: y - 1; map g on y: 0; a: x <= 0; b: x >= 0; | 0 0, 0 2        | [[0, 1]]
          """)
  void anAffineModelGivesItsMaximalConvexSets(String model, String points, String sets) {
    Result result = ExpectedSolutions.all(model);
    assertEquals(
        points,
        result.solutions().stream()
            .map(p -> String.join(" ", p.fractions().values()))
            .collect(Collectors.joining(", ")));
    assertEquals(sets, result.sets().toString());
    assertTrue(result.exhaustive() && !result.complete() && !result.undecided().isEmpty());
  }

  /** The cheapest assignments keep to blocks of 2, 3 and 2, and to the diagonal elsewhere. */
  @Test
  void aLargeMonotoneModelNeedsLittleBranching() {
    Result result =
        ExpectedSolutions.all(
            """
            param block {i in 1..9} := if i <= 2 then 0 else if i <= 5 then -1 else if i <= 7 then -2 else i;
            var x {1..9, 1..9} >= 0;
            minimize cost: sum {i in 1..9, j in 1..9} (0.1*i + 0.7*j + (if block[i] != block[j] then 0.3))*x[i,j];
            row {i in 1..9}: sum {j in 1..9} x[i,j] = 1;
            column {j in 1..9}: sum {i in 1..9} x[i,j] = 1;
            """);
    assertTrue(result.exhaustive() && result.sets().size() == 1);
    assertEquals(2 * 6 * 2, result.solutions().size());
  }

  @Test
  void aRayOrALineIsCoveredButNotDescribed() {
    for (String model :
        List.of(
            "var x >= 1; var y >= 0; map f on x: x - y; map g on y: y - x;",
            "var x; var y; map f on x: x - y; map g on y: y - x;")) {
      Result result = ExpectedSolutions.all(model);
      assertFalse(result.exhaustive() || result.complete() || result.solution().proved());
      assertTrue(ExpectedSolutions.covers(result, 1e30, 1e30));
    }
  }

  @Test
  void aSolutionThatAnotherProgramRoundedAwayIsNotRefuted() {
    String model = "var x >= 0, <= 0.3; c: x = " + (0.1 + 0.2) + ";";
    assertTrue(ExpectedSolutions.covers(ExpectedSolutions.all(model), 0.3));
    assertEquals(
        Status.NO_SOLUTION,
        ExpectedSolutions.all("var x >= 0, <= 0.3; c: x = 0.300000000000001;").status());
  }

  @Test
  void aLimitLeavesTheWholeSetUndecided() {
    String model = "var x {1..14} >= -1, <= 1; map f {i in 1..14} on x[i]: -x[i];";
    Result result =
        Gapzero.solve(ModelReader.parse(model), ExpectedSolutions.ALL.withMaxEvaluations(300));
    assertFalse(result.exhaustive() || result.solutions().isEmpty());
    assertTrue(ExpectedSolutions.covers(result, new double[14]));
  }
}
