package dev.gapzero.bench;

import dev.gapzero.base.Numbers;
import dev.gapzero.io.output.CsvText;
import dev.gapzero.io.report.TextTable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.DoubleStream;

/** Results as a summary for people, and as CSV with a line for each trial. */
public final class SuiteTables {
  private SuiteTables() {}

  /** Medians are over the problems that a method passed. */
  public static TextTable summary(List<SuiteResults> all) {
    TextTable table =
        new TextTable(
            "suite",
            "method",
            "problems",
            "solved",
            "passed",
            "cheapest",
            "median cost",
            "median ms");
    for (SuiteResults results : all) {
      for (int k = 0; k < results.methods().size(); k++) {
        List<Trial> passed = results.of(k).filter(t -> Double.isFinite(t.cost())).toList();
        table.add(
            results.suite(),
            results.methods().get(k),
            Integer.toString(results.trials().size()),
            Long.toString(results.of(k).filter(Trial::isSolved).count()),
            Integer.toString(passed.size()),
            Long.toString(
                DoubleStream.of(results.performanceRatios(k)).filter(r -> r == 1).count()),
            median(passed.stream().mapToDouble(Trial::cost), 10),
            median(passed.stream().mapToDouble(trial -> 1000 * trial.seconds()), 2));
      }
    }
    return table;
  }

  public static void writeCsv(List<SuiteResults> all, Writer out) throws IOException {
    out.write("suite,problem,n,method,status,iterations,evaluations,seconds,residual,cost\n");
    for (SuiteResults results : all) {
      for (Trial trial : results.trials().stream().flatMap(List::stream).toList()) {
        out.write(
            CsvText.line(
                List.of(
                    results.suite(),
                    trial.problem(),
                    Integer.toString(trial.size()),
                    trial.method(),
                    trial.status(),
                    Long.toString(trial.iterations()),
                    Long.toString(trial.evaluations()),
                    Numbers.show(trial.seconds(), 4),
                    cell(trial.residual(), 4),
                    cell(trial.cost(), 17))));
      }
    }
  }

  private static String cell(double value, int digits) {
    return Double.isFinite(value) ? Numbers.show(value, digits) : "";
  }

  private static String median(DoubleStream values, int digits) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0
        ? "-"
        : Numbers.show((sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2, digits);
  }
}
