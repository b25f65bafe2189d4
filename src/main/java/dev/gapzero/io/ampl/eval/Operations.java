package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.format.Formulas;
import dev.gapzero.io.format.Limits;

/** Applies operators to values: to numbers and strings at once, to formulas by making formulas. */
final class Operations {
  private static final Double TRUE = 1.0;
  private static final Double FALSE = 0.0;

  private final Graph graph;

  /** How many of the conditions around the present evaluation are still open. */
  private int openConditions;

  Operations(Graph graph) {
    this.graph = graph;
  }

  static Double truth(boolean holds) {
    return holds ? TRUE : FALSE;
  }

  /** Numbers come before strings. */
  static int order(Object a, Object b) {
    if (a instanceof Double x && b instanceof Double y) {
      return Double.compare(x, y);
    }
    if (a instanceof Number x && b instanceof Number y) {
      return Real.compare(Real.of(x), Real.of(y));
    }
    return a instanceof String x && b instanceof String y
        ? x.compareTo(y)
        : a instanceof String ? 1 : -1;
  }

  /** Within a branch that may never be taken, an undefined number is no error. */
  void enterBranch(int change) {
    openConditions += change;
  }

  Object apply(Operator operator, Object a, Object b, Place place) {
    if (operator == Operator.CONCATENATE) {
      return string(text(a, place) + text(b, place), place);
    }
    if (!(a instanceof Expr || b instanceof Expr)
        && operator.level() == Operator.Precedence.COMPARISON) {
      int order = order(a, b);
      return truth(
          switch (operator) {
            case BELOW -> order < 0;
            case AT_MOST -> order <= 0;
            case EQUAL -> order == 0;
            case UNEQUAL -> order != 0;
            case AT_LEAST -> order >= 0;
            default -> order > 0;
          });
    }
    if (isZero(b) && divides(operator) && openConditions == 0) {
      throw new InputException(place, "this divides by zero; check the data, or guard it with if");
    }
    Op op = opOf(operator);
    if (op != Op.CONSTANT && op != Op.DIV && op != Op.POW && isSmallWhole(a) && isSmallWhole(b)) {
      return op.apply((Double) a, (Double) b) + 0.0;
    }
    Object result =
        op != Op.CONSTANT && a instanceof Number x && b instanceof Number y
            ? Scalars.plain(graph.folding().apply(op, Real.of(x), Real.of(y)))
            : Scalars.plain(formula(operator, formula(a, place), formula(b, place)));
    if (result instanceof Double number
        && isUndefined(number, operator == Operator.POWER && isZero(a))) {
      throw undefined(Tuple.text(a) + " " + operator.spelling() + " " + Tuple.text(b), place);
    }
    return result;
  }

  /** Sums and products of these are exact in doubles, and subscripts need little else. */
  static boolean isSmallWhole(Object value) {
    return value instanceof Double number
        && Math.abs(number) < 0x1p26
        && number == Math.rint(number);
  }

  static boolean isZero(Object value) {
    return value instanceof Number number && number.doubleValue() == 0;
  }

  /** Overflow passes, as in 1 / (1 + exp(1000)); a pole, as in log(0), does not. */
  boolean isUndefined(double result, boolean atPole) {
    return openConditions == 0 && (Double.isNaN(result) || (atPole && Double.isInfinite(result)));
  }

  static InputException undefined(String what, Place place) {
    return new InputException(place, what + " is undefined; check the data, or guard it with if");
  }

  private static boolean divides(Operator operator) {
    return operator == Operator.DIVIDE || operator == Operator.DIV || operator == Operator.MOD;
  }

  /** The node for an operator, or {@link Op#CONSTANT} if it takes several. */
  private static Op opOf(Operator operator) {
    return switch (operator) {
      case TIMES -> Op.MUL;
      case DIVIDE -> Op.DIV;
      case MOD -> Op.MOD;
      case POWER -> Op.POW;
      case MIN -> Op.MIN;
      case MAX -> Op.MAX;
      default -> Op.CONSTANT;
    };
  }

  private Expr formula(Operator operator, Expr a, Expr b) {
    return switch (operator) {
      case OR -> Formulas.or(a, b);
      case AND -> Formulas.and(a, b);
      case BELOW -> a.lessThan(b);
      case AT_MOST -> a.atMost(b);
      case EQUAL -> Formulas.equal(a, b);
      case UNEQUAL -> Formulas.not(Formulas.equal(a, b));
      case AT_LEAST -> b.atMost(a);
      case ABOVE -> b.lessThan(a);
      case LESS -> Formulas.excess(a, b);
      case DIV -> Formulas.wholeQuotient(a, b);
      default -> graph.binary(opOf(operator), a, b);
    };
  }

  Expr formula(Object value, Place place) {
    if (value instanceof Expr formula) {
      return formula;
    }
    if (value instanceof Number number) {
      return graph.constant(Real.of(number));
    }
    throw new InputException(
        place, "a number is needed here, not the string '" + value + "'; check the index or data");
  }

  static String text(Object value, Place place) {
    if (value instanceof Expr) {
      throw new InputException(
          place, "a string cannot depend on a variable or a swept parameter; use constants in it");
    }
    return Tuple.text(Scalars.asMember(value));
  }

  static String string(String text, Place place) {
    if (text.length() > Limits.LONGEST_STRING) {
      throw new InputException(
          place,
          "this string is longer than the limit of " + Limits.LONGEST_STRING + "; shorten it");
    }
    return text;
  }
}
