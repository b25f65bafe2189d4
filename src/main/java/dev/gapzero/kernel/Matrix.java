package dev.gapzero.kernel;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.kernel.Sums.Addend;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Sums that are linear in the same many values. Computed together, they load each value once for
 * several rows, and their source text is a loop.
 *
 * @param weights row by row, an offset and then a factor for each column
 */
record Matrix(List<Expr> rows, List<Expr> columns, List<Expr> weights) {
  private static final int FEWEST_ROWS = 4;
  private static final int FEWEST_COLUMNS = 6;

  /** Finds the matrix of each sum that has one, and takes what it covers out of the addends. */
  static Map<Expr, Matrix> extract(TopologicalOrder order, Sums sums) {
    List<Expr> candidates = new ArrayList<>();
    int[] readers = new int[order.size()];
    for (int k = 0; k < order.size(); k++) {
      List<Addend> addends = sums.of(order.node(k));
      if (addends != null && addends.size() >= FEWEST_COLUMNS) {
        candidates.add(order.node(k));
        for (Addend addend : addends) {
          if (addend.isLinear()) {
            readers[order.position(addend.value())]++;
          }
        }
      }
    }
    Map<List<Expr>, List<Expr>> rowsByColumns = new LinkedHashMap<>();
    for (Expr row : candidates) {
      List<Expr> columns = sharedColumns(Objects.requireNonNull(sums.of(row)), order, readers);
      if (columns.size() >= FEWEST_COLUMNS) {
        rowsByColumns.computeIfAbsent(columns, key -> new ArrayList<>()).add(row);
      }
    }
    Map<Expr, Matrix> matrices = new HashMap<>();
    for (Map.Entry<List<Expr>, List<Expr>> group : rowsByColumns.entrySet()) {
      if (group.getValue().size() >= FEWEST_ROWS) {
        Matrix matrix = new Matrix(group.getValue(), group.getKey(), new ArrayList<>());
        for (Expr row : matrix.rows) {
          matrix.takeRow(Objects.requireNonNull(sums.of(row)));
          matrices.put(row, matrix);
        }
      }
    }
    return matrices;
  }

  /** Variables come in their own order, so that a loop can count through them. */
  private static List<Expr> sharedColumns(
      List<Addend> addends, TopologicalOrder order, int[] readers) {
    Map<Integer, Expr> columns = new TreeMap<>();
    for (Addend addend : addends) {
      Expr value = addend.value();
      int position = order.position(value);
      if (addend.isLinear() && readers[position] >= FEWEST_ROWS) {
        columns.put(value.arity() == 0 ? Integer.MIN_VALUE + value.index() : position, value);
      }
    }
    return new ArrayList<>(columns.values());
  }

  private void takeRow(List<Addend> addends) {
    Map<Expr, Integer> firstUse = new HashMap<>();
    BitSet taken = new BitSet();
    Expr offset = columns.get(0).graph().constant(0);
    for (int k = 0; k < addends.size(); k++) {
      Addend addend = addends.get(k);
      if (addend.isLinear()) {
        firstUse.putIfAbsent(addend.value(), k);
      } else if (!addend.value().hasVariable()) {
        offset = offset.plus(addend.weight());
        taken.set(k);
      }
    }
    weights.add(offset);
    for (Expr column : columns) {
      int k = Objects.requireNonNull(firstUse.get(column));
      weights.add(addends.get(k).weight());
      taken.set(k);
    }
    int kept = 0;
    for (int k = taken.nextClearBit(0); k < addends.size(); k = taken.nextClearBit(k + 1)) {
      addends.set(kept++, addends.get(k));
    }
    addends.subList(kept, addends.size()).clear();
  }
}
