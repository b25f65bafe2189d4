package dev.gapzero.io.nl;

import static dev.gapzero.io.format.Formulas.equal;
import static dev.gapzero.io.format.Formulas.not;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import dev.gapzero.io.format.Formulas;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;

/** What the operator codes of a .nl file mean. */
final class Operators {
  /** The arity of an operator whose next record gives the count. */
  static final int LIST = -1;

  static final int UNSUPPORTED = 0;
  static final int PIECEWISE = 64;
  static final int ALL_DIFFER = 74;
  static final int SOME_EQUAL = 75;

  private Operators() {}

  static int arity(int code) {
    return switch (code) {
      case 13,
          14,
          15,
          16,
          34,
          37,
          38,
          39,
          40,
          41,
          42,
          43,
          44,
          45,
          46,
          47,
          49,
          50,
          51,
          52,
          53,
          77,
          79 ->
          1;
      case 0,
          1,
          2,
          3,
          4,
          5,
          6,
          20,
          21,
          22,
          23,
          24,
          28,
          29,
          30,
          48,
          55,
          56,
          57,
          58,
          62,
          63,
          66,
          67,
          68,
          69,
          73,
          76,
          78,
          80 ->
          2;
      case 35, 72 -> 3;
      case 11, 12, 54, 59, 60, PIECEWISE, 70, 71, ALL_DIFFER, SOME_EQUAL -> LIST;
      default -> UNSUPPORTED;
    };
  }

  static Expr apply(int code, List<Expr> operands) {
    return switch (arity(code)) {
      case 1 -> unary(code, operands.get(0));
      case 2 -> binary(code, operands.get(0), operands.get(1));
      case 3 -> operands.get(0).choose(operands.get(1), operands.get(2));
      default -> ofList(code, operands);
    };
  }

  private static Expr unary(int code, Expr a) {
    return switch (code) {
      case 13 -> a.floor();
      case 14 -> Formulas.ceiling(a);
      case 15 -> a.abs();
      case 16 -> a.negate();
      case 34 -> not(a);
      case 37 -> a.tanh();
      case 38 -> a.tan();
      case 39 -> a.sqrt();
      case 40 -> a.sinh();
      case 41 -> a.sin();
      case 42 -> a.log10();
      case 43 -> a.log();
      case 44 -> a.exp();
      case 45 -> a.cosh();
      case 46 -> a.cos();
      case 47 -> a.atanh();
      case 49 -> a.atan();
      case 50 -> a.asinh();
      case 51 -> a.asin();
      case 52 -> a.acosh();
      case 53 -> a.acos();
      case 77 -> a.square();
      default -> logistic(a);
    };
  }

  /** Each side uses the form whose exponential, and so whose derivative, cannot overflow. */
  private static Expr logistic(Expr a) {
    return a.lessThan(0)
        .choose(a.exp().dividedBy(a.exp().plus(1)), a.negate().exp().plus(1).pow(-1));
  }

  private static Expr binary(int code, Expr a, Expr b) {
    return switch (code) {
      case 0 -> a.plus(b);
      case 1 -> a.minus(b);
      case 2 -> a.times(b);
      case 3 -> a.dividedBy(b);
      case 4 -> a.graph().binary(Op.MOD, a, b);
      case 5, 76, 78 -> a.pow(b);
      case 6 -> Formulas.excess(a, b);
      case 20 -> Formulas.or(a, b);
      case 21 -> Formulas.and(a, b);
      case 22, 68 -> a.lessThan(b);
      case 23, 62 -> a.atMost(b);
      case 24, 66 -> equal(a, b);
      case 28, 63 -> b.atMost(a);
      case 29, 67 -> b.lessThan(a);
      case 30, 69 -> not(equal(a, b));
      case 48 -> a.atan2(b);
      case 55 -> Formulas.wholeQuotient(a, b);
      case 56 -> Formulas.precision(a, b);
      case 57 -> Formulas.round(a, b);
      case 58 -> Formulas.truncate(a, b);
      case 73 -> equal(not(a), not(b));
      default -> Formulas.withSignOf(a, a.abs().pow(b));
    };
  }

  private static Expr ofList(int code, List<Expr> operands) {
    Expr first = operands.get(0);
    return switch (code) {
      case 11 -> fold(first, operands, Expr::min);
      case 12 -> fold(first, operands, Expr::max);
      case 54 -> Expr.sum(operands);
      case 59 -> Expr.sum(operands.stream().map(a -> not(not(a))).toList());
      case 60 -> laterEqual(operands, 0);
      case PIECEWISE -> piecewise(operands);
      case 70 -> fold(first.graph().constant(1), operands, Formulas::and);
      case 71 -> fold(first.graph().constant(0), operands, Formulas::or);
      default -> {
        List<Expr> matches = new ArrayList<>();
        for (int k = 0; k < operands.size(); k++) {
          matches.add(laterEqual(operands, k));
        }
        yield code == ALL_DIFFER ? not(Expr.sum(matches)) : not(not(Expr.sum(matches)));
      }
    };
  }

  private static Expr fold(Expr start, List<Expr> operands, BinaryOperator<Expr> join) {
    Expr result = start;
    for (Expr operand : operands) {
      result = join.apply(result, operand);
    }
    return result;
  }

  /** How many operands after a position equal the one there. */
  private static Expr laterEqual(List<Expr> operands, int position) {
    Expr one = operands.get(position);
    Sum count = one.graph().sum();
    for (Expr other : operands.subList(position + 1, operands.size())) {
      count.add(equal(one, other));
    }
    return count.build();
  }

  /** Slopes and breakpoints take turns, and the argument comes last. */
  private static Expr piecewise(List<Expr> operands) {
    List<Expr> slopes = new ArrayList<>();
    List<Expr> breakpoints = new ArrayList<>();
    for (int k = 0; k < operands.size() - 1; k++) {
      (k % 2 == 0 ? slopes : breakpoints).add(operands.get(k));
    }
    Expr x = operands.get(operands.size() - 1);
    return Formulas.piecewiseLinear(breakpoints, slopes, x, x.graph().constant(0));
  }
}
