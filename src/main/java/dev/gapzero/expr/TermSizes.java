package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.Arrays;
import java.util.Objects;

/**
 * Evaluates formulas together with the size of their terms, by running error analysis (Wilkinson;
 * Higham, 2002, §3.3). If every number in a formula changes by the share δ, its value changes by
 * about δ times that size at most. For a linear row the size is |a|ᵀ|x| + |b|. It scales with the
 * formula, and does not depend on the units of the variables. Each thread needs its own.
 *
 * <p>A result beyond the range of doubles is kept at the edge of that range, with its sign, and all
 * of it counts as {@link #rangeError}. So exp(-1000) is never taken for zero. {@link AbsorbedTerms}
 * finds what rounding has lost within sums, and {@code batch.TermFormulas} states the sizes as
 * formulas for a device.
 */
@Internal
public final class TermSizes {
  /** A function's response is measured over this share of its operand's size. */
  private static final double PROBE = 0x1p-46;

  /** A quotient or a power is linear in a move below this share of its operand. */
  private static final double LINEAR_MOVE = 1e-6;

  /** The same as {@link #PROBE} for Java code, whose own rounding errors are unknown. */
  private static final double CALL_PROBE = 1e-7;

  /** A value above this share of its size has about four correct digits. */
  private static final double RELIABLE = 1e-12;

  private static final double[] NONE = {};

  final Tape tape;
  final double[] values;
  final double[] sizes;

  /** Empty until some result has left the range. */
  private double[] lost = NONE;

  private double leastSize;
  private double spread;
  private double[][] callValues = {};
  private double[][] callSizes = {};

  public TermSizes(Tape tape, double[] parameters) {
    this.tape = tape;
    values = new double[tape.ops.length];
    sizes = new double[values.length];
    run(0, tape.firstVarying, parameters);
  }

  public void evaluate(double[] variables) {
    evaluate(variables, 0, 0);
  }

  /**
   * The same with wider sizes.
   *
   * @param leastSize what every variable's size is taken to be at least
   * @param spread a share by which the variables may be off. Products of factors that cancel, such
   *     as (x - 1)² at 1, then have the size that they would have there.
   */
  public void evaluate(double[] variables, double leastSize, double spread) {
    this.leastSize = leastSize;
    this.spread = spread;
    run(tape.firstVarying, values.length, variables);
  }

  public double value(int output) {
    return values[tape.outputs[output]];
  }

  /** At least the value's magnitude. It is zero only where every term is exactly zero. */
  public double size(int output) {
    return sizes[tape.outputs[output]];
  }

  /** How much of the value is unknown because something underflowed or overflowed. */
  public double rangeError(int output) {
    return lost(tape.outputs[output]);
  }

  /**
   * For each output, the total of those of its summands that rounding has left several digits. If a
   * row's rounding error is as large as this total, a small residual does not show that they
   * balance.
   */
  public double[] reliableTerms() {
    double[] total = new double[values.length];
    for (int slot = 0; slot < total.length; slot++) {
      int at = tape.first[slot];
      Op op = tape.ops[slot];
      if (op == Op.SUM) {
        total[slot] = Math.abs(tape.constants[slot]);
        for (int k = at; k < tape.first[slot + 1]; k++) {
          total[slot] += Math.abs(tape.coefficients[k]) * total[tape.operands[k]];
        }
      } else if (op == Op.SELECT) {
        total[slot] = total[tape.operands[values[tape.operands[at]] != 0 ? at + 1 : at + 2]];
      } else if ((op == Op.MUL || op == Op.DIV) && tape.operands[at + 1] < tape.firstVarying) {
        total[slot] = op.apply(total[tape.operands[at]], Math.abs(values[tape.operands[at + 1]]));
      } else if (op == Op.MUL && tape.operands[at] < tape.firstVarying) {
        total[slot] = total[tape.operands[at + 1]] * Math.abs(values[tape.operands[at]]);
      } else if (Math.abs(values[slot]) > RELIABLE * sizes[slot]) {
        total[slot] = Math.abs(values[slot]);
      }
    }
    return Arrays.stream(tape.outputs).mapToDouble(slot -> total[slot]).toArray();
  }

  private double lost(int slot) {
    return lost.length == 0 ? 0 : lost[slot];
  }

  private void run(int from, int to, double[] leaves) {
    for (int slot = from; slot < to; slot++) {
      int at = tape.first[slot];
      switch (tape.ops[slot]) {
        case CONSTANT -> leaf(slot, tape.constants[slot]);
        case PARAMETER -> leaf(slot, leaves[tape.nodes[slot].index]);
        case VARIABLE -> {
          double value = leaves[tape.nodes[slot].index];
          set(slot, value, Math.max(Math.abs(value), leastSize), 0);
        }
        case SUM -> sum(slot);
        case MUL -> product(slot, tape.operands[at], tape.operands[at + 1]);
        case SELECT -> select(slot, at);
        case MIN, MAX, OR_ELSE -> choose(slot, tape.operands[at], tape.operands[at + 1]);
        case CALL -> call(slot);
        case RESULT -> result(slot, tape.operands[at]);
        default -> function(slot, tape.operands[at], tape.operands[tape.first[slot + 1] - 1]);
      }
    }
  }

  private void leaf(int slot, double value) {
    set(slot, value, Math.abs(value), 0);
  }

  /** Compensated summation, so that the rounding error does not grow with the number of terms. */
  private void sum(int slot) {
    double sum = tape.constants[slot];
    double size = Math.abs(sum);
    double compensation = 0;
    double error = 0;
    for (int k = tape.first[slot]; k < tape.first[slot + 1]; k++) {
      int operand = tape.operands[k];
      double coefficient = tape.coefficients[k];
      double term = coefficient * values[operand];
      if (Math.abs(term) < Double.MIN_NORMAL && coefficient != 0 && values[operand] != 0) {
        term = Math.copySign(Double.MIN_NORMAL, term);
        size += Double.MIN_NORMAL;
        error += Double.MIN_NORMAL;
      }
      double next = sum + term;
      double taken = next - sum;
      compensation += (sum - (next - taken)) + (term - taken);
      sum = next;
      size += Math.abs(coefficient) * sizes[operand];
      error += Math.abs(coefficient) * lost(operand);
    }
    if (Double.isInfinite(sum) && error > 0) {
      leaveRange(slot, sum);
    } else {
      set(slot, Double.isFinite(sum) ? sum + compensation : sum, size, error);
    }
  }

  private void product(int slot, int a, int b) {
    double x = Math.abs(values[a]);
    double y = Math.abs(values[b]);
    double value = values[a] * values[b];
    if (isOutOfRange(value) && isOrdinary(x) && isOrdinary(y)) {
      leaveRange(slot, value);
    } else {
      // The second-order term keeps the size of a product of two cancelled sums above zero.
      double size = sizes[a] * y + x * sizes[b] + (PROBE + spread) * sizes[a] * sizes[b];
      set(slot, value, size, lost(a) * y + x * lost(b));
    }
  }

  private void select(int slot, int at) {
    double condition = values[tape.operands[at]];
    if (Double.isNaN(condition)) {
      leaf(slot, condition);
    } else {
      int chosen = tape.operands[condition != 0 ? at + 1 : at + 2];
      set(slot, values[chosen], sizes[chosen], lost(chosen));
    }
  }

  private void choose(int slot, int a, int b) {
    double value = tape.ops[slot].apply(values[a], values[b]);
    int chosen = value != values[a] || (value == values[b] && sizes[b] > sizes[a]) ? b : a;
    set(slot, value, sizes[chosen], lost(chosen));
  }

  private void function(int slot, int a, int b) {
    Op op = tape.ops[slot];
    double value = apply(op, values[a], values[b]);
    if (isOutOfRange(value) && isNeverZeroOrInfinite(op, values[a], values[b], value)) {
      leaveRange(slot, value);
      return;
    }
    double size = Math.abs(value);
    double error = 0;
    for (int k = 0; k < op.arity(); k++) {
      int operand = k == 0 ? a : b;
      boolean isExponent = op == Op.POW && k == 1 && tape.ops[b] == Op.CONSTANT;
      if (!isExponent) {
        size += response(op, values[a], values[b], value, k, PROBE * sizes[operand]) / PROBE;
        error += response(op, values[a], values[b], value, k, lost(operand));
      }
    }
    double exponent = op == Op.SQUARE ? 2 : op == Op.POW && b < tape.firstVarying ? values[b] : 0;
    if (spread > 0 && exponent > 1 && Math.abs(values[a]) < spread * sizes[a]) {
      size += Math.pow(spread * sizes[a], exponent) / spread;
    }
    set(slot, value, size, error);
  }

  /**
   * How far the value moves when one operand does. A secant stays finite where the slope is not, as
   * for √x at 0, and the lesser of the two sides passes over a jump or a pole.
   */
  private static double response(Op op, double a, double b, double value, int which, double move) {
    if (move == 0) {
      return 0;
    }
    double base = which == 0 ? a : b;
    if (move < LINEAR_MOVE * Math.abs(base) && (op == Op.DIV || (op == Op.POW && which == 0))) {
      return Math.abs(op == Op.POW ? b * value : value) * (move / Math.abs(base));
    }
    double up = Math.abs((which == 0 ? apply(op, a + move, b) : apply(op, a, b + move)) - value);
    double down = Math.abs((which == 0 ? apply(op, a - move, b) : apply(op, a, b - move)) - value);
    double least = Double.isNaN(up) || down < up ? down : up;
    return Double.isNaN(least) ? 0 : least;
  }

  private static double apply(Op op, double a, double b) {
    return op.arity() == 1 ? op.apply(a) : op.apply(a, b);
  }

  /**
   * Whether the exact result is known to be a finite number other than zero, where the computed one
   * is tiny or infinite. A strictly monotone function that is never negative can be zero only at an
   * end of its domain.
   */
  private static boolean isNeverZeroOrInfinite(Op op, double a, double b, double value) {
    return switch (op) {
      case SQUARE -> isOrdinary(a);
      case DIV -> isOrdinary(a) && isOrdinary(b);
      case POW -> isOrdinary(a) && Double.isFinite(b);
      default ->
          op.arity() == 1
              && a > op.domain().lower()
              && a < op.domain().upper()
              && (Double.isInfinite(value) || (op.isStrictlyMonotone() && op.range().lower() == 0));
    };
  }

  private static boolean isOrdinary(double x) {
    return x != 0 && Double.isFinite(x);
  }

  private static boolean isOutOfRange(double value) {
    return Math.abs(value) < Double.MIN_NORMAL || Double.isInfinite(value);
  }

  private void leaveRange(int slot, double value) {
    double edge = Double.isInfinite(value) ? Double.MAX_VALUE : Double.MIN_NORMAL;
    set(slot, Math.copySign(edge, value), edge, edge);
  }

  /**
   * The terms of Java code are unknown, so its size is its change under two small moves of the
   * arguments.
   */
  private void call(int slot) {
    External external = Objects.requireNonNull(tape.nodes[slot].external);
    if (callValues.length == 0) {
      callValues = new double[values.length][];
      callSizes = new double[values.length][];
    }
    int from = tape.first[slot];
    double[] arguments = new double[tape.first[slot + 1] - from];
    double[] outputs = new double[external.outputs()];
    double[] moved = new double[outputs.length];
    double[] response = new double[outputs.length];
    Arrays.setAll(arguments, k -> values[tape.operands[from + k]]);
    external.evaluate(arguments, outputs);
    for (int pattern = 1; pattern <= 2; pattern++) {
      for (int k = 0; k < arguments.length; k++) {
        int operand = tape.operands[from + k];
        arguments[k] = values[operand] + CALL_PROBE * sizes[operand] * Math.cos(pattern * k * k);
      }
      external.evaluate(arguments, moved);
      for (int k = 0; k < moved.length; k++) {
        double change = Math.abs(moved[k] - outputs[k]) / CALL_PROBE;
        response[k] += Double.isFinite(change) ? change : 0;
      }
    }
    callValues[slot] = outputs;
    callSizes[slot] = response;
  }

  private void result(int slot, int call) {
    int output = tape.nodes[slot].index;
    double value = callValues[call][output];
    set(slot, value, Math.abs(value) + callSizes[call][output], 0);
  }

  private void set(int slot, double value, double size, double error) {
    values[slot] = value;
    sizes[slot] = size < Double.MAX_VALUE ? size : Double.MAX_VALUE;
    if (error > 0 && lost.length == 0) {
      lost = new double[values.length];
    }
    if (lost.length > 0) {
      lost[slot] = error > 0 ? Math.min(error, Double.MAX_VALUE) : 0;
    }
  }
}
