package dev.gapzero.io.ampl.script;

import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.eval.Members;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/**
 * The output of one {@code display}, in the form of AMPL's data statements. Neighbouring items with
 * as many subscripts share a table, which has a line for each entry.
 */
final class Display {
  private static final int MOST_DIGITS = 100;

  private final int digits;
  private final int decimals;
  private final boolean omitZeroRows;
  private final StringBuilder text = new StringBuilder();
  private final List<String> titles = new ArrayList<>();
  private final List<Map<Tuple, Object>> columns = new ArrayList<>();
  private int dimension;

  Display(Execution execution, Place place) {
    digits = Math.min(MOST_DIGITS, execution.wholeOption("display_precision", 6, place));
    decimals = Math.min(MOST_DIGITS, execution.wholeOption("display_round", -1, place));
    omitZeroRows = execution.wholeOption("omit_zero_rows", 0, place) != 0;
  }

  /** Starts a column, and returns it to be filled. */
  Map<Tuple, Object> column(String title, int subscripts) {
    if (subscripts != dimension) {
      flush();
    }
    dimension = subscripts;
    titles.add(title);
    columns.add(new LinkedHashMap<>());
    return columns.get(columns.size() - 1);
  }

  void set(String title, Members members) {
    flush();
    text.append("set ").append(title).append(" :=");
    for (long k = 0; k < members.size(); k++) {
      Tuple member = members.get(k);
      String parts = String.join(",", labels(member));
      text.append(' ').append(member.size() == 1 ? parts : "(" + parts + ")");
    }
    text.append(";\n\n");
  }

  String finish() {
    flush();
    return text.toString();
  }

  private void flush() {
    if (columns.isEmpty()) {
      return;
    }
    if (dimension == 0) {
      for (int k = 0; k < columns.size(); k++) {
        text.append(titles.get(k)).append(" = ").append(cell(k, Tuple.EMPTY)).append('\n');
      }
      text.append('\n');
    } else {
      table();
    }
    titles.clear();
    columns.clear();
  }

  /** Unlike a table for the terminal, it aligns values on the right and masks no character. */
  private void table() {
    List<List<String>> lines = new ArrayList<>();
    if (columns.size() == 1) {
      text.append(titles.get(0)).append(dimension == 1 ? " [*] :=\n" : " :=\n");
    } else {
      List<String> heading = new ArrayList<>(Collections.nCopies(dimension, ""));
      heading.set(0, ":");
      heading.addAll(titles);
      lines.add(heading);
    }
    Set<Tuple> keys = new LinkedHashSet<>();
    columns.forEach(column -> keys.addAll(column.keySet()));
    for (Tuple key : keys) {
      if (!omitZeroRows || columns.stream().anyMatch(c -> !c.getOrDefault(key, 0.0).equals(0.0))) {
        List<String> line = labels(key);
        for (int k = 0; k < columns.size(); k++) {
          line.add(cell(k, key));
        }
        lines.add(line);
      }
    }
    int[] widths = new int[dimension + columns.size()];
    for (List<String> line : lines) {
      for (int k = 0; k < widths.length; k++) {
        widths[k] = Math.max(widths[k], line.get(k).length());
      }
    }
    for (int row = 0; row < lines.size(); row++) {
      text.append(aligned(lines.get(row), widths));
      text.append(row == 0 && columns.size() > 1 ? " :=\n" : "\n");
    }
    text.append(";\n\n");
  }

  private String aligned(List<String> cells, int[] widths) {
    StringJoiner line = new StringJoiner("  ");
    for (int k = 0; k < widths.length; k++) {
      String padding = " ".repeat(widths[k] - cells.get(k).length());
      line.add(k < dimension ? cells.get(k) + padding : padding + cells.get(k));
    }
    return line.toString();
  }

  private String cell(int column, Tuple key) {
    Object value = columns.get(column).get(key);
    if (value instanceof Double number) {
      return decimals >= 0 ? Printf.fixed(number, decimals) : Printf.general(number, digits);
    }
    return value == null ? "." : Printing.label(value);
  }

  private static List<String> labels(Tuple key) {
    List<String> labels = new ArrayList<>();
    for (int k = 0; k < key.size(); k++) {
      labels.add(Printing.label(key.get(k)));
    }
    return labels;
  }
}
