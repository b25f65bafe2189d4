package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Real;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.ScriptValue;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Binary;
import dev.gapzero.io.ampl.syntax.Syntax.Iterated;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.format.Formulas;
import java.util.ArrayList;
import java.util.List;

/**
 * Evaluates expressions. A value is a number, a String, or an {@link Expr} if it depends on a
 * variable or on a run-time parameter. A number is a Double, or a {@link Real} if it was computed
 * and is not whole. Truth values are 1 and 0.
 */
public final class Scalars {
  private final Workspace workspace;
  private final ReadingBudget budget;
  final Operations operations;
  final Queries queries;
  private final Functions functions;

  Scalars(Workspace workspace, ReadingBudget budget) {
    this.workspace = workspace;
    this.budget = budget;
    operations = new Operations(workspace.graph);
    queries = new Queries(workspace);
    functions = new Functions(workspace, operations);
  }

  /** A formula as a value. */
  static Object plain(Expr formula) {
    return formula.isConstant() ? plain(formula.exactValue()) : formula;
  }

  static Object plain(Real number) {
    // A graph looks for the simplest form itself, and knows the numbers that it has just seen.
    boolean whole = number.doubleValue() == Math.rint(number.doubleValue());
    return (whole ? number.simplest() : number).isPlain() ? (Object) number.doubleValue() : number;
  }

  /** A value as a member of a set, where a number is its double and -0 is 0. */
  static Object asMember(Object value) {
    return value instanceof Number number && (number instanceof Real || number.doubleValue() == 0)
        ? (Object) (number.doubleValue() + 0.0)
        : value;
  }

  public Object value(Scalar node, Frame frame) {
    budget.enter(node.place());
    Object value = compute(node, frame);
    budget.leave();
    return value;
  }

  Expr formula(Scalar node, Frame frame) {
    return operations.formula(value(node, frame), node.place());
  }

  /** A number that must be known now, because the shape of the model depends on it. */
  public double number(Scalar node, Frame frame) {
    return number(value(node, frame), node.place());
  }

  public double number(Object value, Place place) {
    return known(value, place) instanceof Number number
        ? number.doubleValue()
        : operations.formula(value, place).value();
  }

  /** The same, with all that is known of it. */
  Real exactNumber(Scalar node, Frame frame) {
    Object value = known(value(node, frame), node.place());
    return value instanceof Number number ? Real.of(number) : Real.of(number(value, node.place()));
  }

  public boolean holds(Scalar condition, Frame frame) {
    return number(condition, frame) != 0;
  }

  public Tuple tuple(List<Scalar> nodes, Frame frame) {
    if (nodes.isEmpty()) {
      return Tuple.EMPTY;
    }
    Object[] parts = new Object[nodes.size()];
    for (int k = 0; k < parts.length; k++) {
      parts[k] = asMember(known(value(nodes.get(k), frame), nodes.get(k).place()));
    }
    return new Tuple(parts);
  }

  private Object known(Object value, Place place) {
    if (!(value instanceof Expr formula)) {
      return value;
    }
    throw new InputException(
        place,
        formula.hasVariable()
            ? "a set or a subscript cannot depend on a variable; move the test into an if-then-else"
            : workspace.parameters.nameIn(formula)
                + " shapes a set, a subscript or a command here, so it cannot vary within one run;"
                + " give it one value at a time with "
                + Control.VALUE);
  }

  private Object compute(Scalar node, Frame frame) {
    if (node instanceof Syntax.Dummy dummy) {
      return frame.get(dummy.slot());
    } else if (node instanceof Syntax.Literal literal) {
      return literal.value();
    } else if (node instanceof Syntax.ParamEntry entry) {
      return workspace.parameters.value(
          entry.param(), tuple(entry.subscripts(), frame), entry.place());
    } else if (node instanceof Syntax.VarEntry entry) {
      return workspace.variables.value(entry, tuple(entry.subscripts(), frame));
    } else if (node instanceof Binary binary) {
      return binary(binary, frame);
    } else if (node instanceof Syntax.Terms || Total.isSum(node)) {
      Total total = new Total(workspace);
      total.addParts(1, node, frame);
      return total.result(node.place());
    } else if (node instanceof Syntax.Conditional conditional) {
      return conditional(conditional, frame);
    } else if (node instanceof Syntax.Call call) {
      List<Object> arguments = new ArrayList<>(call.arguments().size());
      for (Scalar argument : call.arguments()) {
        arguments.add(value(argument, frame));
      }
      return functions.apply(call.function(), arguments, call.place());
    } else if (node instanceof Syntax.SetQuery query) {
      return queries.answer(query, frame);
    } else if (node instanceof Syntax.SharedScalar shared) {
      return shared(shared, frame);
    } else if (node instanceof Iterated reduction) {
      return reduction(reduction, frame);
    } else if (node instanceof ScriptValue scripted) {
      return workspace.state.script().value(scripted, workspace, frame);
    } else if (node instanceof Syntax.Within within) {
      Members inner = workspace.sets.members(within.inner(), frame);
      return Operations.truth(workspace.sets.firstOutside(inner, within.outer(), frame) < 0);
    }
    return piecewise((Syntax.Piecewise) node, frame);
  }

  private Object shared(Syntax.SharedScalar node, Frame frame) {
    Memo<Object> memo = workspace.state.memo(node);
    Tuple key = frame.tuple(node.slots());
    Object known = workspace.recall(memo, key);
    if (known != null) {
      return known;
    }
    budget.store(key.size() > 0 ? 1 : 0, node.place());
    Memo<?> outer = workspace.begin(memo);
    return workspace.finish(memo, key, value(node.inner(), frame), outer);
  }

  private Object binary(Binary node, Frame frame) {
    return combine(node.operator(), value(node.left(), frame), node.right(), frame, node.place());
  }

  /** Evaluates the right operand, unless the left one settles an {@code and} or an {@code or}. */
  private Object combine(Operator operator, Object left, Scalar right, Frame frame, Place place) {
    if (operator != Operator.AND && operator != Operator.OR) {
      return operations.apply(operator, left, value(right, frame), place);
    }
    if (left instanceof Expr) {
      return operations.apply(operator, left, branch(right, frame), place);
    }
    if (settles(operator, number(left, place))) {
      return Operations.truth(operator == Operator.OR);
    }
    return operations.apply(Operator.UNEQUAL, value(right, frame), 0.0, place);
  }

  private static boolean settles(Operator operator, Object value) {
    return (operator == Operator.AND || operator == Operator.OR)
        && value instanceof Number number
        && (number.doubleValue() != 0) == (operator == Operator.OR);
  }

  private Object conditional(Syntax.Conditional node, Frame frame) {
    Object condition = value(node.condition(), frame);
    if (condition instanceof Expr open) {
      return plain(open.choose(branch(node.then(), frame), branch(node.otherwise(), frame)));
    }
    return value(number(condition, node.place()) != 0 ? node.then() : node.otherwise(), frame);
  }

  /** A branch under a condition that is decided only when the model is evaluated. */
  private Expr branch(Scalar node, Frame frame) {
    operations.enterBranch(1);
    Expr formula = formula(node, frame);
    operations.enterBranch(-1);
    return formula;
  }

  private Object reduction(Iterated node, Frame frame) {
    Operator operator = node.operator();
    Object result =
        switch (operator) {
          case MIN -> Double.POSITIVE_INFINITY;
          case MAX -> Double.NEGATIVE_INFINITY;
          case OR -> 0.0;
          default -> 1.0;
        };
    for (Cursor cursor = workspace.over(node.over(), frame);
        !settles(operator, result) && cursor.next(); ) {
      result = combine(operator, result, node.body(), frame, node.place());
    }
    return result;
  }

  private Object piecewise(Syntax.Piecewise node, Frame frame) {
    List<Expr> breakpoints = formulas(node.breakpoints(), frame);
    List<Expr> slopes = formulas(node.slopes(), frame);
    if (slopes.size() != breakpoints.size() + 1) {
      throw new InputException(
          node.place(),
          "there are "
              + breakpoints.size()
              + " breakpoints and "
              + slopes.size()
              + " slopes; give one slope more than breakpoints");
    }
    for (int k = 1; k < breakpoints.size(); k++) {
      if (breakpoints.get(k).lessThan(breakpoints.get(k - 1)).isConstant(1)) {
        throw new InputException(node.place(), "the breakpoints fall; list them in rising order");
      }
    }
    return plain(
        Formulas.piecewiseLinear(
            breakpoints, slopes, formula(node.argument(), frame), formula(node.zero(), frame)));
  }

  private List<Expr> formulas(List<Syntax.Comprehension> listings, Frame frame) {
    List<Expr> formulas = new ArrayList<>();
    for (Syntax.Comprehension listing : listings) {
      for (Cursor cursor = workspace.entries(listing.over(), frame, "this list has");
          cursor.next(); ) {
        formulas.add(formula(listing.value(), frame));
      }
    }
    return formulas;
  }
}
