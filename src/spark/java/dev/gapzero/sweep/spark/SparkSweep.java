package dev.gapzero.sweep.spark;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.table.CellNumber;
import dev.gapzero.io.table.ParameterHeadings;
import dev.gapzero.sweep.Grid;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Sweep;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * A sweep as a function from a Dataset of scenarios to a Dataset of results.
 *
 * <pre>{@code
 * Dataset<Row> results = SparkSweep.solve(Sweep.of(model), scenarios, List.of("region"));
 * }</pre>
 */
public final class SparkSweep {
  private static final int GRID_PIECE = 1024;

  private SparkSweep() {}

  /**
   * The results have the columns of a sweep's CSV file, and are in the order of the scenarios. The
   * scenarios are counted at once, and solved when an action asks for the results.
   *
   * @param scenarios a row for each; every column but the labels must be named for a parameter
   * @param labels the columns that are only carried through
   */
  public static Dataset<Row> solve(Sweep sweep, Dataset<Row> scenarios, List<String> labels) {
    return solve(new Job(sweep.model(), sweep.request()), scenarios, labels);
  }

  @Internal
  public static Dataset<Row> solve(Job job, Dataset<Row> scenarios, List<String> labels) {
    requireClassic(scenarios.sparkSession());
    List<String> all = List.of(scenarios.columns());
    for (String label : labels) {
      if (!all.contains(label)) {
        throw new InputException(
            "the scenarios have no column " + label + Spelling.didYouMean(label, all));
      }
    }
    int[] labelAt =
        IntStream.range(0, all.size()).filter(k -> labels.contains(all.get(k))).toArray();
    int[] valueAt =
        IntStream.range(0, all.size()).filter(k -> !labels.contains(all.get(k))).toArray();
    List<String> names =
        parameters(job, IntStream.of(valueAt).mapToObj(k -> all.get(k).strip()).toList());
    List<String> labelNames = IntStream.of(labelAt).mapToObj(all::get).toList();
    Plan plan = job.plan(names, labelNames);
    long count = scenarios.count();
    SparkSession spark = scenarios.sparkSession();
    JavaRDD<Scenario> dealt =
        scenarios
            .toJavaRDD()
            .zipWithIndex()
            .mapToPair(row -> new Tuple2<>(row._2, cells(row._1, valueAt, labelAt)))
            .repartitionAndSortWithinPartitions(shares(spark, plan, count))
            .map(row -> new Scenario(row._1, row._2._1, row._2._2));
    List<DataType> labelTypes =
        IntStream.of(labelAt).mapToObj(k -> scenarios.schema().apply(k).dataType()).toList();
    return results(spark, job, plan, count, dealt, labelTypes);
  }

  /** Refuses Spark Connect, which has no RDDs. */
  @Internal
  public static void requireClassic(SparkSession spark) {
    if (!(spark instanceof org.apache.spark.sql.classic.SparkSession)) {
      throw new InputException(
          "Spark Connect is not supported; submit the job to the cluster with spark-submit, with"
              + " spark.api.mode=classic");
    }
  }

  /** A heading that names no parameter is left as it is, for the plan to refuse. */
  private static List<String> parameters(Job job, List<String> headings) {
    List<String> found = new ParameterHeadings(job.parameters()).parameters(headings, List.of());
    ParameterHeadings.note(headings, found, LoggerFactory.getLogger(SparkSweep.class)::warn);
    return IntStream.range(0, found.size())
        .mapToObj(k -> found.get(k).isEmpty() ? headings.get(k) : found.get(k))
        .toList();
  }

  /** Each task makes its own part of the grid, so nothing is read or shuffled. */
  @Internal
  public static Dataset<Row> solve(Job job, Grid grid, SparkSession spark) {
    Plan plan = job.plan(grid.names(), List.of());
    Shares shares = shares(spark, plan, grid.rows());
    JavaRDD<Scenario> dealt =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(
                IntStream.range(0, shares.numPartitions()).boxed().toList(), shares.numPartitions())
            .flatMap(task -> scenarios(grid, shares.first(task), shares.first(task + 1)));
    return results(spark, job, plan, grid.rows(), dealt, List.of());
  }

  private static Shares shares(SparkSession spark, Plan plan, long count) {
    return new Shares(count, plan.block(), spark.sparkContext().defaultParallelism());
  }

  private static Dataset<Row> results(
      SparkSession spark,
      Job job,
      Plan plan,
      long count,
      JavaRDD<Scenario> dealt,
      List<DataType> labelTypes) {
    plan.notes().forEach(LoggerFactory.getLogger(SparkSweep.class)::warn);
    List<String> names = plan.names();
    List<String> labels = plan.labels();
    StructType schema = new ResultRows(plan).schema(labelTypes);
    return spark.createDataFrame(
        dealt.mapPartitions(part -> new PartitionSolver(job.plan(names, labels), count, part)),
        schema);
  }

  private static Iterator<Scenario> scenarios(Grid grid, long from, long to) {
    return LongStream.iterate(from, first -> first < to, first -> first + GRID_PIECE)
        .mapToObj(first -> grid.read(first, (int) Math.min(GRID_PIECE, to - first)))
        .<Scenario>mapMulti(
            (chunk, sink) -> {
              for (int k = 0; k < chunk.size(); k++) {
                double[] values = new double[chunk.values().rows()];
                chunk.values().getPoint(k, values);
                sink.accept(new Scenario(chunk.first() + k, values, new Object[0]));
              }
            })
        .iterator();
  }

  /** The values and the labels, in types that every serializer of Spark's can shuffle. */
  private static Tuple2<double[], Object[]> cells(Row row, int[] valueAt, int[] labelAt) {
    return new Tuple2<>(
        IntStream.of(valueAt).mapToDouble(k -> number(row.get(k))).toArray(),
        IntStream.of(labelAt).mapToObj(row::get).toArray());
  }

  /** What is no plain number makes its row invalid. */
  private static double number(@Nullable Object cell) {
    if (cell instanceof Number number) {
      return number.doubleValue();
    }
    return cell instanceof String text ? CellNumber.parsePlain(text.strip()) : Double.NaN;
  }
}
