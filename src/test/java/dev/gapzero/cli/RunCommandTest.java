package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.support.Json;
import dev.gapzero.support.Mutations;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Repository;
import dev.gapzero.support.Shell.Ending;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  private static final String MARKET =
      "param demand default 0; var x; s.t. market: x >= 0 complements 2*x >= demand;\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private String printed(String script) throws IOException {
    Ending ending = Cli.run("run", file("script.run", script));
    assertEquals(0, ending.code(), ending.err());
    return ending.out();
  }

  private double firstSolved(String script) throws IOException {
    Ending ending = Cli.run("solve", file("script.run", script), "--json");
    assertEquals(0, ending.code(), ending.err());
    return Json.parse(ending.out()).get("solutions").items().get(0).get("values").get("x").number();
  }

  @Test
  void aLoopIsSolvedInEachRoundAndSolveTakesTheFirst() throws IOException {
    String script = Files.readString(Repository.hardCase("tools/loop-with-solve.mod"));
    assertEquals("x = 5\n\nx = 10\n\nx = 15\n\n", printed(script));
    assertEquals(5, firstSolved(script), 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "if demand > 0 then solve; let demand := 8; solve; | 4",
        "for {k in {}} solve; let demand := 8; solve; | 4",
        "repeat { let demand := demand + 2; if demand = 6 then solve; } until demand > 9; | 3",
        "let demand := 2; solve; s.t. more: x >= 7; var y; solve; | 1",
        "solve; let x := 1; data; param demand := 8; model; solve; | 0",
        "solve; display x; data; param demand := 8; | 4",
        "option level 6; let demand := num($level); solve; | 3",
        "if demand = 0 then { data high.dat; } else { data absent.dat; } solve; | 10",
        "for {k in 1..2} { include step.run } | 2.5",
        "let demand := 2; if demand > 1 then quit; let demand := 8; solve; | 1",
      })
  void solveAnswersTheModelThatTheScriptSolvesFirst(String commands, double x) throws IOException {
    file("high.dat", "param demand := 20;");
    file("step.run", "let demand := 5 * k; solve;");
    assertEquals(x, firstSolved(MARKET + commands), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"josephy, 8", "kojshin, 8", "nash, 4"})
  void mcplibsScriptsRunThroughAllTheirStarts(String name, int starts) {
    Ending ending = Cli.run("run", Needs.shared("models/mcplib/" + name + ".run"));
    assertEquals(0, ending.code(), ending.err());
    List<String> lines = ending.out().lines().toList();
    assertEquals(starts, lines.size(), ending.out());
    for (String line : lines) {
      assertTrue(Double.parseDouble(line.split("residual |,", -1)[1]) <= 1e-8, line);
    }
  }

  @Test
  void eachSolveStartsFromTheLast() throws IOException {
    // From 9 the root 10 is followed as it moves to 4; from 9 the nearest root would be 12.
    String script =
        """
        param a; var x := 9; root: (x - a) * (x - a - 8) = 0;
        for {k in 10..4 by -1} { let a := k; solve; }
        printf "%.6f", x;
        """;
    assertEquals("4.000000", printed(script));
  }

  @Test
  void aSumInVariablesIsExpandedAnewAndDrawsGoOn() throws IOException {
    String script =
        """
        param r := Uniform01(); param was; var y {1..2};
        c {i in 1..2}: y[i] + sum {j in 1..2} y[j] = 3 * r;
        solve; let was := y[1]; reset data r; solve;
        print if abs(y[1] - r) < 1e-9 and abs(was - r) > 1e-3 then 'drawn again' else 'stale';
        """;
    assertEquals("drawn again\n", printed(script));
  }

  @Test
  void objectivesDualsAndSlacksHaveAmplsSigns() throws IOException {
    // By hand: a = 3, b = 1; a unit more of room earns 2, and a unit more of least costs 1.
    String script =
        """
        var a >= 0; var b >= 0; var total = a + b;
        maximize profit: 2 * a + b;
        room: a + b <= 4; least: b >= 1; loose: a <= 10;
        solve;
        display profit, total, room, least.dual, loose.slack, b.slack, solve_result, _nvars;
        """;
    assertEquals(
        """
        profit = 7
        total = 4
        room = 2
        least.dual = -1
        loose.slack = 7
        b.slack = 1
        solve_result = solved
        _nvars = 2

        """,
        printed(script));
    assertEquals(
        "6 6\n",
        printed(
            "var x; var y; minimize c: x^2 + y^2; e: x = 3; g: y >= 3; solve; print round(e, 6), round(g, 6);"));
  }

  @Test
  void genericNamesListVariablesWithTheirReducedCosts() throws IOException {
    // A unit more of x's bound earns 3, and displaces a unit of y.
    String script =
        "var x >= 0, <= 1; var y >= 0; maximize p: 3 * x + y; c: x + y <= 3; solve;"
            + " option display_round 1; display _varname, _var, _var.rc; print round(x.rc, 6);";
    assertEquals(
        """
        :  _varname  _var  _var.rc :=
        1         x   1.0      2.0
        2         y   2.0      0.0
        ;

        2
        """,
        printed(script));
  }

  @Test
  void displayWritesDataStatements() throws IOException {
    String script =
        """
        set S := {'a', 'New York'}; param p {S} default 1 / 3; param q {s in S, 1..1} := length(s);
        display S, p, {s in S} (2 * p[s], q[s,1]), q;
        option display_precision 2; display {s in S: s = 'a'}: p[s];
        """;
    assertEquals(
        """
        set S := a 'New York';

        :                  p  2 * p[s]  q[s,1] :=
        a           0.333333  0.666667       1
        'New York'  0.333333  0.666667       8
        ;

        q :=
        a           1  1
        'New York'  1  8
        ;

        p[s] = 0.33

        """,
        printed(script));
  }

  /** The expected text is that of C's printf, but for %d, which AMPL rounds. */
  @Test
  void printfHasTheFormatsOfC() throws IOException {
    String script =
        """
        printf "%5d|%-6.2f|%+.3e|%g|%g|%G|%08.3f|%.3s|%*d|%%\\n",
          2.7, 0.125, 12345.678, 1e-5, 100000, 1e6, -3.14159, 'abcdef', 3, 7;
        printf {i in 1..2}: "%s=%d;", sprintf("k%02d", i), i^2;
        printf " %d", {i in 1..3} i;
        """;
    assertEquals(
        "    3|0.12  |+1.235e+04|1e-05|100000|1E+06|-003.142|abc|  7|%\nk01=1;k02=4; 1 2 3",
        printed(script));
  }

  @Test
  void namedLoopsDataAndResetsAreFollowed() throws IOException {
    file("d1.dat", "param demand := 2;");
    file("d2.dat", "param demand := 6;");
    String script =
        MARKET
            + """
            for outer {k in 1..3} { repeat {
              if k = 3 then break outer;
              update data demand; data ('d' & k & '.dat'); solve; printf "%g ", x; continue outer;
            } }
            reset; var x; c: x = 9; solve; print round(x, 6); quit; print 'unreached';
            """;
    assertEquals("1 3 9\n", printed(script));
  }

  @Test
  void dataFilesAndSetComeBeforeTheFirstSolve() throws IOException {
    Path script =
        file(
            "m.run",
            "set S; param a; var x {S}; c {s in S}: x[s] = a; let x['u'] := 1; solve; display x;");
    Ending ending = Cli.run("run", script, file("m.dat", "set S := u v;"), "--set", "a=2");
    assertEquals("x [*] :=\nu  2\nv  2\n;\n\n", ending.out(), ending.err());
  }

  @Test
  void aFailedSolveIsToldAndTheScriptGoesOn() throws IOException {
    String script =
        "var x := 3; c: x^2 = 2; option solver path, path_options 'time_limit=0';"
            + " solve; print solve_result, solve_result_num;";
    Ending ending = Cli.run("run", file("m.run", script));
    assertEquals(1, ending.code());
    assertEquals("limit 402\n", ending.out());
  }

  @Test
  void nothingIsWrittenOrStarted() throws IOException {
    Path out = folder.resolve("out.txt");
    String script = "printf 'a' > '" + out + "'; shell 'touch " + out + "'; print 1;";
    Ending ending = Cli.run("run", file("m.run", script));
    assertEquals("1\n", ending.out());
    assertTrue(ending.err().contains("writes no file") && ending.err().contains("shell"));
    assertTrue(ending.err().contains("reached no solve"));
    assertFalse(Files.exists(out));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solve; include absent.run | absent.run: no such file",
        "printf '%d %d', 1; | more values",
        "solve; check x > 1; | the check fails",
        "var y; solve; | cannot solve",
        "break; | in no loop",
        "problem P: x; | does not follow",
      })
  void mistakesNameTheirPlace(String commands, String message) throws IOException {
    Ending ending = Cli.run("run", file("m.run", MARKET + commands));
    assertEquals(2, ending.code(), ending.err());
    assertTrue(ending.err().contains("m.run:2:") && ending.err().contains(message), ending.err());
  }

  @Test
  void damagedScriptsAreRunOrRefused() throws IOException {
    List<String> words =
        List.of(
            (MARKET
                    + " for L { k in 1..2 } { let demand := k ; solve ; display x , market . slack ,"
                    + " { j in 1..2 } ( j , _var [ 1 ] ) ; printf '%5.2f%s' , x , $a ; if x > 1"
                    + " then break L ; option a ( k ) ; reset data demand ; print _ccon [ k ] ; }")
                .split(" ", -1));
    List<String> extras = List.of("'%*'", "'%'", "1e400", "{}", ">", "reset", "-1", "'a'", "check");
    for (int seed = 0; seed < 300; seed++) {
      String script = String.join(" ", Mutations.of(words, extras, seed));
      for (String command : List.of("run", "check")) {
        Ending ending = Cli.run(command, file("m.run", script));
        assertTrue(ending.code() < 3, script + "\n" + ending.err());
      }
    }
  }
}
