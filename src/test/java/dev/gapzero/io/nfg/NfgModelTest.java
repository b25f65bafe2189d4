package dev.gapzero.io.nfg;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NfgModelTest {
  private static final String OUTCOMES =
      """
      NFG 1 R "An \\"inspection\\"" { "Firm" "Tax office" }
      { { "pay" "cheat" } { "audit, twice" "" } } "a comment"
      { { "caught" -3, 1/2 } { "" 1.5e0, -1 } { "wasted" 0 -0.25 } }
      3 1 0 2
      """;

  private static Result all(String text) {
    return Gapzero.solve(NfgModel.parse("game.nfg", text), Options.defaults().withAll(true));
  }

  /** The firm is indifferent if -3q + 1.5(1 - q) = 0, the office if -p/4 + (1 - p)/2 = p - 1. */
  @Test
  void bothFormsGiveTheSameGame() {
    Result labelled = all(OUTCOMES);
    assertEquals(
        List.of("p[Firm,pay]", "p[Firm,cheat]", "p[Tax office,'audit, twice']", "p[Tax office,2]"),
        List.copyOf(labelled.solution().values().keySet()));
    Result numbered = all("NFG 1 D \"\" {\"\" \"\"} {2 2} 0 -1/4 -3 .5 0 0 3/2 -1");
    assertEquals(6 / 7.0, numbered.solution().value("p[1,1]"));
    for (Result result : List.of(labelled, numbered)) {
      assertTrue(result.complete());
      assertEquals(
          List.of("6/7", "1/7", "1/3", "2/3"), List.copyOf(result.solution().fractions().values()));
    }
  }

  @Test
  void longPayoffsStayExact() {
    Result result = all("NFG 1 R \"\" {\"A\" \"B\"} {2 1} 1.00000000000000000000001 0 1 0");
    assertTrue(result.complete());
    assertEquals(1, result.solution().value("p[A,1]"));
  }

  /** Each wants to match the next, but the last to differ from the first: all must mix evenly. */
  @Test
  void aGameMayHaveMorePlayers() {
    StringBuilder text = new StringBuilder("NFG 1 R \"\" {\"A\" \"B\" \"C\"} {2 2 2}");
    for (int profile = 0; profile < 8; profile++) {
      int[] s = {profile & 1, profile >> 1 & 1, profile >> 2};
      text.append(" " + (1 - (s[0] ^ s[1])) + " " + (1 - (s[1] ^ s[2])) + " " + (s[2] ^ s[0]));
    }
    Result result = all(text.toString());
    assertTrue(result.complete() && result.solutions().size() == 1);
    result.solution().values().values().forEach(p -> assertEquals(0.5, p, 1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          EFG 2 R "" {"A"}                        | 1:1: this is a game in extensive form
          NFG 1 R "" {"A" "B"} {2 2} 1 2 3 4 5 6  | ends after 3 of 4
          NFG 1 R "" {"A"} {1} 1 2                | 1:24: the file goes on
          NFG 1 R "" {"A"} {2} 1 1/0              | divides by zero
          NFG 1 R "" {"A"} {2} 1 1e999999999      | rescale
          NFG 1 R "" {"A"} {2} {{"" 1}} 1 2       | an outcome's number from 0 to 1
          NFG 1 R "" {"A" "B"} {99999 99999} 1    | past the limit
          NFG 1 R "" {"A" "B"} {2} 1 1            | a list of strategies, or their number
          NFG 1 R "title                          | never ends
          """)
  void aMistakeIsNamedWithItsPlace(String text, String message) {
    String said =
        assertThrows(InputException.class, () -> NfgModel.parse("g.nfg", text)).getMessage();
    assertTrue(said.startsWith("g.nfg:1:") && said.contains(message), said);
  }

  @Test
  void aDamagedFileIsReadOrRefused() {
    SplittableRandom random = new SplittableRandom(1);
    String letters = "{}\"\\/,.-e019 \n\0é";
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      StringBuilder text = new StringBuilder(OUTCOMES);
      for (int edit = 0; edit <= trial % 3; edit++) {
        int at = random.nextInt(text.length());
        text.replace(
            at, at + random.nextInt(3), "" + letters.charAt(random.nextInt(letters.length())));
      }
      try {
        int end = trial % 5 == 0 ? random.nextInt(text.length()) : text.length();
        NfgModel.parse("g.nfg", text.substring(0, end)).formulation();
      } catch (InputException e) {
        assertTrue(e.getMessage().startsWith("g.nfg:"), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 1000 && refused < 3000);
  }
}
