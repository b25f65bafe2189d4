package dev.gapzero.io.ampl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Statement;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class ExpressionsTest {
  private static final String DECLARATIONS =
      """
      set A ordered := {'a', 'b', 'c'};  /* both kinds
      of comment */ set Ring circular = 1..4;  # are passed over
      set Arcs within {A, Ring} := {('a', 1), ('a', 3), ('c', 2)};
      set Out {i in A} := {(i, j) in Arcs};
      set Down ordered by reversed Reals := {2, 9, 5};
      set Reach {k in 0..2} := if k = 0 then {1} else Reach[k-1] union {k + 10};
      param fib {n in 0..90} := if n < 2 then n else fib[n-1] + fib[n-2];
      param home symbolic in A := 'a';
      param big logical := card(A) > 2;
      param sum2 'a description' integer >= 0 <= 5 default 2;
      param prod {1..2} := 7;
      param 2nd := 22;
      """;

  private static Stream<DynamicTest> table(String lines, ToDoubleFunction<String> value) {
    return lines
        .lines()
        .map(line -> line.split(" -> ", -1))
        .map(
            row ->
                DynamicTest.dynamicTest(
                    row[0],
                    () ->
                        assertEquals(
                            Double.parseDouble(row[1]),
                            value.applyAsDouble(row[0]),
                            1e-13,
                            row[0])));
  }

  @TestFactory
  Stream<DynamicTest> constants() {
    return table(
        """
        -2^2 -> -4
        2^3**2 -> 512
        2^-1*4 -> 2
        10 - 3 - 2 + -1 -> 4
        12/3/2*5 -> 10
        1.5d1 + .5 + 1.e1 + 2E-1 -> 25.7
        7 less 9 + 1 -> 1
        9 - 1 less 3 -> 5
        7 div 2 + 10 * (-7 div 2) -> -27
        7.5 mod 2 + 10 * (-7 mod 3) -> -8.5
        sum {i in 1..3} i * 2 + 1 -> 13
        2 * sum {i in 1..3} i / 2 -> 6
        prod {i in 1..4} i - prod[1] + 2nd -> 39
        sum {i in 1..3, j in i..3: j != 2} 1 -> 4
        sum {i in 10..1 by -4} i + sum {1..0} 5 -> 18
        sum {i in 0..1 by 0.25} i -> 2.5
        sum {if sum2 = 2} 5 + sum {if sum2 = 3} 7 -> 5
        max {i in Ring} -i + min(3, 2, {j in 4..5} j) -> 1
        if 1 > 2 then 5 -> 0
        1 + if 1 < 2 then 2 else 3 + 4 -> 3
        if 1 > 2 then 1 else if 2 > 1 then 2 else 3 -> 2
        if not 1 > 2 and (0 or 3) && !0 then 1 -> 1
        if 1 or 1 and 0 then 1 -> 1
        if 1 <= 5 <= 3 then 1 else 2 -> 2
        if 0 and fib[-1] > 0 then 1 else big -> 1
        if forall {i in A} exists {(i, j) in Arcs} j > 0 then 1 else 2 -> 2
        if ('a', 3) in Arcs and 'd' not in A and {1, 2} within Ring then 1 -> 1
        if 2 in interval (2, 3] or 2.5 in Integers or 'b' < 'a' then 1 else 2 -> 2
        round(2.5) + round(-0.5) + round(1.234, 2) + round(1250.1, -2) -> 1303.23
        trunc(-2.7) + trunc(1.299, 1) + floor(-0.5) + ceil(0.2) -> -0.8
        precision(1234.5, 2) + precision(0, 3) -> 1200
        atan2(1, 0) - 2 * atan(1) + abs(-3) + log10(1000) + exp(log(2)) -> 8
        1 / (1 + exp(1000)) + min(1, Infinity) -> 1
        <<1, 2; 1, 2, 4>> 3 + <<{k in 1..1} k; -1, 1>> (0, 4) -> 5
        card(A union {'d'} diff {'a'}) + card{Ring} -> 7
        card({1, 2, 3} symdiff {3, 4}) + 10 * card(1..5 inter 4..9 union {}) -> 23
        card(A cross Ring) + card({A, Ring, i in 1..2}) -> 36
        card(setof {(i, j) in Arcs} i) + card(setof {i in Ring} (i, i mod 2)) -> 6
        card(union {i in A} Out[i]) + card(inter {k in 0..2} Reach[k]) -> 4
        sum {j in Out['a']} j + sum {(home, j) in Arcs} 10 * j + sum {(i, 1 + 1) in Arcs} 100 -> 144
        sum {i in A: i != last(A)} ord(next(i)) + ord0('z', A) -> 5
        next(4, Ring) + 10 * prev(1, Ring, 2) + 100 * ord(nextw('c', A), A) -> 131
        first(Down) + 10 * member(2, Down) + arity(Arcs) -> 61
        sum {i in 1..2} sum {i in 1..3} i -> 12
        fib[70] -> 190392490709135
        length('it''s' & 10) + num(substr("ab12", 3)) + ichar(char(65)) -> 83
        """,
        expression -> Probe.value(DECLARATIONS, expression));
  }

  @TestFactory
  Stream<DynamicTest> formulasAtMinusTwoAndAHalf() {
    return table(
        """
        if x > 0 then log(x) else -x -> 2.5
        if x > 0 then 1/0 else 1 -> 1
        if -3 <= x <= 0 and not x = 1 then 1 else 2 -> 1
        if x >= 0 or x in {1, -2.5} then 1 else 2 -> 1
        x less -3 + max(x, -1) + min {i in 1..2} i * x -> -5.5
        x div 2 + x mod 2 + round(x) + ceil(x) + trunc(x) -> -8.5
        <<-1, 0; 3, 2, 1>> x -> -6.5
        prod {i in 1..3} (x + i) -> 0.375
        twice[2] + x.lb + x.val -> -12
        """,
        expression -> {
          String text =
              "var x >= -9 := 7; var twice {i in 0..2} = if i = 0 then x else 2 * twice[i-1];"
                  + ("c: " + expression + " = 0;");
          Statement row = ModelReader.parse(text).declarations().statements().get(0);
          return Interpreter.evaluate(
              List.of(((Statement.RangeRow) row).body()), new double[] {-2.5}, new double[0])[0];
        });
  }
}
