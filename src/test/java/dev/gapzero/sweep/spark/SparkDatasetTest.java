package dev.gapzero.sweep.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.support.Needs;
import dev.gapzero.sweep.Law;
import dev.gapzero.sweep.Markets;
import dev.gapzero.sweep.Sampling;
import dev.gapzero.sweep.Scenarios;
import dev.gapzero.sweep.Sweep;
import dev.gapzero.sweep.SweepSummary;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SparkDatasetTest {
  @TempDir static Path folder;
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark = SparkCluster.localSession(folder);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void givesTheLocalAnswersToTheLastDigitThroughParquet() {
    int count = 5000;
    Sweep sweep =
        Sweep.of(Markets.cournot(4))
            .withOptions(Options.defaults().withBackend("java").withStart("q", 2))
            .withSensitivity("gamma");
    Dataset<Row> scenarios = spark.range(0, count, 1, 3).selectExpr("id", "100 + id as demand");
    String out = folder.resolve("out").toString();
    SparkSweep.solve(sweep, scenarios, List.of("id")).write().parquet(out);

    List<Row> remote = spark.read().parquet(out).sort("row").collectAsList();
    assertEquals(count, remote.size());
    sweep.run(
        Scenarios.table(List.of("demand"), count, k -> new double[] {100.0 + k}),
        local -> {
          Row row = remote.get((int) local.number() - 1);
          assertEquals(local.number() - 1, row.<Long>getAs("id"));
          assertEquals(local.solution().value("q[3]"), row.<Double>getAs("q[3]"));
          assertEquals(
              local.solution().derivative("q[1]", "gamma"), row.<Double>getAs("d(q[1])/d(gamma)"));
        });
  }

  @Test
  void listsAllSolutionsAndMarksBadRows() {
    Model model =
        ModelReader.defaults()
            .withParameter("p")
            .load("param p; var x >= -3, <= 3; s.t. c: x^2 = p;");
    Dataset<Row> scenarios =
        spark.sql("select * from values ('-4'), ('4'), ('four'), (null) as t(p)");
    Sweep sweep = Sweep.of(model).withOptions(Options.defaults().withAll(true));
    List<Row> lines =
        SparkSweep.solve(sweep, scenarios, List.of())
            .selectExpr("row", "status", "solution", "complete", "round(x, 9)")
            .collectAsList();
    assertEquals(
        "[[1,no_solution,null,true,null], [2,solved,1,true,-2.0], [2,solved,2,true,2.0],"
            + " [3,invalid,null,false,null], [4,invalid,null,false,null]]",
        lines.toString());
  }

  @Test
  void restrictionsHoldAndLetterCaseDoesNotMatter() {
    Model model =
        ModelReader.defaults().withParameter("p").load("param p >= 0 default 1; var x; c: x = p;");
    Dataset<Row> scenarios = spark.sql("select * from values (-4), (4) as t(P)");
    Dataset<Row> results = SparkSweep.solve(Sweep.of(model), scenarios, List.of());
    assertEquals(
        "[[invalid,null], [solved,4.0]]", results.select("status", "x").collectAsList().toString());
  }

  @Test
  void labelsOfAnyTypeAreShuffledByKryo() {
    Needs.that(SparkCluster.mayUseKryo(), "java.nio is not opened to Kryo");
    Dataset<Row> scenarios =
        spark.sql("select date'2024-01-02' day, 1.50bd price, array('a') tags, 90 demand");
    Dataset<Row> results =
        SparkSweep.solve(Sweep.of(Markets.cournot(2)), scenarios, List.of("day", "price", "tags"));
    assertEquals(
        "[[2024-01-02,1.50,a,solved]]",
        results.selectExpr("day", "price", "tags[0]", "status").collectAsList().toString());
  }

  @Test
  void drawsAreThoseOfOneMachineAndTheirSummaryHasTheClosedForm() {
    Model model =
        ModelReader.defaults().withParameter("p").load("param p default 1; var x; c: x = 2 * p;");
    Sweep sweep = Sweep.of(model).withOptions(Options.defaults().withBackend("java").withSeed(5));
    Scenarios draws = Scenarios.draw("p", Law.uniform(0, 3), 40_000).withSampling(Sampling.SOBOL);
    Dataset<Row> rows = SparkSweep.solve(sweep, draws, spark).cache();
    List<Row> remote = rows.collectAsList();
    sweep.run(
        draws,
        local ->
            assertEquals(
                local.parameter("p"), remote.get((int) local.number() - 1).<Double>getAs("p")));
    for (SweepSummary summary :
        List.of(
            SparkSweep.summarize(sweep, draws, spark),
            SparkSweep.summarize(sweep, rows.select("p"), List.of()))) {
      assertEquals(40_000, summary.of("x").count());
      assertEquals(3, summary.of("x").mean(), 1e-3);
      assertEquals(5.7, summary.of("x").quantile(0.95), 0.01);
    }
  }

  @Test
  void aMisspeltColumnIsRefusedOnTheDriver() {
    Dataset<Row> scenarios = spark.range(1).selectExpr("id as gama");
    Sweep sweep = Sweep.of(Markets.pennies());
    String message =
        assertThrows(InputException.class, () -> SparkSweep.solve(sweep, scenarios, List.of()))
            .getMessage();
    assertTrue(message.contains("gama"), message);
  }
}
