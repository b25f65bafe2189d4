package dev.gapzero.kernel;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.kernel.Sums.Addend;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns a graph into steps, each with a slot of its own. It walks depth first, so that a value is
 * used soon after it is computed and few are alive at once.
 */
final class Lowering {
  /** A long sum is added up in parts, or all of its terms would be alive until its end. */
  private static final int MOST_WAITING_TERMS = 8;

  private static final int HIGHEST_EXPANDED_POWER = 16;

  final List<Step> steps = new ArrayList<>();

  /** An entry for each use, so that the steps do not depend on which numbers happen to be equal. */
  final List<Expr> constants = new ArrayList<>();

  int slots;

  private final boolean strict;
  private final TopologicalOrder order;
  private final Sums sums;
  private final Map<Expr, Matrix> matrices;
  private final Map<Expr, Value> matrixRows = new HashMap<>();
  private final @Nullable Value[] computed;

  /** A node that waits for its operands; for a sum, with the terms gathered so far. */
  private static final class Visit {
    final Expr node;
    final List<Step.SignedProduct> terms = new ArrayList<>();
    int nextOperand;
    int nextAddend;
    int waiting;

    Visit(Expr node) {
      this.node = node;
    }
  }

  Lowering(List<Expr> outputs, IntUnaryOperator rowOf, boolean strict) {
    this.strict = strict;
    order = TopologicalOrder.of(outputs);
    sums = new Sums(outputs, order, strict);
    matrices = strict ? Map.of() : Matrix.extract(order, sums);
    computed = new Value[order.size()];
    for (int k = 0; k < outputs.size(); k++) {
      compute(outputs.get(k));
      steps.add(new Step.Store(rowOf.applyAsInt(k), value(outputs.get(k))));
    }
  }

  private void compute(Expr root) {
    Deque<Visit> path = new ArrayDeque<>();
    if (!isReady(root)) {
      path.push(new Visit(root));
    }
    while (!path.isEmpty()) {
      Visit visit = path.element();
      List<Addend> addends = sums.of(visit.node);
      Expr missing = addends == null ? advanceFunction(visit) : advanceSum(visit, addends);
      if (missing == null) {
        path.pop();
      } else {
        path.push(new Visit(missing));
      }
    }
  }

  /** Returns an operand that must be computed first, or null once the node is done. */
  private @Nullable Expr advanceFunction(Visit visit) {
    Expr node = visit.node;
    for (; visit.nextOperand < node.arity(); visit.nextOperand++) {
      if (!isReady(node.operand(visit.nextOperand))) {
        return node.operand(visit.nextOperand);
      }
    }
    computed[order.position(node)] = isSmallPower(node) ? expandPower(node) : function(node);
    return null;
  }

  private @Nullable Expr advanceSum(Visit visit, List<Addend> addends) {
    Matrix matrix = matrices.get(visit.node);
    if (matrix != null && visit.terms.isEmpty()) {
      for (; visit.nextOperand < matrix.columns().size(); visit.nextOperand++) {
        if (!isReady(matrix.columns().get(visit.nextOperand))) {
          return matrix.columns().get(visit.nextOperand);
        }
      }
      visit.terms.add(new Step.SignedProduct(false, null, matrixRow(matrix, visit.node)));
    }
    while (visit.nextAddend < addends.size()) {
      Addend addend = addends.get(visit.nextAddend);
      Expr factor = addend.factor();
      Expr missing = factor != null && !isReady(factor) ? factor : addend.value();
      if (!isReady(missing)) {
        if (visit.waiting++ == MOST_WAITING_TERMS) {
          Value part = sum(visit.terms);
          visit.terms.clear();
          visit.terms.add(new Step.SignedProduct(false, null, part));
          visit.waiting = 1;
        }
        return missing;
      }
      visit.terms.add(
          new Step.SignedProduct(
              addend.negated(), factor == null ? null : value(factor), value(addend.value())));
      visit.nextAddend++;
    }
    computed[order.position(visit.node)] = sum(visit.terms);
    return null;
  }

  private Value sum(List<Step.SignedProduct> terms) {
    Step.SignedProduct first = terms.get(0);
    if (terms.size() == 1 && first.factor() == null && !first.negated()) {
      return first.value();
    }
    steps.add(new Step.SumOfProducts(slots, List.copyOf(terms)));
    return Value.slot(slots++);
  }

  private Value matrixRow(Matrix matrix, Expr row) {
    if (!matrixRows.containsKey(row)) {
      List<Integer> targets = new ArrayList<>();
      for (Expr each : matrix.rows()) {
        targets.add(slots);
        matrixRows.put(each, Value.slot(slots++));
      }
      List<Value> columns = new ArrayList<>();
      for (Expr column : matrix.columns()) {
        columns.add(value(column));
      }
      steps.add(new Step.Dense(targets, columns, constants.size()));
      constants.addAll(matrix.weights());
    }
    return Objects.requireNonNull(matrixRows.get(row));
  }

  private Value function(Expr node) {
    Value[] operands = new Value[node.arity()];
    for (int k = 0; k < operands.length; k++) {
      operands[k] = value(node.operand(k));
    }
    return apply(node.op(), operands);
  }

  private boolean isSmallPower(Expr node) {
    if (strict || node.op() != Op.POW || !node.operand(1).isConstant()) {
      return false;
    }
    double size = Math.abs(node.operand(1).value());
    return size >= 2 && size <= HIGHEST_EXPANDED_POWER && size == Math.rint(size);
  }

  private Value expandPower(Expr node) {
    int exponent = (int) node.operand(1).value();
    int size = Math.abs(exponent);
    Value base = value(node.operand(0));
    Value power = base;
    for (int bit = Integer.highestOneBit(size) >> 1; bit > 0; bit >>= 1) {
      power = apply(Op.SQUARE, power);
      if ((size & bit) != 0) {
        power = apply(Op.MUL, power, base);
      }
    }
    return exponent > 0 ? power : apply(Op.DIV, value(node.graph().constant(1)), power);
  }

  private Value apply(Op op, Value... operands) {
    steps.add(new Step.Apply(slots, op, List.of(operands)));
    return Value.slot(slots++);
  }

  private boolean isReady(Expr node) {
    return !node.hasVariable()
        || node.op() == Op.VARIABLE
        || computed[order.position(node)] != null;
  }

  private Value value(Expr node) {
    if (!node.hasVariable()) {
      constants.add(node);
      return new Value(Value.Storage.CONSTANT, constants.size() - 1);
    }
    return node.op() == Op.VARIABLE
        ? new Value(Value.Storage.INPUT, node.index())
        : Objects.requireNonNull(computed[order.position(node)]);
  }
}
