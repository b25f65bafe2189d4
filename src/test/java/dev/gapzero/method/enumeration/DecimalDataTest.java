package dev.gapzero.method.enumeration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.expr.Expr;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Box;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Proofs are about the decimals of a model, in any units. BigDecimal gives the true answers. */
class DecimalDataTest {
  private static final int MODELS = Integer.getInteger("models", 60);

  /**
   * Row i is Σ a(i, j) x(j) + b(i) x(i) x(i + 1) - c(i) on a box, and is zero at a corner of it.
   * Each number is written as the sum of two decimals, and most of those sums round.
   */
  private static final class Planted {
    final SplittableRandom random;
    final int n;
    final BigDecimal[][] bounds;
    final BigDecimal[][] rows;
    final int[] units;

    Planted(int seed) {
      random = new SplittableRandom(seed);
      n = 1 + seed % 3;
      boolean affine = seed % 4 == 0;
      bounds = new BigDecimal[n][];
      rows = new BigDecimal[n][n + 2];
      units = random.ints(2L * n, -9, 10).map(unit -> seed % 2 == 0 ? 0 : unit).toArray();
      BigDecimal[] corner = new BigDecimal[n];
      for (int j = 0; j < n; j++) {
        BigDecimal lower = decimal();
        bounds[j] = new BigDecimal[] {lower, lower.add(decimal().abs()).add(new BigDecimal("0.1"))};
        corner[j] = bounds[j][random.nextInt(2)];
      }
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= n; j++) {
          rows[i][j] = j == n && affine ? BigDecimal.ZERO : decimal();
        }
        rows[i][n + 1] = BigDecimal.ZERO;
        rows[i][n + 1] = row(i, corner);
      }
    }

    BigDecimal decimal() {
      return BigDecimal.valueOf(random.nextInt(-199, 200), 2);
    }

    BigDecimal row(int i, BigDecimal[] x) {
      BigDecimal sum = rows[i][n].multiply(x[i]).multiply(x[(i + 1) % n]);
      for (int j = 0; j < n; j++) {
        sum = sum.add(rows[i][j].multiply(x[j]));
      }
      return sum.subtract(rows[i][n + 1]);
    }

    /** The corners that are solutions, in the model's units. */
    List<double[]> cornerSolutions() {
      List<double[]> solutions = new ArrayList<>();
      for (int code = 0; code < 1 << n; code++) {
        int sides = code;
        BigDecimal[] x =
            IntStream.range(0, n)
                .mapToObj(j -> bounds[j][sides >> j & 1])
                .toArray(BigDecimal[]::new);
        if (IntStream.range(0, n).allMatch(i -> row(i, x).signum() != 2 * (sides >> i & 1) - 1)) {
          solutions.add(
              IntStream.range(0, n)
                  .mapToDouble(j -> x[j].movePointRight(units[j]).doubleValue())
                  .toArray());
        }
      }
      return solutions;
    }

    BigDecimal[] split(BigDecimal number, int unit) {
      BigDecimal part = decimal();
      return new BigDecimal[] {
        part.movePointRight(unit), number.subtract(part).movePointRight(unit)
      };
    }

    int unitOfTerm(int i, int j) {
      int own = j < n ? units[j] : j == n ? units[i] + units[(i + 1) % n] : 0;
      return units[n + i] - own;
    }

    /** The first part of every number is a parameter. */
    String text() {
      StringBuilder data = new StringBuilder();
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < n; i++) {
        text.append("var x" + i + ";\n");
      }
      for (int i = 0; i < n; i++) {
        text.append("c" + i + ": " + sum(data, bounds[i][0], units[i]) + " <= x" + i);
        text.append(" <= " + sum(data, bounds[i][1], units[i]) + " complements ");
        for (int j = 0; j < n; j++) {
          text.append(sum(data, rows[i][j], unitOfTerm(i, j)) + "*x" + j + " + ");
        }
        if (rows[i][n].signum() != 0) {
          text.append(sum(data, rows[i][n], unitOfTerm(i, n)) + "*x" + i + "*x" + (i + 1) % n);
        }
        text.append(" - " + sum(data, rows[i][n + 1], units[n + i]) + ";\n");
      }
      return "param p {1..999} default 0;\n" + text + "data; param p := " + data + ";";
    }

    private String sum(StringBuilder data, BigDecimal number, int unit) {
      BigDecimal[] parts = split(number, unit);
      long index = data.chars().filter(c -> c == '\n').count() + 1;
      data.append(index + " " + parts[0] + "\n");
      return "(p[" + index + "] + " + parts[1] + ")";
    }

    /** Coefficients are merged, as each variable occurs twice. */
    Model built() {
      Model model = new Model();
      List<Expr> x = new ArrayList<>();
      for (int j = 0; j < n; j++) {
        Expr lower = term(model.constant(1), bounds[j][0], units[j]);
        x.add(model.variable("x" + j, lower, term(model.constant(1), bounds[j][1], units[j])));
      }
      for (int i = 0; i < n; i++) {
        Expr row = term(model.constant(-1), rows[i][n + 1], units[n + i]);
        for (int j = 0; j <= n; j++) {
          Expr factor = j < n ? x.get(j) : x.get(i).times(x.get((i + 1) % n));
          row =
              rows[i][j].signum() == 0 ? row : row.plus(term(factor, rows[i][j], unitOfTerm(i, j)));
        }
        model.complements("c" + i, x.get(i), row);
      }
      return model;
    }

    private Expr term(Expr factor, BigDecimal number, int unit) {
      BigDecimal[] parts = split(number, unit);
      return factor.times(parts[0].doubleValue()).plus(factor.times(parts[1].doubleValue()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "run-time parameters", "java"})
  void noSolutionOnABoundOrATieIsLostOrListedTwice(String route) {
    int complete = 0;
    for (int seed = 0; seed < MODELS; seed++) {
      Planted planted = new Planted(seed);
      ModelReader reader = ModelReader.defaults();
      reader = route.equals("text") ? reader : reader.withParameter("p");
      Result result =
          ExpectedSolutions.all(
              route.equals("java") ? planted.built() : reader.load(planted.text()));
      for (double[] x : planted.cornerSolutions()) {
        long listed = result.solutions().stream().filter(p -> isNear(p, x, planted.units)).count();
        boolean undecided =
            result.undecided().stream().anyMatch(box -> holds(box, x, planted.units));
        assertTrue(listed == 1 || (listed == 0 && undecided), "seed " + seed + ": " + result);
      }
      complete += result.complete() ? 1 : 0;
    }
    assertTrue(complete >= 0.9 * MODELS, complete + " were complete");
  }

  private static boolean isNear(Point point, double[] x, int[] units) {
    return holds(new Box(point.values(), point.values()), x, units);
  }

  private static boolean holds(Box box, double[] x, int[] units) {
    return IntStream.range(0, x.length)
        .allMatch(
            j ->
                Math.max(box.lower().get("x" + j) - x[j], x[j] - box.upper().get("x" + j))
                    <= 1e-12 * Math.pow(10, units[j]));
  }

  /** Each is tried with x, which the models call X, and the row in other units. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          c: 0 <= x <= 0.95/U complements R*(20*(1 - X) - 1);                | 0 0.95
          c: x >= 1.1/U complements R/(X - 1) >= 10*R;                       | 1.1
          c: x + 0.4/U >= 0.7/U complements R*(X + 1) >= 0;                  | 0.3
          c: 0 <= x <= sqrt(2)/U complements R*(1 - X);                      | 0 1 1.4142135623730951
          c: R*(X - 0.1)*(X - 0.100001)*(X + 7) = 0;                         | -7 0.1 0.100001
          c: -9/U <= x <= 9/U complements R*(3*X - exp(X));                                        | 0.6190612867359451 1.5121345516578424 9
          c: R*(X^3 - 3*X + 0.1 + 0.7 - 0.8) = 0;              | -1.7320508075688772 0 1.7320508075688772
          """)
  void theAnswerIsTheSameInAnyUnits(String rows, String roots) {
    for (String units : List.of("1 1", "1e9 1e14", "1e-9 1e-14", "1e9 1e-14", "1e-9 1e14")) {
      String[] scale = units.split(" ", -1);
      String head = "param U := " + scale[0] + "; param R := " + scale[1] + "; var x; var X = U*x;";
      Result result = ExpectedSolutions.all(head + rows);
      String[] expected = roots.split(" ", -1);
      assertTrue(result.complete(), units + ": " + result + result.undecided());
      assertEquals(expected.length, result.solutions().size(), units + ": " + result);
      for (int k = 0; k < expected.length; k++) {
        double found = result.solutions().get(k).value("x") * Double.parseDouble(scale[0]);
        assertEquals(Double.parseDouble(expected[k]), found, 1e-9, units);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "var q; c: q >= 0 complements 0.1 + 0.7 >= 0.8;",
        "var q; c: q >= 0 complements 1e9/3 + 1e9/6 >= 5e8;",
        "var q; c: q >= 0 complements 3*sqrt(2) >= sqrt(18);",
        "var q; c: q >= 0 complements 1.05^30 / 1.05^29 >= 1.05;",
        "var q >= 0, <= 60; c: 0.7*q + 0.2*q + 0.1*q = q;",
        "var q >= 0, <= 60; c: (0.1*q + 0.2*q)*exp(q/60) = 0.3*q*exp(q/60);"
      })
  void aTieKeepsItsContinuum(String model) {
    Result result = ExpectedSolutions.all(model);
    assertTrue(!result.complete() && !result.solutions().isEmpty(), result::toString);
    assertTrue(ExpectedSolutions.covers(result, 0) && ExpectedSolutions.covers(result, 50));
  }

  @Test
  void smallDoubleRootsStayApart() {
    Result result =
        ExpectedSolutions.all("var x; c: (x - 1e-9)^2 * (x - 2e-9)^2 * (x - 5e-9) = 0;");
    assertEquals(3, result.solutions().size(), result::toString);
  }

  @Test
  void aMonotoneModelNeedsNoBranchingInAnyUnits() {
    Result result =
        ExpectedSolutions.all(
            """
            param unit {i in 1..60} := 10^(i mod 7 * 3 - 9);
            var x {1..60}; var y {i in 0..61} = if i in 1..60 then x[i]/unit[i];
            c {i in 1..60}: x[i] >= 0 complements 10^(i mod 5 * 4) * (2.1*y[i] - y[i-1] - y[i+1] + y[i]^3 + sin(i)) >= 0;
            """);
    assertTrue(result.complete() && result.solution().proved());
  }

  @Test
  void aProofWithSharedConstraintsSaysWhatItIsAbout() {
    String game =
        """
        var x >= 0; var y >= 0;
        minimize first over x: (x - 1)^2;
        minimize second over y: (y - 1)^2;
        """;
    assertTrue(
        ExpectedSolutions.all(game + "cap: x + y <= 1;")
            .notes()
            .toString()
            .contains("variational"));
    assertTrue(
        ExpectedSolutions.all(game + "cap: x <= 0.5;").notes().stream()
            .noneMatch(n -> n.contains("variational")));
  }
}
