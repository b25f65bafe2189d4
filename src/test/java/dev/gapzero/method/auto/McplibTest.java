package dev.gapzero.method.auto;

import static dev.gapzero.support.Mcplib.Ending.LISTED;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.model.Problem;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Verifier;
import dev.gapzero.support.Mcplib;
import dev.gapzero.support.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class McplibTest {
  private static final List<String> SMALL =
      List.of("josephy", "kojshin", "munson1", "nash", "choi");

  @Test
  @Tag("slow")
  void solvesInRandomUnitsAndFromRandomStarts() {
    for (String name : SMALL) {
      Mcplib model = read(name);
      for (int seed = 0; seed < 10; seed++) {
        assertEquals(LISTED, model.solveRescaled(new SplittableRandom(seed)), name);
        assertEquals(LISTED, model.solveFromRandomStart(new SplittableRandom(seed)), name);
      }
    }
  }

  /** Each script has a table with a line for each variable and a column for each start. */
  @ParameterizedTest
  @CsvSource({"josephy, 8", "kojshin, 8", "nash, 4"})
  void solvesFromEveryStartOfTheScripts(String name, int starts) throws IOException {
    String script = Files.readString(Needs.shared("models/mcplib/" + name + ".run"));
    int from = script.indexOf(":=", script.indexOf("data;")) + 2;
    String[] cells = script.substring(from, script.indexOf(';', from)).strip().split("\\s+", -1);
    Mcplib model = read(name);
    for (int column = 1; column <= starts; column++) {
      double[] start = new double[model.formulation().problem().size()];
      assertEquals(start.length * (starts + 1), cells.length);
      for (int i = 0; i < start.length; i++) {
        start[i] = Double.parseDouble(cells[i * (starts + 1) + column]);
      }
      assertEquals(LISTED, model.ending(model.solve(start, Options.defaults())), "start " + column);
    }
  }

  @Test
  @Tag("slow")
  void solvesTheLargerModelsInRandomUnits() {
    for (String name : List.of("ehl_kost", "obstacle")) {
      assertEquals(LISTED, read(name).solveRescaled(new SplittableRandom(1)), name);
    }
  }

  /** At such prices nobody buys, so marginal profits vanish, and at the last they underflow. */
  @Test
  void choisHighPricesAreNoEquilibrium() {
    Mcplib choi = read("choi");
    Problem problem = choi.formulation().problem();
    for (double price : new double[] {1e3, 1e4, 1e7}) {
      double[] start = new double[problem.size()];
      Arrays.fill(start, price);
      Candidate candidate = new Verifier(problem, 1e-8).judge(start);
      assertTrue(candidate.residual() <= 1e-8);
      assertFalse(candidate.isSolution(), "at " + price);
      assertEquals(LISTED, choi.ending(choi.solve(problem.clamp(start), Options.defaults())));
    }
  }

  private static Mcplib read(String name) {
    return Mcplib.read(Needs.shared("models/mcplib"), name);
  }
}
