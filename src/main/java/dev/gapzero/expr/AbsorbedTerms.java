package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.Arrays;

/**
 * What formulas lose where a term that is known to be non-zero is too small to count in its sum, as
 * exp(-60) is beside 1, or where a function has reached its limit, as tanh has at 30. These parts
 * are carried upwards to first order, apart from the values, and so keep their digits. {@link
 * TermSizes} gives a bound on the rounding error, and this gives the signed amount that was lost.
 */
@Internal
public final class AbsorbedTerms {
  /** The parts are multiplied by this, so that those near underflow survive. */
  public static final double MAGNIFICATION = 1e100;

  /** A term is absorbed below this share of its sum's size. */
  private static final double ABSORBED = 256 * Math.ulp(1.0);

  /** A value above this share of its size is known not to be zero. */
  private static final double RELIABLE = 8 * Math.ulp(1.0);

  /** A function's slope is a central difference over this share of its operand. */
  private static final double SECANT = 1e-6;

  private final boolean countsConstants;
  private final Tape tape;
  private final double[] values;
  private final double[] sizes;
  private final double[] parts;

  private AbsorbedTerms(TermSizes terms, boolean countsConstants) {
    this.countsConstants = countsConstants;
    tape = terms.tape;
    values = terms.values;
    sizes = terms.sizes;
    parts = new double[values.length];
  }

  /**
   * Each output's absorbed part at the last evaluation, magnified.
   *
   * @param countsConstants whether a constant that is absorbed counts too
   */
  public static double[] of(TermSizes terms, boolean countsConstants) {
    AbsorbedTerms absorbed = new AbsorbedTerms(terms, countsConstants);
    for (int slot = absorbed.tape.firstVarying; slot < absorbed.parts.length; slot++) {
      double part = absorbed.part(slot);
      absorbed.parts[slot] = Double.isFinite(part) ? part : 0;
    }
    return Arrays.stream(absorbed.tape.outputs).mapToDouble(slot -> absorbed.parts[slot]).toArray();
  }

  private double part(int slot) {
    int at = tape.first[slot];
    Op op = tape.ops[slot];
    return switch (op) {
      case CONSTANT, VARIABLE, PARAMETER, CALL, RESULT -> 0;
      case SUM -> sum(slot);
      case SELECT -> parts[tape.operands[values[tape.operands[at]] != 0 ? at + 1 : at + 2]];
      case MIN, MAX, OR_ELSE ->
          parts[tape.operands[values[slot] == values[tape.operands[at]] ? at : at + 1]];
      default -> function(slot, op, tape.operands[at], tape.operands[tape.first[slot + 1] - 1]);
    };
  }

  /** A multiple of a variable does not count, since it may be what rounding has left of a zero. */
  private double sum(int slot) {
    double inherited = 0;
    double limit = ABSORBED * sizes[slot];
    double constant = countsConstants ? tape.constants[slot] : 0;
    double part = Math.abs(constant) < limit ? MAGNIFICATION * constant : 0;
    for (int k = tape.first[slot]; k < tape.first[slot + 1]; k++) {
      int operand = tape.operands[k];
      boolean isAbsorbed =
          Math.abs(tape.coefficients[k] * values[operand]) < limit
              && !isMultipleOfVariable(operand)
              && (countsConstants || operand >= tape.firstVarying)
              && isReliable(operand);
      part += isAbsorbed ? tape.coefficients[k] * MAGNIFICATION * values[operand] : 0;
      inherited += tape.coefficients[k] * parts[operand];
    }
    return part + inherited;
  }

  private boolean isMultipleOfVariable(int start) {
    int slot = start;
    while (tape.ops[slot] != Op.VARIABLE) {
      Op op = tape.ops[slot];
      int operands = tape.first[slot + 1] - tape.first[slot];
      if (op != Op.MUL
          && op != Op.DIV
          && !(op == Op.SUM && operands == 1 && tape.constants[slot] == 0)) {
        return false;
      }
      int a = tape.operands[tape.first[slot]];
      int b = tape.operands[tape.first[slot + 1] - 1];
      if (op == Op.SUM || b < tape.firstVarying) {
        slot = a;
      } else if (op == Op.MUL && a < tape.firstVarying) {
        slot = b;
      } else {
        return false;
      }
    }
    return true;
  }

  private boolean isReliable(int slot) {
    return Math.abs(values[slot]) > RELIABLE * sizes[slot];
  }

  private double function(int slot, Op op, int a, int b) {
    double x = values[a];
    double y = values[b];
    double remainder = beyondLimit(op, x, y);
    if (Math.abs(remainder) < ABSORBED * Math.abs(values[slot]) && remainder != 0) {
      return isReliable(op == Op.POW ? b : a) ? MAGNIFICATION * remainder : 0;
    }
    double part = 0;
    for (int k = 0; k < op.arity(); k++) {
      int operand = k == 0 ? a : b;
      double move = SECANT * (values[operand] == 0 ? sizes[operand] : Math.abs(values[operand]));
      if (parts[operand] != 0 && move > 0) {
        double rise =
            op.arity() == 1
                ? op.apply(x + move) - op.apply(x - move)
                : k == 0
                    ? op.apply(x + move, y) - op.apply(x - move, y)
                    : op.apply(x, y + move) - op.apply(x, y - move);
        part += rise / (2 * move) * parts[operand];
      }
    }
    return part;
  }

  /** By how much a function differs from a constant that it tends to, where it is near that. */
  private static double beyondLimit(Op op, double x, double y) {
    double side = Math.signum(x);
    return switch (op) {
      case EXP -> x;
      case POW -> y * Math.log(x);
      case EXPM1 -> x < 0 ? Math.max(Math.exp(x), Double.MIN_NORMAL) : 0;
      case TANH -> -side * Math.max(2 * Math.exp(-2 * side * x), Double.MIN_NORMAL);
      case ERF -> -side * Math.max(Op.ERFC.apply(side * x), Double.MIN_NORMAL);
      case ERFC -> x < 0 ? -Math.max(Op.ERFC.apply(-x), Double.MIN_NORMAL) : 0;
      case ATAN -> -1 / x;
      default -> op.isStrictlyMonotone() ? side * atLimit(op, x) : 0;
    };
  }

  /** A monotone function whose double has reached its limit still lies on one side of it. */
  private static double atLimit(Op op, double x) {
    double limit = op.apply(Math.copySign(Double.POSITIVE_INFINITY, x));
    double shortfall = op.trend() == Op.Trend.RISING ? -Double.MIN_NORMAL : Double.MIN_NORMAL;
    return Double.isFinite(limit) && op.apply(x) == limit ? shortfall : 0;
  }
}
