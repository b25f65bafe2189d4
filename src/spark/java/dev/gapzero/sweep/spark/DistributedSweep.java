package dev.gapzero.sweep.spark;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.table.CellNumber;
import dev.gapzero.io.table.ParameterHeadings;
import dev.gapzero.sweep.GeneratedSource;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Source;
import dev.gapzero.sweep.SummaryAccumulator;
import dev.gapzero.sweep.SweepEngine;
import dev.gapzero.sweep.SweepSummary;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/** A job with its scenarios, which gives the rows of its results, their summary, or both. */
@Internal
public final class DistributedSweep {
  private static final int PIECE = 1024;

  /** The driver holds each task's summary, of up to a few hundred kilobytes for each outcome. */
  private static final int MOST_SUMMARIES = 256;

  private static final int MOST_TASKS = 1 << 20;

  private final SparkSession spark;
  private final Job job;
  private final Plan plan;
  private final long count;
  private final Function<RowPartitioner, JavaRDD<Scenario>> distribute;
  private final List<DataType> labelTypes;

  /** Null if the scenarios are a Dataset. */
  private final @Nullable Source generated;

  private DistributedSweep(
      SparkSession spark,
      Job job,
      Plan plan,
      long count,
      Function<RowPartitioner, JavaRDD<Scenario>> distribute,
      List<DataType> labelTypes,
      @Nullable Source generated) {
    this.spark = spark;
    this.job = job;
    this.plan = plan;
    this.count = count;
    this.distribute = distribute;
    this.labelTypes = labelTypes;
    this.generated = generated;
    plan.notes().forEach(DistributedSweep::warn);
  }

  /** Refuses Spark Connect, which has no RDDs. */
  public static void requireClassic(SparkSession spark) {
    if (!(spark instanceof org.apache.spark.sql.classic.SparkSession)) {
      throw new InputException(
          "Spark Connect is not supported; submit the job to the cluster with spark-submit, with"
              + " spark.api.mode=classic");
    }
  }

  /** Each task makes its own part of a grid or of draws, so nothing is read or shuffled. */
  public static DistributedSweep of(Job job, Source source, SparkSession spark) {
    requireClassic(spark);
    if (!(source instanceof GeneratedSource)) {
      throw new InputException(
          "a table that Java code makes cannot be sent to Spark; give it as a Dataset");
    }
    Function<RowPartitioner, JavaRDD<Scenario>> distribute =
        partitioner ->
            tasks(spark, partitioner)
                .flatMap(
                    task ->
                        scenarios(source, partitioner.first(task), partitioner.first(task + 1)));
    Plan plan = job.plan(source.names(), List.of());
    return new DistributedSweep(spark, job, plan, source.rows(), distribute, List.of(), source);
  }

  /** Every column but the labels must be named for a parameter. */
  public static DistributedSweep of(Job job, Dataset<Row> scenarios, List<String> labels) {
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
    Plan plan = job.plan(names, IntStream.of(labelAt).mapToObj(all::get).toList());
    Function<RowPartitioner, JavaRDD<Scenario>> distribute =
        partitioner ->
            scenarios
                .toJavaRDD()
                .zipWithIndex()
                .mapToPair(row -> new Tuple2<>(row._2, cells(row._1, valueAt, labelAt)))
                .repartitionAndSortWithinPartitions(partitioner)
                .map(row -> new Scenario(row._1, row._2._1, row._2._2));
    List<DataType> labelTypes =
        IntStream.of(labelAt).mapToObj(k -> scenarios.schema().apply(k).dataType()).toList();
    return new DistributedSweep(
        scenarios.sparkSession(), job, plan, scenarios.count(), distribute, labelTypes, null);
  }

  /** They are solved when an action asks for them. */
  public Dataset<Row> rows() {
    return rows(partitioner(MOST_TASKS), null);
  }

  /** Solves all rows once: for an action that must take all of them, and for the summary. */
  public SweepSummary summarizeWhile(Consumer<Dataset<Row>> action) {
    TaskSummaries summaries = new TaskSummaries(spark);
    action.accept(rows(partitioner(MOST_SUMMARIES), summaries));
    return summaries.merge(plan);
  }

  /** Draws and grids stay on each executor's device. */
  public SweepSummary summarize() {
    if (generated == null) {
      return summarizeWhile(rows -> rows.write().format("noop").mode("overwrite").save());
    }
    // The tasks must capture no part of this object.
    Source source = generated;
    Job sent = job;
    RowPartitioner partitioner = partitioner(MOST_SUMMARIES);
    TaskSummaries summaries = new TaskSummaries(spark);
    tasks(spark, partitioner)
        .foreach(
            task ->
                summaries.send(
                    summarize(sent, source, partitioner.first(task), partitioner.first(task + 1))));
    return summaries.merge(plan);
  }

  private static SummaryAccumulator summarize(Job job, Source source, long first, long end) {
    Plan plan = job.plan(source.names(), List.of());
    SummaryAccumulator total = new SummaryAccumulator(plan);
    try (SweepEngine engine = SweepEngine.forSummary(plan, "auto", source, PartitionSolver.LOG)) {
      engine.summarize(source, first, end, total::merge);
    }
    return total;
  }

  private Dataset<Row> rows(RowPartitioner partitioner, @Nullable TaskSummaries summaries) {
    Job sent = job;
    long rows = count;
    List<String> names = plan.names();
    List<String> labels = plan.labels();
    return spark.createDataFrame(
        distribute
            .apply(partitioner)
            .mapPartitions(
                part -> new PartitionSolver(sent.plan(names, labels), rows, part, summaries)),
        new ResultRows(plan).schema(labelTypes));
  }

  private RowPartitioner partitioner(int mostTasks) {
    int cores = spark.sparkContext().defaultParallelism();
    return new RowPartitioner(count, plan.block(), cores, Math.max(cores, mostTasks));
  }

  private static JavaRDD<Integer> tasks(SparkSession spark, RowPartitioner partitioner) {
    int tasks = partitioner.numPartitions();
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks);
  }

  /** A heading that names no parameter is left as it is, for the plan to refuse. */
  private static List<String> parameters(Job job, List<String> headings) {
    List<String> found = new ParameterHeadings(job.parameters()).parameters(headings, List.of());
    ParameterHeadings.note(headings, found, DistributedSweep::warn);
    return IntStream.range(0, found.size())
        .mapToObj(k -> found.get(k).isEmpty() ? headings.get(k) : found.get(k))
        .toList();
  }

  static void warn(String note) {
    LoggerFactory.getLogger(SparkSweep.class).warn(note);
  }

  private static Iterator<Scenario> scenarios(Source source, long from, long to) {
    return LongStream.iterate(from, first -> first < to, first -> first + PIECE)
        .mapToObj(first -> source.read(first, (int) Math.min(PIECE, to - first)))
        .<Scenario>mapMulti(
            (chunk, sink) -> {
              for (int k = 0; k < chunk.size(); k++) {
                sink.accept(new Scenario(chunk.first() + k, chunk.scenario(k), new Object[0]));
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
