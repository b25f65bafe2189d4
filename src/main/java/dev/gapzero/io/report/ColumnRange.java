package dev.gapzero.io.report;

import dev.gapzero.base.Numbers;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The range of a column, and how many cells a picture of it needs. */
final class ColumnRange {
  private static final int MOST_CELLS = 180;

  final String name;
  private final Set<Double> distinct = new HashSet<>();
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  ColumnRange(String name) {
    this.name = name;
  }

  void add(double value) {
    if (!Double.isNaN(value)) {
      least = Math.min(least, value);
      most = Math.max(most, value);
      if (distinct.size() < MOST_CELLS) {
        distinct.add(value);
      }
    }
  }

  boolean varies() {
    return least < most;
  }

  /** The name, the least value and the greatest, as cells of a table. */
  List<String> range() {
    return distinct.isEmpty()
        ? List.of(name, "", "")
        : List.of(name, Numbers.show(least), Numbers.show(most));
  }

  Axis axis() {
    return Axis.linear(name, least, most);
  }

  int cells() {
    return distinct.size();
  }

  /** An axis on which each value of a grid lies in the middle of its cell. */
  Axis cellAxis() {
    return axis().padded(0.5 / (cells() - 1));
  }
}
