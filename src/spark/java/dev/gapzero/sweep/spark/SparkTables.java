package dev.gapzero.sweep.spark;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Place;
import dev.gapzero.io.sweep.SweptModel;
import dev.gapzero.io.table.ParameterHeadings;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Observation;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** The tables that a job reads and writes through Spark's file systems, as CSV or Parquet. */
@Internal
public final class SparkTables {
  /** How many lines a job has written, and how many of them hold no solution. */
  public record LineCounts(long lines, long unsolved) {}

  private SparkTables() {}

  /**
   * The sweep of a model over a table, each of whose columns is a parameter or one of the labels.
   */
  public static DistributedSweep sweep(
      SparkSession spark, SweptModel model, String table, List<String> labels) throws IOException {
    Dataset<Row> scenarios = read(spark, table, labels);
    List<String> headings =
        Stream.of(scenarios.columns())
            .filter(name -> !labels.contains(name))
            .map(String::strip)
            .toList();
    ParameterHeadings known = new ParameterHeadings(model.parameterNames());
    List<String> names = known.parameters(headings, List.of());
    if (names.contains("")) {
      String heading = headings.get(names.indexOf(""));
      throw new InputException(
          "the column "
              + heading
              + " is neither a parameter nor named by "
              + Control.LABEL
              + known.misspelling(heading));
    }
    return DistributedSweep.of(new Job(model.read(names), model.request()), scenarios, labels);
  }

  /** Spark replaces a folder by deleting all that is in it, so only a job's own output may go. */
  public static void checkOutput(
      SparkSession spark, String out, @Nullable String table, boolean force) throws IOException {
    Path folder = new Path(out);
    FileSystem files = folder.getFileSystem(spark.sparkContext().hadoopConfiguration());
    if (!files.exists(folder)) {
      return;
    }
    if (!force) {
      throw new InputException(
          Place.of(out),
          "this exists; choose another name, or add " + Control.FORCE + " to replace it");
    }
    boolean foreign =
        Stream.of(files.listStatus(folder))
            .map(entry -> entry.getPath().getName())
            .anyMatch(name -> !name.matches("part-.*|_SUCCESS|_temporary|\\..*\\.crc"));
    boolean read =
        table != null
            && (new Path(table).makeQualified(files.getUri(), files.getWorkingDirectory()) + "/")
                .startsWith(files.makeQualified(folder) + "/");
    if (foreign || read) {
      throw new InputException(
          Place.of(out), "this holds more than an earlier job's results; choose another name");
    }
  }

  private static boolean isCsv(String path) {
    return path.toLowerCase(Locale.ROOT).matches(".*\\.csv(\\.gz)?/?");
  }

  /** Spark takes one Parquet file's columns for all, unless it is told to look at each. */
  private static Dataset<Row> read(SparkSession spark, String table, List<String> labels)
      throws IOException {
    return isCsv(table)
        ? SparkCsv.read(spark, table, labels)
        : spark.read().option("mergeSchema", true).parquet(table);
  }

  public static LineCounts write(Dataset<Row> rows, String folder, boolean force) {
    Observation counts = new Observation();
    Dataset<Row> results =
        rows.observe(
            counts,
            functions.count("row").as("lines"),
            functions.count_if(functions.col("status").notEqual("solved")).as("unsolved"));
    String mode = force ? "overwrite" : "errorifexists";
    if (isCsv(folder)) {
      SparkCsv.write(results, folder, mode, folder.matches("(?i).*\\.gz/?"));
    } else {
      results.write().mode(mode).parquet(folder);
    }
    Map<String, Object> seen = observed(counts);
    return new LineCounts(
        (Long) seen.getOrDefault("lines", 0L), (Long) seen.getOrDefault("unsolved", -1L));
  }

  private static Map<String, Object> observed(Observation counts) {
    try {
      return counts.getAsJava();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new MachineException("the Spark job was interrupted", e);
    }
  }
}
