package dev.gapzero.io.report;

import dev.gapzero.base.Control;
import dev.gapzero.sweep.Columns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A sweep as one HTML page: solution branches over one parameter, or heat maps over two. */
public final class SweepPage {
  private static final int MOST_RANGES = 40;

  private final SweepTable table;
  private final boolean all;
  private final List<ColumnRange> inputs;
  private final List<ColumnRange> variables;
  private final ColumnRange solutionCounts = new ColumnRange("solutions found");
  private final Map<String, Long> statuses = new TreeMap<>();
  private long rows;
  private long complete;

  private SweepPage(SweepTable table, boolean all) {
    this.table = table;
    this.all = all;
    inputs = table.inputNames().stream().map(ColumnRange::new).toList();
    variables = table.variableNames().stream().map(ColumnRange::new).toList();
  }

  /**
   * Reads a sweep's results twice: once for their ranges, and once to draw them.
   *
   * @param results the user's file
   * @param csv the same as plain CSV, which may be a temporary copy
   */
  public static String of(String title, Path results, Path csv, Columns columns, boolean all)
      throws IOException {
    SweepPage sweep = new SweepPage(new SweepTable(csv, columns, all), all);
    sweep.table.forEach(sweep::addToRanges);
    Html page = new Html(title);
    sweep.addVerdict(page);
    sweep.addPictures(page);
    sweep.addTables(page);
    page.paragraph("All values are in " + results.getFileName() + ".");
    return page.finish();
  }

  private void addToRanges(SweepTable.ReadRow scenario) {
    rows++;
    complete += scenario.complete() ? 1 : 0;
    statuses.merge(scenario.status(), 1L, Long::sum);
    solutionCounts.add(scenario.solutions().size());
    for (int k = 0; k < inputs.size(); k++) {
      inputs.get(k).add(scenario.inputs()[k]);
    }
    for (double[] solution : scenario.solutions()) {
      for (int k = 0; k < solution.length; k++) {
        variables.get(k).add(solution[k]);
      }
    }
  }

  private void addVerdict(Html page) {
    long solved = statuses.getOrDefault("solved", 0L);
    page.verdict(
        solvedShare(solved, rows)
            + (all ? " In " + complete + " it is proved that there are no other solutions." : ""),
        all ? complete == rows : solved == rows);
    if (!all) {
      page.paragraph(
          "Each scenario shows one verified solution. It may have others, which "
              + Control.ALL
              + " looks for.");
    }
  }

  private void addPictures(Html page) throws IOException {
    int[] varying = IntStream.range(1, inputs.size()).filter(k -> inputs.get(k).varies()).toArray();
    SweepPicture counts = picture(varying, solutionCounts);
    List<SweepPicture> pictures =
        variables.stream().map(variable -> picture(varying, variable)).toList();
    table.forEach(
        scenario -> {
          counts.add(scenario.inputs(), scenario.solutions().size());
          for (double[] solution : scenario.solutions()) {
            for (int k = 0; k < solution.length; k++) {
              pictures.get(k).add(scenario.inputs(), solution[k]);
            }
          }
        });
    String means =
        varying.length < 2 ? "" : "; each cell is the mean of the solutions that fall in it";
    for (int k = 0; k < pictures.size(); k++) {
      page.figure(pictures.get(k).plot(), variables.get(k).name + means);
    }
    if (solutionCounts.varies()) {
      page.figure(counts.plot(), "The number of solutions found");
    }
    addLeftOut(page, table.variablesLeftOut());
  }

  static String solvedShare(long solved, long rows) {
    return solved + " of " + Summary.count(rows, "scenario", "scenarios") + " solved.";
  }

  static void addLeftOut(Html page, int columns) {
    if (columns > 0) {
      page.paragraph(
          Summary.count(columns, "more column is", "more columns are")
              + " not drawn. Choose others with "
              + Control.COLUMNS
              + ".");
    }
  }

  /** Over the first two parameters that vary, or the only one, or else the row's number. */
  private SweepPicture picture(int[] varying, ColumnRange values) {
    if (varying.length >= 2) {
      return new SweepPicture.HeatMap(
          varying, inputs.get(varying[0]), inputs.get(varying[1]), values);
    }
    int input = varying.length == 0 ? 0 : varying[0];
    return new SweepPicture.Branches(input, inputs.get(input), values);
  }

  private void addTables(Html page) {
    List<List<String>> byStatus = new ArrayList<>(List.of(List.of("status", "scenarios")));
    statuses.forEach((status, count) -> byStatus.add(List.of(status, count.toString())));
    page.heading("Outcomes");
    page.table(byStatus);
    List<List<String>> ranges = new ArrayList<>(List.of(List.of("column", "least", "greatest")));
    inputs.stream().skip(1).limit(MOST_RANGES).forEachOrdered(input -> ranges.add(input.range()));
    variables.forEach(variable -> ranges.add(variable.range()));
    page.heading("Ranges");
    page.table(ranges);
  }
}
