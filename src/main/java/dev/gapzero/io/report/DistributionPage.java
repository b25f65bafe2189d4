package dev.gapzero.io.report;

import dev.gapzero.base.Numbers;
import dev.gapzero.sweep.Distribution;
import dev.gapzero.sweep.Draws;
import dev.gapzero.sweep.RowStatus;
import dev.gapzero.sweep.SweepSummary;
import dev.gapzero.sweep.VarianceShares;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sweep's summary as one HTML page: each outcome's distribution, and what drives it. */
public final class DistributionPage {
  /** So many outcomes are drawn. */
  public static final int MOST_OUTCOMES = 24;

  private static final int MOST_DRIVERS = 10;
  private static final int MOST_LAWS = 40;
  private static final int BINS = 40;

  /** The share that a histogram leaves out at each end, so that a long tail does not squeeze it. */
  private static final double TAIL = 0.002;

  /** A smaller share of the variance may be chance. */
  private static final double LEAST_SHARE = 0.005;

  /** A weaker trend, on a scale from 0 to 1, is called mixed. */
  private static final double CLEAR_TREND = 0.6;

  private DistributionPage() {}

  /** The draws are empty, and the drivers null, for a grid or a table. */
  public static String of(
      String title,
      SweepSummary summary,
      List<Draws.Draw> draws,
      @Nullable VarianceShares drivers) {
    Html page = new Html(title);
    long solved = summary.count(RowStatus.SOLVED);
    page.verdict(SweepPage.solvedShare(solved, summary.rows()), solved == summary.rows());
    page.paragraph(
        "The distributions are over the solved scenarios, with one verified solution for each."
            + (drivers == null
                ? ""
                : " A parameter's share is the part of an outcome's variance that it explains by"
                    + " itself, estimated from "
                    + Summary.count(drivers.rows(), "scenario", "scenarios")
                    + "."));
    List<String> drawn = summary.names().stream().limit(MOST_OUTCOMES).toList();
    addStatistics(page, summary, drawn);
    for (int k = 0; k < drawn.size(); k++) {
      addOutcome(
          page,
          drawn.get(k),
          summary.of(drawn.get(k)),
          drivers == null ? List.of() : drivers.of(k));
    }
    SweepPage.addLeftOut(page, summary.names().size() - drawn.size());
    addScenarios(page, summary, draws);
    return page.finish();
  }

  private static void addStatistics(Html page, SweepSummary summary, List<String> names) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("outcome", "mean", "sd", "min", "5%", "median", "95%", "max"));
    for (String name : names) {
      Stream<String> cells =
          SummaryCsv.statistics(summary.of(name))
              .mapToObj(x -> Double.isNaN(x) ? "" : Numbers.show(x, 5));
      rows.add(Stream.concat(Stream.of(name), cells).toList());
    }
    page.table(rows);
  }

  private static void addOutcome(
      Html page, String name, Distribution values, List<VarianceShares.Effect> drivers) {
    page.heading(name);
    if (values.count() == 0) {
      page.paragraph("No solved scenario gives it a finite value.");
      return;
    }
    page.figure(histogram(name, values), "The share of the scenarios in each of " + BINS + " bins");
    List<List<String>> rows = new ArrayList<>(List.of(List.of("driver", "share", "effect")));
    drivers.stream()
        .filter(driver -> driver.share() >= LEAST_SHARE)
        .limit(MOST_DRIVERS)
        .forEach(
            driver -> rows.add(List.of(driver.parameter(), bar(driver.share()), effect(driver))));
    if (rows.size() > 1) {
      page.table(rows);
    }
  }

  private static String bar(double share) {
    return String.format(Locale.ROOT, "%.1f%% ", 100 * share)
        + "█".repeat((int) Math.round(20 * share));
  }

  private static String effect(VarianceShares.Effect driver) {
    return Math.abs(driver.trend()) < CLEAR_TREND
        ? "mixed"
        : driver.trend() > 0 ? "raises it" : "lowers it";
  }

  private static Plot histogram(String name, Distribution values) {
    Axis across = Axis.linear(name, values.quantile(TAIL), values.quantile(1 - TAIL));
    double[] x = new double[2 * BINS + 2];
    double[] y = new double[x.length];
    Arrays.setAll(x, k -> across.at(Math.floorDiv(k, 2) / (double) BINS));
    double below = values.shareUpTo(Math.nextDown(x[0]));
    for (int bin = 0; bin < BINS; bin++) {
      double upTo = values.shareUpTo(x[2 * bin + 2]);
      y[2 * bin + 1] = 100 * (upTo - below);
      y[2 * bin + 2] = y[2 * bin + 1];
      below = upTo;
    }
    double highest = Arrays.stream(y).max().orElseThrow();
    Plot plot = new Plot(across.padded(0.02), Axis.linear("% of scenarios", 0, 1.08 * highest));
    plot.line("", x, y);
    return plot;
  }

  private static void addScenarios(Html page, SweepSummary summary, List<Draws.Draw> draws) {
    page.heading("Scenarios");
    List<List<String>> statuses = new ArrayList<>(List.of(List.of("status", "scenarios")));
    Stream.of(RowStatus.values())
        .filter(status -> summary.count(status) > 0)
        .forEach(status -> statuses.add(List.of(status.toString(), "" + summary.count(status))));
    page.table(statuses);
    if (!draws.isEmpty()) {
      List<List<String>> laws = new ArrayList<>(List.of(List.of("parameter", "law")));
      draws.stream().limit(MOST_LAWS).forEach(d -> laws.add(List.of(d.name(), d.law().toString())));
      page.heading(draws.size() > MOST_LAWS ? "The first " + MOST_LAWS + " draws" : "Draws");
      page.table(laws);
    }
  }
}
