package dev.gapzero.sweep.spark;

import dev.gapzero.io.output.TableEncoder.Cells;
import dev.gapzero.io.output.TableEncoder.Column;
import dev.gapzero.io.sweep.ResultFormat;
import dev.gapzero.sweep.ChunkResults;
import dev.gapzero.sweep.Columns;
import dev.gapzero.sweep.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns results into Spark's rows, in the layout of {@link ResultFormat} and with null for its
 * empty cells. Labels keep the types that they came with, so they are filled in here.
 */
final class ResultRows {
  private final ResultFormat format;

  /** The labels that are shown, which follow the row's number. */
  private final int[] labels;

  ResultRows(Plan plan) {
    format = new ResultFormat(plan);
    labels = Columns.of(plan).labels();
  }

  StructType schema(List<DataType> labelTypes) {
    List<Column> columns = format.columns();
    StructType schema = new StructType().add(columns.get(0).heading(), DataTypes.LongType);
    for (int k = 1; k < columns.size(); k++) {
      DataType type = k <= labels.length ? labelTypes.get(labels[k - 1]) : type(columns.get(k));
      schema = schema.add(columns.get(k).heading(), type);
    }
    return schema;
  }

  private static DataType type(Column column) {
    return switch (column.content()) {
      case WHOLE -> DataTypes.IntegerType;
      case NUMBER -> DataTypes.DoubleType;
      case FLAG -> DataTypes.BooleanType;
      case TEXT -> DataTypes.StringType;
    };
  }

  /** A line for each solution, or one for a row that has none. */
  List<Row> of(ChunkResults results, List<Scenario> scenarios) {
    SparkCells cells = new SparkCells(scenarios);
    format.format(results, cells);
    return cells.lines;
  }

  private final class SparkCells implements Cells {
    private final List<Scenario> scenarios;
    private final List<@Nullable Object> line = new ArrayList<>();
    final List<Row> lines = new ArrayList<>();

    SparkCells(List<Scenario> scenarios) {
      this.scenarios = scenarios;
    }

    /** The row's number is a long, and a solution's an integer. */
    @Override
    public void whole(long value) {
      if (line.isEmpty()) {
        line.add(value);
      } else {
        line.add((int) value);
      }
    }

    @Override
    public void number(double value) {
      line.add(value);
    }

    @Override
    public void flag(boolean value) {
      line.add(value);
    }

    @Override
    public void text(String value) {
      line.add(value);
    }

    @Override
    public void missing() {
      line.add(null);
    }

    @Override
    public void endRow() {
      long index = (Long) Objects.requireNonNull(line.get(0)) - 1;
      Scenario scenario = scenarios.get((int) (index - scenarios.get(0).index()));
      for (int k = 0; k < labels.length; k++) {
        line.set(1 + k, scenario.labels()[labels[k]]);
      }
      lines.add(RowFactory.create(line.toArray()));
      line.clear();
    }

    @Override
    public void finish() {}
  }
}
