package dev.gapzero.sweep.spark;

import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.SummaryAccumulator;
import dev.gapzero.sweep.SweepSummary;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import scala.Tuple2;

/**
 * Carries each task's summary to the driver. They are merged in the order of the rows, and a task
 * that Spark has repeated counts once.
 */
final class TaskSummaries implements Serializable {
  private final CollectionAccumulator<Tuple2<Integer, byte[]>> parts;

  TaskSummaries(SparkSession spark) {
    parts = spark.sparkContext().collectionAccumulator();
  }

  /** Called by a task at its end. */
  void send(SummaryAccumulator summary) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      summary.write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    parts.add(new Tuple2<>(TaskContext.getPartitionId(), bytes.toByteArray()));
  }

  /** Called by the driver once all tasks have run. */
  SweepSummary merge(Plan plan) {
    Map<Integer, byte[]> byTask = new TreeMap<>();
    parts.value().forEach(part -> byTask.put(part._1, part._2));
    SummaryAccumulator total = new SummaryAccumulator(plan);
    try {
      for (byte[] bytes : byTask.values()) {
        SummaryAccumulator part = new SummaryAccumulator(plan);
        part.read(new DataInputStream(new ByteArrayInputStream(bytes)));
        total.merge(part);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return total.summary();
  }
}
