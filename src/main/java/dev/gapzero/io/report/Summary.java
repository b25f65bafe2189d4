package dev.gapzero.io.report;

import dev.gapzero.base.Control;
import dev.gapzero.base.Numbers;
import dev.gapzero.method.enumeration.AllSolutions;
import dev.gapzero.model.Formulation;
import dev.gapzero.solve.Box;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.sweep.Sensitivity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What people are told of a result, in the same words on a terminal and on a page. Found, proved
 * and undecided are kept apart.
 *
 * @param all whether all solutions were asked for
 * @param mostRows the most variables to show
 * @param mostColumns the most solutions or boxes to show side by side
 */
record Summary(
    Result result, Sensitivities sensitivities, boolean all, int mostRows, int mostColumns) {
  static final String SOLUTIONS = "Solutions";
  private static final int MOST_TABLES = 6;
  private static final int LONGEST_FRACTION = 24;

  /** A table with its header first, and what was left out of it, if anything. */
  record Section(String title, List<List<String>> table, String omitted) {}

  String verdict() {
    long stationary = result.solutions().stream().filter(Point::onlyStationary).count();
    return outcome()
        + (stationary == 0
            ? ""
            : " That is for the first-order conditions: "
                + count(stationary, "point is", "points are")
                + " only stationary, and a player can do better there.");
  }

  private String outcome() {
    int count = result.solutions().size();
    long proved = result.solutions().stream().filter(Point::proved).count();
    String solutions = count(count, "solution", "solutions");

    return switch (result.status()) {
      case SOLVED ->
          result.complete()
              ? "Solved: exactly " + solutions + noOthers()
              : result.exhaustive()
                  ? "Solved: the solutions form "
                      + count(result.sets().size(), "convex set", "convex sets")
                      + ", with "
                      + count(count, "extreme point", "extreme points")
                      + noOthers()
                  : !all
                      ? "Solved."
                      : "Solved: "
                          + solutions
                          + " found, "
                          + proved
                          + " proved. The list may be incomplete.";
      case NO_SOLUTION -> "No solution: it is proved that the model has none.";
      case NOT_FOUND -> "No solution was found. The model may still have one.";
      case LIMIT -> "A limit was reached before a solution was found.";
      case INTERRUPTED -> "Interrupted before a solution was found.";
    };
  }

  /**
   * A game with shared constraints may have further equilibria, in which the players' multipliers
   * differ.
   */
  private String noOthers() {
    boolean shared = AllSolutions.sharesConstraints(result.outcome().problem().structure());
    return ". It is proved that there are no "
        + (shared ? "other variational equilibria." : "others.");
  }

  String effort() {
    return "Method "
        + result.method()
        + " on "
        + result.backend()
        + ": "
        + count(result.iterations(), "iteration", "iterations")
        + ", "
        + count(result.evaluations(), "evaluation", "evaluations")
        + ", "
        + Numbers.show(result.seconds(), 2)
        + " s.";
  }

  /** What to try next, where no solution is returned. */
  Optional<String> advice() {
    return switch (result.status()) {
      case SOLVED, INTERRUPTED -> Optional.empty();
      case NO_SOLUTION ->
          Optional.of(
              "Check the signs of the conditions, and whether a bound cuts off the intended solution.");
      case LIMIT ->
          Optional.of(
              "Try a higher "
                  + Control.TIME_LIMIT
                  + " or "
                  + Control.MAX_EVALUATIONS
                  + ", or a closer "
                  + Control.START.with("NAME=VALUE")
                  + ".");
      case NOT_FOUND ->
          Optional.of(
              "Try "
                  + (result.method().equals("auto") ? "" : Control.METHOD.with("auto") + ", ")
                  + "another "
                  + Control.START.with("NAME=VALUE")
                  + " or "
                  + Control.SEED
                  + ", "
                  + (all
                      ? "or finite bounds, which make a proof easier."
                      : "or " + Control.ALL + ", which may prove that there is none.")
                  + " Any trouble at the start is shown by "
                  + Control.CHECK_MODEL
                  + ".");
    };
  }

  List<Section> sections() {
    List<Section> sections = new ArrayList<>();
    addSideBySide(sections, SOLUTIONS, result.solutions().size(), this::solutionTable);
    if (result.sets().stream().anyMatch(set -> set.size() > 1)) {
      sections.add(sets());
    }
    addSideBySide(
        sections,
        "Undecided boxes, which may hold solutions",
        result.exhaustive() ? 0 : result.undecided().size(),
        this::boxTable);
    Point best = result.best().orElse(null);
    if (best != null && result.status() != Status.NO_SOLUTION) {
      List<List<String>> worst = new ArrayList<>(List.of(List.of("row", "residual")));
      best.worstRows()
          .forEach(
              (row, residual) ->
                  worst.add(
                      List.of(row, residual.isNaN() ? "undefined" : Numbers.show(residual, 3))));
      if (worst.size() > 1) {
        sections.add(new Section("Worst rows at the best point", worst, ""));
      }
      List<List<String>> values = new ArrayList<>(List.of(List.of("variable", "value")));
      addRows(values, List.of(best.values()), name -> name);
      sections.add(new Section("The best point, which is not a solution", values, omittedRows()));
    }
    return sections;
  }

  private Section sets() {
    List<List<String>> table =
        new ArrayList<>(List.of(List.of("set", "all mixtures of solutions")));
    for (List<Integer> set : result.sets().stream().limit(mostRows).toList()) {
      List<String> members = set.stream().map(index -> String.valueOf(index + 1)).toList();
      table.add(List.of(String.valueOf(table.size()), String.join(", ", members)));
    }
    int more = result.sets().size() - mostRows;
    return new Section(
        "Convex sets of solutions",
        table,
        more > 0 ? more + " more are listed by " + Control.JSON + "." : "");
  }

  private interface ValueColumns {
    List<List<String>> table(int from, int to);
  }

  private void addSideBySide(
      List<Section> sections, String title, int count, ValueColumns columns) {
    int shown = Math.min(count, MOST_TABLES * mostColumns);
    for (int from = 0; from < shown; from += mostColumns) {
      int to = Math.min(shown, from + mostColumns);
      String omitted =
          to < shown
              ? ""
              : (omittedRows()
                      + (shown < count
                          ? " " + (count - shown) + " more are listed by " + Control.JSON + "."
                          : ""))
                  .strip();
      sections.add(new Section(from == 0 ? title : "", columns.table(from, to), omitted));
    }
  }

  private List<List<String>> solutionTable(int from, int to) {
    List<Point> points = result.solutions().subList(from, to);
    List<List<String>> table =
        new ArrayList<>(
            List.of(all ? header("solution ", from, to) : List.of("variable", "value")));
    List<Map<String, String>> values = points.stream().map(this::shownValues).toList();
    for (String name : values.get(0).keySet()) {
      table.add(row(name, values, one -> one.getOrDefault(name, "")));
    }
    addRows(table, points.stream().map(Point::defined).toList(), name -> name);
    addRows(table, points.stream().map(Point::objectives).toList(), name -> name);
    addRows(
        table, points.stream().map(Point::multipliers).toList(), name -> "multiplier of " + name);
    for (String parameter : sensitivities.of(from).keySet()) {
      List<Map<String, Double>> slopes =
          sensitivities.bySolution().subList(from, to).stream()
              .map(each -> each.getOrDefault(parameter, Map.of()))
              .toList();
      addRows(table, slopes, name -> Sensitivity.heading(name, parameter));
    }
    table.add(row("(residual)", points, point -> Numbers.show(point.residual(), 2)));
    table.add(
        row(
            "(relative error)",
            points,
            point -> Double.isNaN(point.error()) ? "unknown" : Numbers.show(point.error(), 2)));
    if (points.stream().anyMatch(Point::onlyStationary)) {
      table.add(row("(only stationary)", points, point -> point.onlyStationary() ? "yes" : "no"));
    }
    if (all) {
      table.add(row("(proved)", points, point -> point.proved() ? "yes" : "no"));
    }
    return table;
  }

  /** A value that is known as a short fraction is shown so, unless its decimal is exact. */
  private Map<String, String> shownValues(Point point) {
    Map<String, String> fractions = point.fractions();
    Map<String, String> shown = new LinkedHashMap<>();
    point.values().entrySet().stream()
        .limit(mostRows)
        .forEachOrdered(
            value -> {
              String decimal = show(value.getValue(), 10);
              String fraction = fractions.getOrDefault(value.getKey(), decimal);
              boolean useful =
                  fraction.length() <= LONGEST_FRACTION
                      && !decimal.equals(show(value.getValue(), 15));
              shown.put(value.getKey(), useful ? fraction : decimal);
            });
    return shown;
  }

  private List<List<String>> boxTable(int from, int to) {
    List<Box> boxes = result.undecided().subList(from, to);
    List<List<String>> table = new ArrayList<>(List.of(header("box ", from, to)));
    boxes.get(0).lower().keySet().stream()
        .limit(mostRows)
        .forEachOrdered(
            name ->
                table.add(
                    row(
                        name,
                        boxes,
                        box ->
                            show(box.lower().get(name), 7)
                                + " to "
                                + show(box.upper().get(name), 7))));
    return table;
  }

  private void addRows(
      List<List<String>> table, List<Map<String, Double>> columns, Function<String, String> label) {
    columns.get(0).keySet().stream()
        .limit(mostRows)
        .forEachOrdered(
            name ->
                table.add(row(label.apply(name), columns, column -> show(column.get(name), 10))));
  }

  private String omittedRows() {
    Formulation formulation = result.formulation();
    int more = formulation.variableNames().size() - mostRows;
    int others =
        Math.max(0, formulation.defined().names().size() - mostRows)
            + Math.max(0, formulation.objectives().names().size() - mostRows);
    if (others > 0) {
      return count(Math.max(0, more) + others, "more value is", "more values are")
          + " not shown; "
          + Control.JSON
          + " gives all.";
    }
    return more > 0
        ? count(more, "more variable is", "more variables are")
            + " not shown; "
            + Control.JSON
            + " and "
            + Control.OUT
            + " give all."
        : "";
  }

  private static List<String> header(String word, int from, int to) {
    List<String> header = new ArrayList<>(List.of("variable"));
    for (int k = from; k < to; k++) {
      header.add(word + (k + 1));
    }
    return header;
  }

  private static <T> List<String> row(String label, List<T> columns, Function<T, String> cell) {
    List<String> row = new ArrayList<>(List.of(label));
    columns.forEach(column -> row.add(cell.apply(column)));
    return row;
  }

  private static String show(@Nullable Double value, int digits) {
    return value == null || value.isNaN() ? "undefined" : Numbers.show(value, digits);
  }

  static String count(long number, String one, String many) {
    return number + " " + (number == 1 ? one : many);
  }
}
