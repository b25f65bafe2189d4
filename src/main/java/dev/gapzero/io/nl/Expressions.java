package dev.gapzero.io.nl;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.io.format.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads expressions, which come in prefix order and may be nested to any depth. */
final class Expressions {
  /** An operator that waits for operands. */
  private record Pending(int code, int arity, int firstOperand) {}

  private final Input in;
  private final Graph graph;
  private final int variables;
  private final Map<Integer, Expr> defined = new HashMap<>();
  private final BitSet mentioned = new BitSet();

  Expressions(Input in, Graph graph, int variables) {
    this.in = in;
    this.graph = graph;
    this.variables = variables;
  }

  /** The variables that have occurred in an expression, and not only in a row's linear part. */
  BitSet mentioned() {
    return mentioned;
  }

  void define(int index, Expr formula) {
    if (index < variables || defined.put(index, formula) != null) {
      throw in.damaged("variable number " + index + " is defined twice");
    }
  }

  /** The variable, or the defined variable, whose index comes next. */
  Expr variable() {
    int index = in.integer();
    if (index >= 0 && index < variables) {
      mentioned.set(index);
      return graph.variable(index);
    }
    Expr formula = defined.get(index);
    if (formula == null) {
      throw in.damaged("there is no variable number " + index);
    }
    return formula;
  }

  Expr next() {
    Deque<Pending> pending = new ArrayDeque<>();
    List<Expr> operands = new ArrayList<>();
    do {
      char key = in.key();
      if (key == 'o') {
        pending.push(operator(operands.size()));
      } else {
        operands.add(leaf(key));
      }
      in.endRecord();
      while (!pending.isEmpty()
          && operands.size() == pending.getFirst().firstOperand + pending.getFirst().arity) {
        Pending complete = pending.pop();
        List<Expr> own = operands.subList(complete.firstOperand, operands.size());
        boolean pairwise =
            complete.code == Operators.ALL_DIFFER || complete.code == Operators.SOME_EQUAL;
        allow(graph.size() + pending.size() + (pairwise ? (long) own.size() * own.size() : 0));
        Expr result = Operators.apply(complete.code, own);
        own.clear();
        operands.add(result);
      }
      allow(pending.size() + (long) operands.size());
    } while (!pending.isEmpty());
    return operands.get(0);
  }

  private Pending operator(int firstOperand) {
    int code = in.code();
    int arity = Operators.arity(code);
    if (arity == Operators.UNSUPPORTED) {
      throw new InputException(
          in.place(), "the operator o" + code + " is not supported; use numeric operators only");
    }
    if (arity == Operators.LIST) {
      in.endRecord();
      arity = in.count();
      if (arity == 0) {
        throw in.damaged("the operator o" + code + " has no operands");
      }
    }
    return new Pending(code, code == Operators.PIECEWISE ? 2 * arity : arity, firstOperand);
  }

  private Expr leaf(char key) {
    return switch (key) {
      case 'n' -> graph.constant(in.real());
      case 's' -> graph.constant(in.shortInteger());
      case 'l' -> graph.constant(in.integer());
      case 'v' -> variable();
      case 'f', 'h' ->
          throw new InputException(
              in.place(),
              "imported functions and strings are not supported; write the function as a formula");
      default -> throw in.damaged("a part of an expression is needed here");
    };
  }

  private void allow(long parts) {
    if (parts > Limits.STANDARD.nodes()) {
      throw new InputException(
          in.place(),
          "the model's formulas have more than "
              + Limits.STANDARD.nodes()
              + " parts, which is the limit; make the model smaller");
    }
  }
}
