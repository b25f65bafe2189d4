package dev.gapzero.sweep;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.support.Installed;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class MonteCarloTest {
  private static final Options JAVA = Options.defaults().withBackend("java");

  /** Each x equals its parameter, but that the last is cut off at 1. */
  private static Model copies() {
    return ModelReader.defaults()
        .withParameter("a")
        .load(
            """
            param a {1..4} default 1;
            var x {1..3}; var capped <= 1;
            var total = x[1] + x[2];
            s.t. c {i in 1..3}: x[i] = a[i];
            s.t. cap: capped <= 1 complements capped <= a[4];
            """);
  }

  private static Scenarios fourLaws(long samples) {
    return Scenarios.draw("a[1]", Law.uniform(2, 5), samples)
        .and("a[2]", Law.normal(1e6, 3))
        .and("a[3]", Law.lognormal(0, 1.5))
        .and("a[4]", Law.triangular(0, 0.5, 2));
  }

  private static double normal(double z) {
    return Op.ERFC.apply(-z / Math.sqrt(2)) / 2;
  }

  @ParameterizedTest
  @ValueSource(strings = {"java", "native", "opencl"})
  void summariesAgreeWithClosedForms(String backend) {
    assertSummariesAgreeWithClosedForms(Installed.backend(backend));
  }

  /** Also for the process that has the stand-in CUDA driver. */
  public static void assertSummariesAgreeWithClosedForms(String backend) {
    int samples = 300_000;
    SweepSummary summary =
        Sweep.of(copies())
            .withOptions(JAVA.withBackend(backend))
            .withColumns(List.of("x", "capped", "total"))
            .summarize(fourLaws(samples).withSampling(Sampling.SOBOL));
    assertEquals(samples, summary.count(RowStatus.SOLVED));
    assertEquals(samples, summary.of("total").count());
    assertEquals(3.5, summary.of("x[1]").mean(), 1e-4);
    assertEquals(Math.sqrt(0.75), summary.of("x[1]").standardDeviation(), 1e-4);
    assertEquals(1e6 + 3.5, summary.of("total").mean(), 1e-3);
    assertEquals(Math.sqrt(9.75), summary.of("total").standardDeviation(), 1e-3);
    assertEquals(Math.exp(1.125), summary.of("x[3]").mean(), 0.02);
    assertRanks(summary.of("x[1]"), x -> (x - 2) / 3);
    assertRanks(summary.of("x[2]"), x -> normal((x - 1e6) / 3));
    assertRanks(summary.of("x[3]"), x -> normal(Math.log(x) / 1.5));
    assertEquals(Math.sqrt(0.05), summary.of("capped").quantile(0.05), 2e-3);
    assertEquals(1, summary.of("capped").quantile(0.95));
    assertEquals(2.0 / 3, summary.of("capped").shareUpTo(Math.nextDown(1.0)), 1e-3);
  }

  private static void assertRanks(Distribution values, DoubleUnaryOperator law) {
    for (double p : new double[] {0.05, 0.5, 0.95}) {
      assertEquals(p, law.applyAsDouble(values.quantile(p)), 1e-3);
    }
  }

  @Test
  void theDeviceSummarizesTheRowsThatTheHostWouldList() {
    List<Scenarios> kinds =
        List.of(
            fourLaws(140_000),
            Scenarios.grid("a[1]", 0.1, 0.7, 301).by("a[3]", -1e-7, Math.PI, 13));
    for (Scenarios scenarios : kinds) {
      Sweep sweep = Sweep.of(copies()).withOptions(JAVA.withThreads(3));
      DoubleStream.Builder listed = DoubleStream.builder();
      sweep.run(scenarios, row -> listed.add(row.parameter("a[3]")));
      double[] sorted = listed.build().sorted().toArray();
      Distribution found = sweep.summarize(scenarios).of("x[3]");
      assertEquals(sorted.length, found.count());
      assertEquals(Arrays.stream(sorted).average().orElseThrow(), found.mean(), 1e-10);
      assertEquals(sorted[0], found.min(), 1e-12);
      assertEquals(sorted[sorted.length - 1], found.max(), 1e-9);
      int at = (int) (0.95 * sorted.length);
      int room = sorted.length / 1000;
      assertTrue(
          found.quantile(0.95) >= sorted[at - room] - 1e-9
              && found.quantile(0.95) <= sorted[at + room] + 1e-9);
      Distribution alone = sweep.withOptions(JAVA.withThreads(1)).summarize(scenarios).of("x[3]");
      assertEquals(
          List.of(found.mean(), found.standardDeviation(), found.quantile(0.5)),
          List.of(alone.mean(), alone.standardDeviation(), alone.quantile(0.5)));
    }
  }

  @Test
  void rowsThatBreakARestrictionAreCountedAndLeftOut() {
    Model model =
        ModelReader.defaults()
            .withParameter("a")
            .load("param a > 0, default 1; var x; s.t. c: x = a;");
    SweepSummary summary =
        Sweep.of(model)
            .withOptions(JAVA)
            .summarize(Scenarios.draw("a", Law.uniform(-1, 3), 4096).withSampling(Sampling.SOBOL));
    assertEquals(1024, summary.count(RowStatus.INVALID));
    assertEquals(3072, summary.of("x").count());
    assertEquals(1.5, summary.of("x").mean(), 1e-3);
  }

  @Test
  void aRowsDrawsDependOnTheSeedAndItsNumberAlone() {
    List<String> names = List.of("a[1]", "a[2]", "b");
    List<Draws.Draw> bare = List.of(new Draws.Draw("a", Law.normal(0, 1)));
    for (Sampling sampling : Sampling.values()) {
      Draws few = new Draws(bare, names, 100, sampling, 7);
      assertEquals(List.of("a[1]", "a[2]"), few.names());
      double[] row = few.read(0, 100).scenario(77);
      assertNotEquals(row[0], row[1]);
      assertArrayEquals(row, new Draws(bare, names, 1L << 40, sampling, 7).scenario(77));
      assertNotEquals(row[0], new Draws(bare, names, 100, sampling, 8).scenario(77)[0]);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"RANDOM", "SOBOL"})
  void entriesAreDrawnIndependently(Sampling sampling) {
    int count = 4096;
    List<String> names = IntStream.range(0, 60).mapToObj(k -> "a[" + k + "]").toList();
    Chunk rows =
        new Draws(List.of(new Draws.Draw("a", Law.uniform(0, 1))), names, count, sampling, 1)
            .read(0, count);
    double[][] columns = new double[names.size()][count];
    for (int c = 0; c < columns.length; c++) {
      int column = c;
      Arrays.setAll(columns[c], k -> rows.values().get(column, k));
      long cells = Arrays.stream(columns[c]).mapToLong(u -> (long) (u * count)).distinct().count();
      assertEquals(sampling == Sampling.SOBOL, cells == count, "one point in each cell");
      for (int other = 0; other < c; other++) {
        double[] b = columns[other];
        double covariance =
            IntStream.range(0, count)
                .mapToDouble(k -> (columns[column][k] - 0.5) * (b[k] - 0.5))
                .sum();
        assertEquals(0, 12 * covariance / count, 0.1, c + " and " + other);
      }
    }
  }

  @Test
  void theNormalQuantileInvertsTheErrorFunction() {
    List<Expr> quantile = List.of(NormalQuantile.of(new Graph().variable(0)));
    for (double p = 0x1p-53; p < 0.5; p *= 1.3) {
      double z = Interpreter.evaluate(quantile, new double[] {p}, new double[0])[0];
      assertEquals(p, normal(z), 1e-13 * p);
    }
  }

  @Test
  void theSketchKeepsRanksInAnyOrderOfArrival() {
    int total = 3_000_000;
    for (boolean ascending : new boolean[] {true, false}) {
      QuantileSketch sketch = new QuantileSketch();
      int pieces = total / 1000;
      for (int piece = 0; piece < pieces; piece++) {
        int first = piece;
        double[] run = new double[1000];
        Arrays.setAll(run, k -> ascending ? 1000 * first + k : first * 7 % pieces + pieces * k);
        sketch.add(run, 0);
      }
      for (double p = 0.01; p < 1; p += 0.07) {
        assertEquals(p, sketch.quantile(p) / total, 5e-4);
      }
    }
  }

  @Test
  void bucketsSortAtomsLongTailsAndExtremes() {
    SplittableRandom random = new SplittableRandom(8);
    List<DoubleUnaryOperator> shapes =
        List.of(
            u -> u,
            u -> Math.max(0.5, u),
            u -> Math.pow(u, -9),
            u -> 3,
            u -> (u - 0.5) * 2 * Double.MAX_VALUE,
            u -> u * 1e-320);
    for (DoubleUnaryOperator shape : shapes) {
      for (int size : new int[] {0, 1, 2, 1000}) {
        double[] values = random.doubles(size).map(shape).toArray();
        assertArrayEquals(Arrays.stream(values).sorted().toArray(), BucketSort.sorted(values));
      }
    }
  }

  @Test
  void fewValuesGiveTheQuantilesOfNumPy() {
    Distribution values = new Distribution();
    values.add(new double[] {7, 1, 3, 15});
    assertEquals(1.3, values.quantile(0.05), 1e-14);
    assertEquals(5, values.quantile(0.5));
    assertEquals(Math.sqrt(115.0 / 3), values.standardDeviation(), 1e-14);
    assertTrue(Double.isNaN(new Distribution().quantile(0.5)));
  }

  /** For y = a + 2b² + 0c on [-1, 1]³ the variances are 1/3 and 16/45. */
  @Test
  void driversAreRankedByTheVarianceThatTheyExplain() {
    Model model =
        ModelReader.defaults()
            .withParameter("a")
            .load(
                "param a {1..3} default 0; var y; s.t. c: y = -a[1] + 2 * a[2]^2 + 0.001 * a[3];");
    Source source =
        Scenarios.draw("a", Law.uniform(-1, 1), VarianceShares.SAMPLE)
            .source(model.formulation().parameterNames(), 1);
    Request request = Sweep.of(model).withOptions(JAVA).request();
    Plan plan = new Plan(model, source.names(), List.of(), request);
    VarianceShares drivers = new VarianceShares(plan, 1);
    try (SweepEngine engine =
        new SweepEngine(plan, "auto", source.rows(), new SweepListener() {})) {
      engine.run(source, 0, answers -> answers, drivers::add);
    }
    List<VarianceShares.Effect> ranked = drivers.of(0);
    assertEquals(
        List.of("a[2]", "a[1]", "a[3]"),
        ranked.stream().map(VarianceShares.Effect::parameter).toList());
    assertArrayEquals(
        new double[] {16 / 31.0, 15 / 31.0, 0},
        ranked.stream().mapToDouble(VarianceShares.Effect::share).toArray(),
        0.03);
    assertEquals(0, ranked.get(0).trend(), 0.1);
    assertEquals(-1, ranked.get(1).trend(), 0.05);
  }

  @Test
  void aLawIsReadOrRefusedWithItsForm() {
    assertEquals("triangular(-1,0.5,20)", Law.parse(" Triangular( -1, .5,2e1 ) ").toString());
    for (String wrong :
        List.of("uniform(2,1)", "normal(0,-1)", "normal(0)", "uniform(0,1e999)", "normal(a,b)")) {
      String message = assertThrows(InputException.class, () -> Law.parse(wrong)).getMessage();
      assertTrue(
          message.contains(wrong.startsWith("u") ? "uniform(A,B)" : "normal(MEAN,SD)"), message);
    }
    SplittableRandom random = new SplittableRandom(4);
    String letters = "(),.-+e019 ";
    for (int trial = 0; trial < 3000; trial++) {
      StringBuilder text = new StringBuilder("lognormal(0.1,2)");
      for (int edit = random.nextInt(1, 4); edit > 0; edit--) {
        int at = random.nextInt(text.length());
        text.replace(
            at, at + random.nextInt(2), "" + letters.charAt(random.nextInt(letters.length())));
      }
      try {
        Law law = Law.parse(text.toString());
        assertEquals(law.toString(), Law.parse(law.toString()).toString());
      } catch (InputException refused) {
        assertTrue(refused.getMessage().contains("lognormal(MU,SIGMA)"), refused::getMessage);
      }
    }
  }
}
