package dev.gapzero.io.report;

import dev.gapzero.base.Control;
import dev.gapzero.io.output.OutputFile;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.solve.History;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A result as one HTML page. */
public final class ResultPage {
  private static final int MOST_ROWS = 2000;
  private static final int MOST_COLUMNS = 8;

  /** Where zero is drawn on a logarithmic axis. */
  private static final double LEAST_MERIT = 1e-18;

  private ResultPage() {}

  public static String of(String title, Result result, Sensitivities sensitivities, boolean all) {
    Summary summary = new Summary(result, sensitivities, all, MOST_ROWS, MOST_COLUMNS);
    Html page = new Html(title);
    page.verdict(
        summary.verdict(),
        result.complete() || result.exhaustive() || (!all && result.status() == Status.SOLVED));
    page.paragraph(summary.effort());
    result.notes().forEach(note -> page.paragraph("Note: " + note));
    summary.advice().ifPresent(page::paragraph);
    ResidualPlot.addTo(page, result);
    addHistory(page, result.outcome().history().steps());
    for (Summary.Section section : summary.sections()) {
      page.heading(section.title());
      page.table(section.table());
      page.paragraph(section.omitted());
    }
    page.heading("What is known");
    page.paragraph(
        "Each listed solution was checked in double precision on the model as written: it lies within its bounds, each row holds relative to the size of its own terms, and the estimated relative error of its values is within the tolerance, unless it is shown as unknown.");
    page.paragraph(
        all
            ? "Proved means that interval arithmetic shows exactly one solution in a small box around the point. An undecided box was neither excluded nor proved."
            : "There may be other solutions, unless it says otherwise above. With "
                + Control.ALL
                + ", gapzero looks for them and tries to prove the list complete.");
    return page.finish();
  }

  /**
   * A report can be made again at will, so an earlier one is replaced unasked. No other file is.
   */
  public static OutputFile file(Path path, boolean overwrite) {
    return new OutputFile(path, overwrite || isReport(path));
  }

  private static boolean isReport(Path file) {
    try {
      return Files.isRegularFile(file) && FileKinds.startsWith(file, Html.OPENING);
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static void addHistory(Html page, List<History.Sample> history) {
    List<History.Sample> steps =
        history.stream().filter(step -> Double.isFinite(step.merit())).toList();
    if (steps.isEmpty()) {
      return;
    }
    DoubleSummaryStatistics merits =
        steps.stream().mapToDouble(ResultPage::height).summaryStatistics();
    Plot plot =
        new Plot(
            Axis.linear("iteration", 0, (double) steps.get(steps.size() - 1).iteration()),
            Axis.logarithmic("merit", merits.getMin(), merits.getMax()));
    double[] iterations = steps.stream().mapToDouble(step -> (double) step.iteration()).toArray();
    steps.stream()
        .map(History.Sample::stage)
        .distinct()
        .forEachOrdered(
            stage ->
                plot.line(
                    stage,
                    iterations,
                    steps.stream()
                        .mapToDouble(step -> step.stage().equals(stage) ? height(step) : Double.NaN)
                        .toArray()));
    page.figure(
        plot, "Convergence. Each stage has its own merit function, which is zero at a solution.");
  }

  private static double height(History.Sample step) {
    return Math.max(LEAST_MERIT, step.merit());
  }
}
