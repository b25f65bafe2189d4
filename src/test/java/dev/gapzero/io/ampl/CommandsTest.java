package dev.gapzero.io.ampl;

import static dev.gapzero.io.ampl.Probe.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Statement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
  @TempDir Path folder;

  @Test
  void letIsFollowedByAllThatDependsOnIt() {
    String text =
        """
        set S default 1..2; param a default 1; param before;
        param total {k in 1..1} := a * sum {i in S} i;
        var x := a; var y = 2 * x;
        let before := total[1] + y;
        let a := 10; let S := S union {7};
        """;
    assertEquals(5, Probe.value(text, "before"));
    assertEquals(120, Probe.value(text, "total[1] + y"));
  }

  @Test
  void anIndexedLetComputesAllValuesFirst() {
    String text = "param p {i in 1..3} default i; let {i in 1..3} p[i] := p[4 - i];";
    assertEquals(321, Probe.value(text, "100 * p[1] + 10 * p[2] + p[3]"));
  }

  @Test
  void blocksThatChangeTheModelAreCarriedOut() {
    String text =
        """
        param total default 0; param n default 1;
        for {i in 1..9} {
          if i = 2 then continue; else if i = 5 then { break } else let total := total + i;
          printf "%d; }\\n", i > out.txt;
        }
        repeat while n < 100 { let n := 3 * n } until n > 20;
        if $presolve == '0' then { let n := 0; };
        """;
    assertEquals(827, Probe.value(text, "100 * total + n"));
  }

  @Test
  void fixAndDropCanBeUndone() {
    Declarations read =
        ModelReader.parse(
                """
                var x {i in 1..3} := i; c {i in 1..3}: x[i] = 0;
                fix x; unfix x[2]; let x[3] := 9;
                drop {i in 1..3} c[i]; restore c[2];
                """)
            .declarations();
    assertEquals(List.of("c[2]"), read.statements().stream().map(Statement::name).toList());
    assertNotSame(read.variables().get(1).lower(), read.variables().get(1).upper());
    assertSame(read.graph().constant(9), read.variables().get(2).lower());
    assertSame(read.graph().constant(9), read.variables().get(2).upper());
  }

  @Test
  void theModelIsTheOneThatIsFirstSolved() {
    Declarations read =
        ModelReader.parse(
                """
                reset; option solver path; var x := 1; param a; c: x = a;
                let x := 2;
                for {k in 1..3} { let x := 3; solve; display c.dual; include absent }
                let x := 4; display x > x.out;
                data; param a := 5;
                reset data; no more sense
                """)
            .declarations();
    assertEquals(3, read.variables().get(0).start().value());
    assertEquals(5, ((Statement.RangeRow) read.statements().get(0)).lower().value());
    assertTrue(read.notes().get(0).endsWith("passed over: reset, option, solve, display"));
    assertTrue(read.notes().get(1).matches("<text>:3:1: .*first solves.*: for, let"));
    assertTrue(read.notes().get(2).startsWith("<text>:6:1: the rest of the file"));
  }

  @Test
  void aChangeThatIsNotFollowedIsRefused() {
    assertRefused("var x; param p; read p < p.txt;", "1:17", "may change the model");
    assertRefused("var x; c: x = 1; problem P: x;", "may change the model");
  }

  @Test
  void filesAreFoundBesideTheOneThatNamesThem() throws IOException {
    Path inner = Files.createDirectory(folder.resolve("in ner"));
    Files.writeString(inner.resolve("m.mod"), "include part-1.mod\nvar x := a + b; end; junk");
    Files.writeString(inner.resolve("part-1.mod"), "param a; param b;");
    Files.writeString(folder.resolve("a.dat"), "param a := 1;");
    Path extra = Files.writeString(folder.resolve("b.dat"), "data; param b 2;");
    Path run =
        Files.writeString(folder.resolve("m.run"), "model 'in ner/m.mod'; data a.dat; solve;");
    assertEquals(3, ModelReader.read(run, extra).declarations().variables().get(0).start().value());
  }

  @Test
  void commandsWaitForTheDataFiles() throws IOException {
    String text = "set S; var x {S}; let x['a'] := 1; solve; check: x['a'] = 7;";
    Path model = Files.writeString(folder.resolve("m.mod"), text);
    Path data = Files.writeString(folder.resolve("m.dat"), "set S := a CO₂; let x['CO₂'] := 2;");
    assertEquals(
        List.of(1.0, 2.0),
        ModelReader.read(model, data).declarations().variables().stream()
            .map(v -> v.start().value())
            .toList());
  }

  @Test
  void aRandomParameterIsDrawnOnceForEachEntry() {
    String text = "param r {1..2} := Uniform(1, 2); var x; let x := r[1]; c {i in 1..2}: x = r[i];";
    Declarations read = ModelReader.parse(text).declarations();
    assertSame(
        read.variables().get(0).start(), ((Statement.RangeRow) read.statements().get(0)).lower());
    assertNotSame(
        read.variables().get(0).start(), ((Statement.RangeRow) read.statements().get(1)).lower());
  }

  @Test
  void badIncludesNameBothFiles() throws IOException {
    Path first = Files.writeString(folder.resolve("first.mod"), "include second.mod;");
    assertRefused(() -> ModelReader.read(first), "first.mod:1:1", "second.mod: no such file");
    Files.writeString(folder.resolve("second.mod"), "\nmodel ./first.mod;");
    assertRefused(() -> ModelReader.read(first), "second.mod:2:1", "circle");
  }
}
