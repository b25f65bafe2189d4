package dev.gapzero.python;

import dev.gapzero.io.report.ResultJson;
import dev.gapzero.io.report.ResultPage;
import dev.gapzero.io.report.ResultText;
import dev.gapzero.io.report.Sensitivities;
import dev.gapzero.solve.Result;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;

/** A result in the forms that Python asks for, each in one call. */
public record SolveReport(Result result, Sensitivities sensitivities, boolean all) {
  public String status() {
    return result.status().toString();
  }

  /** The first solution's values, in the order of the formulation's names. */
  public double[] values() {
    return result.solution().values().values().stream().mapToDouble(value -> value).toArray();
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
