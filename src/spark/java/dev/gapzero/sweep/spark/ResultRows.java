package dev.gapzero.sweep.spark;

import static org.apache.spark.sql.types.DataTypes.BooleanType;
import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;

import dev.gapzero.sweep.ChunkResults;
import dev.gapzero.sweep.Columns;
import dev.gapzero.sweep.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns results into Spark's rows, with the columns of a sweep's CSV and null for its empty cells.
 */
final class ResultRows {
  private final Columns columns;
  private final boolean all;

  ResultRows(Plan plan) {
    columns = Columns.of(plan);
    all = plan.findsAll();
  }

  /** Labels keep the types that they came with. */
  StructType schema(List<DataType> labelTypes) {
    List<DataType> types = new ArrayList<>(List.of(LongType));
    IntStream.of(columns.labels()).forEach(k -> types.add(labelTypes.get(k)));
    IntStream.of(columns.parameters()).forEach(k -> types.add(DoubleType));
    types.addAll(List.of(StringType, DoubleType));
    if (all) {
      types.addAll(List.of(IntegerType, BooleanType, BooleanType));
    }
    if (columns.stationary()) {
      types.add(BooleanType);
    }
    StructType schema = new StructType();
    for (int k = 0; k < columns.headings().size(); k++) {
      schema = schema.add(columns.headings().get(k), k < types.size() ? types.get(k) : DoubleType);
    }
    return schema;
  }

  /** A line for each solution, or one for a row that has none. */
  List<Row> of(ChunkResults results, List<Scenario> scenarios) {
    List<Row> lines = new ArrayList<>();
    for (int row = 0; row < scenarios.size(); row++) {
      for (int solution = 0; solution < Math.max(1, results.solutions(row)); solution++) {
        lines.add(line(results, row, solution, scenarios.get(row)));
      }
    }
    return lines;
  }

  private Row line(ChunkResults results, int row, int solution, Scenario scenario) {
    boolean solved = results.solutions(row) > 0;
    @Nullable Object[] cells = new Object[columns.headings().size()];
    int at = 0;
    cells[at++] = scenario.index() + 1;
    for (int label : columns.labels()) {
      cells[at++] = scenario.labels()[label];
    }
    for (int column : columns.parameters()) {
      cells[at++] = ifKnown(scenario.values()[column]);
    }
    cells[at++] = results.status(row).toString();
    cells[at++] = ifKnown(solved ? results.number(row, solution, 0) : results.leastResidual(row));
    if (all) {
      cells[at++] = solved ? solution + 1 : null;
      cells[at++] = solved ? results.proved(row, solution) : null;
      cells[at++] = results.complete(row);
    }
    if (columns.stationary()) {
      cells[at++] = solved ? results.onlyStationary(row, solution) : null;
    }
    for (int k = 1; solved && k < results.width(); k++) {
      cells[at++] = results.number(row, solution, k);
    }
    return RowFactory.create(cells);
  }

  private static @Nullable Double ifKnown(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
