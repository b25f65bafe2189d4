package dev.gapzero.python;

import dev.gapzero.io.report.ResultJson;
import dev.gapzero.io.report.ResultPage;
import dev.gapzero.io.report.ResultText;
import dev.gapzero.io.report.Sensitivities;
import dev.gapzero.solve.Result;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.jspecify.annotations.Nullable;

/** A result in the forms that Python asks for, each in one call. */
public record SolveReport(Result result, Sensitivities sensitivities, boolean all) {
  public String status() {
    return result.status().toString();
  }

  /** The first solution's values, in the order of the formulation's names, or null if none. */
  public double @Nullable [] values() {
    if (result.solutions().isEmpty()) {
      return null;
    }
    double[] values = new double[result.formulation().variableNames().size()];
    int k = 0;
    for (double value : result.solution().values().values()) {
      values[k++] = value;
    }
    return values;
  }

  public String json() throws IOException {
    StringWriter out = new StringWriter();
    ResultJson.write(result, sensitivities, out);
    return out.toString();
  }

  public String text() {
    StringWriter out = new StringWriter();
    ResultText.write(result, sensitivities, all, new PrintWriter(out));
    return out.toString();
  }

  public String page(String title) {
    return ResultPage.of(title, result, sensitivities, all);
  }
}
