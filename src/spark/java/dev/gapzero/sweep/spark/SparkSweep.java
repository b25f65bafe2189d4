package dev.gapzero.sweep.spark;

import dev.gapzero.sweep.Scenarios;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.Sweep;
import dev.gapzero.sweep.SweepSummary;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A sweep on Spark, from a Dataset, a grid or draws to a Dataset of results or to a summary. Spark
 * Connect is not supported.
 *
 * <pre>{@code
 * Dataset<Row> results = SparkSweep.solve(Sweep.of(model), scenarios, List.of("region"));
 * }</pre>
 */
public final class SparkSweep {
  private SparkSweep() {}

  /**
   * The results have the columns of a sweep's CSV file, and are in the order of the scenarios. The
   * scenarios are counted at once, and solved when an action asks for the results.
   *
   * @param scenarios a row for each; every column but the labels must be named for a parameter
   * @param labels the columns that are only carried through
   */
  public static Dataset<Row> solve(Sweep sweep, Dataset<Row> scenarios, List<String> labels) {
    return DistributedSweep.of(job(sweep), scenarios, labels).rows();
  }

  /** The same for a grid or draws, of which each task makes its own part. */
  public static Dataset<Row> solve(Sweep sweep, Scenarios scenarios, SparkSession spark) {
    return DistributedSweep.of(job(sweep), source(sweep, scenarios), spark).rows();
  }

  /** Solves the scenarios now, and keeps only the distribution of each reported value. */
  public static SweepSummary summarize(Sweep sweep, Dataset<Row> scenarios, List<String> labels) {
    return DistributedSweep.of(job(sweep), scenarios, labels).summarize();
  }

  /** The same for a grid or draws. No row leaves its executor. */
  public static SweepSummary summarize(Sweep sweep, Scenarios scenarios, SparkSession spark) {
    return DistributedSweep.of(job(sweep), source(sweep, scenarios), spark).summarize();
  }

  private static Job job(Sweep sweep) {
    return new Job(sweep.model(), sweep.request());
  }

  private static Source source(Sweep sweep, Scenarios scenarios) {
    return scenarios.source(
        sweep.model().formulation().parameterNames(), sweep.request().options().seed());
  }
}
