package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Sum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Gaussian elimination on formulas: it solves a sparse linear system once, for all lanes, and what
 * comes out is straight-line code with no operation on a zero.
 *
 * <p>With row exchanges, each lane moves its own largest entry to the pivot by selects, at the
 * price of rows that share their patterns.
 */
final class Elimination {
  private record Pivot(int column, Expr reciprocal, Map<Integer, Expr> row) {}

  private final Graph graph;
  private final int size;

  /** Column {@code size} is the right side. An entry collects its updates into one sum. */
  private final List<TreeMap<Integer, Sum>> rows = new ArrayList<>();

  private final List<TreeSet<Integer>> rowsOfColumn = new ArrayList<>();
  private int operations;

  Elimination(Graph graph, int size) {
    this.graph = graph;
    this.size = size;
    for (int k = 0; k <= size; k++) {
      rows.add(new TreeMap<>());
      rowsOfColumn.add(new TreeSet<>());
    }
  }

  void add(int row, int column, Expr term) {
    if (!term.isConstant(0)) {
      entry(row, column).add(term);
    }
  }

  void setRightSide(int row, Expr value) {
    add(row, size, value);
  }

  /** The solution; nothing if the pattern is singular or it takes too many operations. */
  Optional<List<Expr>> solve(PivotOrder order, boolean exchangeRows, int mostOperations) {
    List<Pivot> pivots = new ArrayList<>();
    for (int column : order.columns()) {
      TreeSet<Integer> candidates = rowsOfColumn.get(column);
      if (candidates.isEmpty() || operations > mostOperations) {
        return Optional.empty();
      }
      int row = candidates.contains(column) ? column : candidates.first();
      if (exchangeRows) {
        for (int other : List.copyOf(candidates)) {
          if (other != row) {
            exchangeIfLarger(row, other, column);
          }
        }
      }
      pivots.add(eliminate(row, column));
    }
    return Optional.of(substituteBack(pivots));
  }

  private void exchangeIfLarger(int row, int other, int column) {
    Expr exchange = value(row, column).abs().lessThan(value(other, column).abs());
    TreeSet<Integer> columns = new TreeSet<>(rows.get(row).keySet());
    columns.addAll(rows.get(other).keySet());
    for (int k : columns) {
      Expr own = value(row, k);
      Expr others = value(other, k);
      rows.get(row).put(k, graph.sum().add(exchange.choose(others, own)));
      rows.get(other).put(k, graph.sum().add(exchange.choose(own, others)));
    }
    operations += 2 * columns.size();
  }

  private Pivot eliminate(int row, int column) {
    Expr reciprocal = graph.constant(1).dividedBy(value(row, column));
    Map<Integer, Expr> rest = new TreeMap<>();
    rows.get(row).forEach((k, entry) -> rest.put(k, entry.build()));
    rest.keySet().forEach(k -> rowsOfColumn.get(k).remove(row));
    rest.remove(column);
    for (int other : rowsOfColumn.get(column)) {
      Expr factor =
          Objects.requireNonNull(rows.get(other).remove(column)).build().times(reciprocal);
      rest.forEach((k, value) -> entry(other, k).add(-1, factor.times(value)));
      operations += rest.size();
    }
    return new Pivot(column, reciprocal, rest);
  }

  private List<Expr> substituteBack(List<Pivot> pivots) {
    Expr[] solution = new Expr[size + 1];
    solution[size] = graph.constant(-1); // so that the right side is one more term
    for (int k = size - 1; k >= 0; k--) {
      Pivot pivot = pivots.get(k);
      Sum sum = graph.sum();
      pivot.row.forEach((column, value) -> sum.add(-1, value.times(solution[column])));
      solution[pivot.column] = sum.build().times(pivot.reciprocal);
    }
    return Arrays.asList(solution).subList(0, size);
  }

  private Expr value(int row, int column) {
    return entry(row, column).build();
  }

  private Sum entry(int row, int column) {
    rowsOfColumn.get(column).add(row);
    return rows.get(row).computeIfAbsent(column, unused -> graph.sum());
  }
}
