package dev.gapzero.io.ampl.eval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.model.Declarations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the entries that stay symbols in the graph, and keeps their nominal values. */
final class RunTimeParameters {
  private final Graph graph;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private double[] values = new double[8];

  RunTimeParameters(Graph graph) {
    this.graph = graph;
  }

  /** An entry's number, which is the next one if it has none yet. */
  int reserve(String name) {
    Integer known = numbers.putIfAbsent(name, names.size());
    if (known != null) {
      return known;
    }
    names.add(name);
    if (names.size() > values.length) {
      values = Arrays.copyOf(values, 2 * values.length);
    }
    return names.size() - 1;
  }

  Expr define(String name, Object value) {
    int number = reserve(name);
    values[number] = ((Number) nominal(value)).doubleValue();
    return graph.parameter(number);
  }

  /** A value with the nominal values put in for the parameters. */
  Object nominal(Object value) {
    return value instanceof Expr formula
        ? Scalars.plain(Folding.evaluate(List.of(formula), values).get(0))
        : value;
  }

  String nameIn(Expr formula) {
    Expr node = formula;
    while (node.op() != Op.PARAMETER) {
      int k = 0;
      while (!node.operand(k).hasParameter()) {
        k++;
      }
      node = node.operand(k);
    }
    return names.get(node.index());
  }

  void declareIn(Declarations declarations) {
    for (int k = 0; k < names.size(); k++) {
      declarations.add(new Declarations.Parameter(names.get(k), values[k]));
    }
  }
}
