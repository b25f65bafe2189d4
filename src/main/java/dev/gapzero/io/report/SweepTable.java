package dev.gapzero.io.report;

import com.fasterxml.jackson.core.io.NumberInput;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.gapzero.sweep.Columns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A sweep's results, read back from their file in constant memory. */
final class SweepTable {
  private static final int MOST_VARIABLES = 8;

  /**
   * One scenario.
   *
   * @param inputs the row's number, and then its parameters
   * @param solutions the first few variables of each solution
   * @param complete whether its list of solutions is proved complete
   */
  record ReadRow(double[] inputs, String status, List<double[]> solutions, boolean complete) {}

  private final Path file;
  private final List<String> headings;
  private final int status;
  private final int firstVariable;
  private final int[] inputs;
  private final int[] variables;
  private final boolean all;

  SweepTable(Path file, Columns columns, boolean all) {
    this.file = file;
    this.all = all;
    headings = columns.headings();
    int firstParameter = 1 + columns.labels().length;
    status = firstParameter + columns.parameters().length;
    inputs = IntStream.concat(IntStream.of(0), IntStream.range(firstParameter, status)).toArray();
    firstVariable = columns.firstVariable();
    variables = IntStream.range(firstVariable, headings.size()).limit(MOST_VARIABLES).toArray();
  }

  List<String> inputNames() {
    return IntStream.of(inputs).mapToObj(headings::get).toList();
  }

  List<String> variableNames() {
    return IntStream.of(variables).mapToObj(headings::get).toList();
  }

  int variablesLeftOut() {
    return headings.size() - firstVariable - variables.length;
  }

  void forEach(Consumer<ReadRow> action) throws IOException {
    try (CsvReader<CsvRecord> lines = CsvReader.builder().ofCsvRecord(file)) {
      ReadRow scenario = null;
      for (CsvRecord line : lines) {
        if (line.getStartingLineNumber() == 1) {
          continue;
        }
        double[] given = numbers(line, inputs);
        if (scenario == null || scenario.inputs[0] != given[0]) {
          if (scenario != null) {
            action.accept(scenario);
          }
          scenario =
              new ReadRow(
                  given,
                  line.getField(status),
                  new ArrayList<>(),
                  all && line.getField(status + 4).equals("true"));
        }
        if (scenario.status.equals("solved")) {
          scenario.solutions.add(numbers(line, variables));
        }
      }
      if (scenario != null) {
        action.accept(scenario);
      }
    }
  }

  /** NaN where a cell holds no finite number, as in a row that was refused. */
  private static double[] numbers(CsvRecord line, int[] columns) {
    double[] numbers = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      String cell = line.getField(columns[k]);
      try {
        double number = cell.isEmpty() ? Double.NaN : NumberInput.parseDouble(cell, true);
        numbers[k] = Double.isFinite(number) ? number : Double.NaN;
      } catch (NumberFormatException text) {
        numbers[k] = Double.NaN;
      }
    }
    return numbers;
  }
}
