package dev.gapzero.sweep.spark;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import java.io.Serializable;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Records and lists that hold formulas, in a form that Java can serialize. The graph travels as a
 * flat list, so its depth does not matter, and executors need none of the model's files.
 */
final class SerializedFormulas implements Serializable {
  private record Node(Op op, int index, Real value, int[] operands, Real[] coefficients)
      implements Serializable {}

  private record Formula(int root) implements Serializable {}

  private record Fields(Class<?> type, List<Object> values) implements Serializable {}

  private final List<Object> items;
  private final List<Node> nodes = new ArrayList<>();
  private final int[] roots;

  SerializedFormulas(List<?> contents) {
    List<Expr> formulas = new ArrayList<>();
    items = pack(contents, formulas);
    if (formulas.stream().anyMatch(Expr::hasCall)) {
      throw new InputException(
          "a map given as Java code cannot be sent to Spark; write it as formulas");
    }
    TopologicalOrder order = TopologicalOrder.of(formulas);
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      int[] operands =
          IntStream.range(0, node.arity()).map(k -> order.position(node.operand(k))).toArray();
      Real[] coefficients =
          IntStream.range(0, node.op() == Op.SUM ? node.arity() : 0)
              .mapToObj(node::exactCoefficient)
              .toArray(Real[]::new);
      nodes.add(new Node(node.op(), node.index(), node.exactValue(), operands, coefficients));
    }
    roots = formulas.stream().mapToInt(order::position).toArray();
  }

  private static List<Object> pack(List<?> contents, List<Expr> formulas) {
    List<Object> packed = new ArrayList<>();
    for (Object item : contents) {
      if (item instanceof Expr formula) {
        packed.add(new Formula(formulas.size()));
        formulas.add(formula);
      } else if (item instanceof List<?> list) {
        packed.add(pack(list, formulas));
      } else if (item instanceof Record) {
        packed.add(new Fields(item.getClass(), pack(components(item), formulas)));
      } else {
        packed.add(item);
      }
    }
    return packed;
  }

  private static List<Object> components(Object item) {
    List<Object> values = new ArrayList<>();
    try {
      for (RecordComponent component : item.getClass().getRecordComponents()) {
        values.add(component.getAccessor().invoke(item));
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("only public records can be packed", e);
    }
    return values;
  }

  /** The contents again, with their formulas in the given graph. */
  List<Object> open(Graph graph) {
    List<Expr> built = new ArrayList<>();
    nodes.forEach(node -> built.add(build(node, built, graph)));
    return unpack(items, built);
  }

  private List<Object> unpack(List<?> packed, List<Expr> built) {
    List<Object> contents = new ArrayList<>();
    for (Object item : packed) {
      if (item instanceof Formula formula) {
        contents.add(built.get(roots[formula.root]));
      } else if (item instanceof List<?> list) {
        contents.add(unpack(list, built));
      } else if (item instanceof Fields fields) {
        contents.add(construct(fields.type, unpack(fields.values, built)));
      } else {
        contents.add(item);
      }
    }
    return contents;
  }

  private static Object construct(Class<?> type, List<Object> values) {
    Class<?>[] types =
        Arrays.stream(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new);
    try {
      return type.getConstructor(types).newInstance(values.toArray());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("only public records can be packed", e);
    }
  }

  private static Expr build(Node node, List<Expr> built, Graph graph) {
    List<Expr> operands = IntStream.of(node.operands).mapToObj(built::get).toList();
    return switch (node.op) {
      case CONSTANT -> graph.constant(node.value);
      case VARIABLE -> graph.variable(node.index);
      case PARAMETER -> graph.parameter(node.index);
      case SUM -> sum(node, operands, graph);
      case SELECT -> graph.select(operands.get(0), operands.get(1), operands.get(2));
      default ->
          operands.size() == 1
              ? graph.unary(node.op, operands.get(0))
              : graph.binary(node.op, operands.get(0), operands.get(1));
    };
  }

  private static Expr sum(Node node, List<Expr> terms, Graph graph) {
    Sum sum = graph.sum();
    for (int k = 0; k < terms.size(); k++) {
      if (node.coefficients[k].is(0)) {
        sum.add(terms.get(k)).add(-1, terms.get(k)); // a cancelled term still limits the domain
      } else {
        sum.add(node.coefficients[k], terms.get(k));
      }
    }
    return sum.add(node.value).build();
  }
}
