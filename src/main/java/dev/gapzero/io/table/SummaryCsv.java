package dev.gapzero.io.table;

import dev.gapzero.sweep.Distribution;
import dev.gapzero.sweep.SweepSummary;
import java.math.BigDecimal;
import java.util.stream.DoubleStream;

/** A sweep's summary as CSV. A number that there are too few values for is left empty. */
public final class SummaryCsv {
  private SummaryCsv() {}

  public static String of(SweepSummary summary) {
    StringBuilder text = new StringBuilder("name,count,mean,sd,min,p05,p50,p95,max\n");
    for (String name : summary.names()) {
      Distribution values = summary.of(name);
      text.append(CsvText.field(name)).append(',').append(values.count());
      DoubleStream.concat(
              DoubleStream.of(values.mean(), values.standardDeviation()),
              DoubleStream.of(0, 0.05, 0.5, 0.95, 1).map(values::quantile))
          .forEach(number -> text.append(',').append(cell(number)));
      text.append('\n');
    }
    return text.toString();
  }

  private static String cell(double number) {
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "" : Double.toString(number);
    }
    BigDecimal digits = BigDecimal.valueOf(number).stripTrailingZeros();
    return Math.abs(number) >= 1 && Math.abs(number) < 1e16
        ? digits.toPlainString()
        : digits.toString().replace('E', 'e');
  }
}
