package dev.gapzero.expr.interval;

import dev.gapzero.expr.Op;

/**
 * Encloses formulas over a box, whose ends may be infinite. Each thread needs its own.
 *
 * <p>An output's range holds the exact value at every point of the box where the formula is
 * defined, and is empty only if there is no such point. Constants and parameters count as the
 * {@link dev.gapzero.expr.Real} numbers that they stand for. Java code may have any value.
 */
public final class IntervalEvaluator {
  /** A node may be undefined or discontinuous somewhere in the box. */
  static final int BROKEN = 1;

  /** A node may be infinite in floating point, at a pole of its own or of a node under it. */
  static final int POLE = 2;

  final IntervalTape tape;
  final double[] lower;
  final double[] upper;
  final byte[] flaws;

  public IntervalEvaluator(IntervalTape tape, double[] parameters) {
    this.tape = tape;
    lower = new double[tape.nodes.length];
    upper = new double[lower.length];
    flaws = new byte[lower.length];
    for (int node = tape.variables; node < tape.firstVarying; node++) {
      switch (tape.ops[node]) {
        case CONSTANT -> set(node, tape.nodes[node].exactValue().enclosure(), 0);
        case PARAMETER -> set(node, Interval.constant(parameters[tape.nodes[node].index()]), 0);
        default -> compute(node);
      }
    }
  }

  /** Encloses all outputs over a box. Entries beyond the tape's variables are ignored. */
  public void evaluate(double[] boxLower, double[] boxUpper) {
    System.arraycopy(boxLower, 0, lower, 0, tape.variables);
    System.arraycopy(boxUpper, 0, upper, 0, tape.variables);
    for (int node = tape.firstVarying; node < lower.length; node++) {
      compute(node);
    }
  }

  /** NaN if the output is defined nowhere in the box. */
  public double lower(int output) {
    return lower[tape.outputs[output]];
  }

  public double upper(int output) {
    return upper[tape.outputs[output]];
  }

  public Interval range(int output) {
    return at(tape.outputs[output]);
  }

  /** Whether the output is certainly defined and continuous on the whole box. Kinks are allowed. */
  public boolean isContinuous(int output) {
    return (flaws[tape.outputs[output]] & BROKEN) == 0;
  }

  Interval at(int node) {
    return new Interval(lower[node], upper[node]);
  }

  /** Sets a node's range and flaws from those of its operands. */
  void compute(int node) {
    Op op = tape.ops[node];
    int edge = tape.first[node];
    if (op == Op.SUM) {
      sum(node);
    } else if (op == Op.MUL) {
      product(node, tape.operands[edge], tape.operands[edge + 1]);
    } else if (op == Op.CALL || op == Op.RESULT) {
      set(node, Interval.ALL, BROKEN);
    } else if (op == Op.SELECT || op == Op.OR_ELSE) {
      branch(node);
    } else {
      function(node, op, tape.operands[edge], tape.operands[tape.first[node + 1] - 1]);
    }
  }

  /** The edge to the operand whose value a choice has on the whole box, or -1 if that varies. */
  int chosenEdge(int node) {
    int edge = tape.first[node];
    int test = tape.operands[edge];
    if (tape.ops[node] == Op.OR_ELSE) {
      return flaws[test] == 0 ? edge : at(test).isEmpty() && flaws[test] == BROKEN ? edge + 1 : -1;
    }
    Interval condition = asOperand(test);
    if (condition.lower() > 0 || condition.upper() < 0) {
      return edge + 1;
    }
    return condition.isPoint() ? edge + 2 : -1;
  }

  /**
   * Whether an infinite operand can give a finite result, as in exp(-1/0). The interpreter accepts
   * such points, so they must not be excluded as undefined.
   */
  boolean absorbsPole(int node) {
    int a = tape.operands[tape.first[node]];
    int b = tape.operands[tape.first[node + 1] - 1];
    return switch (tape.ops[node]) {
      case DIV -> (flaws[b] & POLE) != 0;
      case POW -> (flaws[b] & POLE) != 0 || ((flaws[a] & POLE) != 0 && !(lower[b] > 0));
      case SELECT -> (flaws[a] & POLE) != 0;
      case MIN, MAX, ATAN2, MOD, LESS, LESS_EQUAL, EQUAL -> ((flaws[a] | flaws[b]) & POLE) != 0;
      default -> (flaws[a] & POLE) != 0 && Images.isFiniteAtInfinity(tape.ops[node]);
    };
  }

  private Interval asOperand(int node) {
    return (flaws[node] & POLE) != 0 && Double.isNaN(lower[node]) ? Interval.ALL : at(node);
  }

  private void function(int node, Op op, int first, int last) {
    int inherited = flaws[first] | flaws[last];
    boolean absorbs = inherited != 0 && absorbsPole(node);
    Interval a = absorbs ? asOperand(first) : at(first);
    Interval b = absorbs ? asOperand(last) : at(last);
    Interval image = Images.of(op, a, b);
    if (!Images.isContinuous(op, a, b, image)) {
      inherited |= Images.hasPole(op, a, b) ? BROKEN | POLE : BROKEN;
    }
    set(node, image, inherited);
  }

  private void branch(int node) {
    int test = tape.operands[tape.first[node]];
    int end = tape.first[node + 1];
    int chosen = chosenEdge(node);
    if (chosen >= 0) {
      int value = tape.operands[chosen];
      set(node, at(value), flaws[value] | (tape.ops[node] == Op.SELECT ? flaws[test] & BROKEN : 0));
    } else if (tape.ops[node] == Op.SELECT && asOperand(test).isEmpty()) {
      set(node, Interval.EMPTY, BROKEN);
    } else {
      int a = tape.operands[end - 2];
      int b = tape.operands[end - 1];
      set(node, asOperand(a).hull(asOperand(b)), BROKEN | flaws[a] | flaws[b]);
    }
  }

  private void product(int node, int a, int b) {
    flaws[node] = (byte) (flaws[a] | flaws[b]);

    lower[node] = Interval.leastProduct(lower[a], upper[a], lower[b], upper[b]);
    upper[node] = -Interval.leastProduct(-upper[a], -lower[a], lower[b], upper[b]);
  }

  /** Adds in plain floating point, and then allows for the worst that rounding can have done. */
  private void sum(int node) {
    int from = tape.first[node];
    int to = tape.first[node + 1];
    double least = tape.constants[node];
    double most = least;
    double leastSize = Math.abs(least);
    double mostSize = leastSize;
    int inherited = 0;
    for (int edge = from; edge < to; edge++) {
      int operand = tape.operands[edge];
      double coefficient = tape.coefficients[edge];
      double low = coefficient * (coefficient > 0 ? lower[operand] : upper[operand]);
      double high = coefficient * (coefficient > 0 ? upper[operand] : lower[operand]);
      least += low;
      most += high;
      leastSize += Math.abs(low);
      mostSize += Math.abs(high);
      inherited |= flaws[operand];
    }
    double error = (to - from + 4) * 0.5 * Rounding.EPSILON;
    least -= error * leastSize;
    most += error * mostSize;
    if (least <= most
        && leastSize > Rounding.TINY
        && mostSize > Rounding.TINY
        && !tape.termByTerm[node]) {
      lower[node] = least;
      upper[node] = most;
      flaws[node] = (byte) inherited;
    } else {
      set(node, sumTermByTerm(node), inherited);
    }
  }

  /** Slower, but right where terms underflow, overflow or are undefined. */
  private Interval sumTermByTerm(int node) {
    Interval sum = Interval.constant(tape.constants[node]);
    double least = sum.lower();
    double most = sum.upper();
    for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
      double coefficient = tape.coefficients[edge];
      int operand = tape.operands[edge];
      double low = coefficient > 0 ? lower[operand] : -upper[operand];
      double high = coefficient > 0 ? upper[operand] : -lower[operand];
      if (Math.abs(coefficient) != 1) {
        Interval term = at(operand).times(Interval.constant(coefficient));
        low = term.lower();
        high = term.upper();
      }
      least = Rounding.addDown(least, low);
      most = Rounding.addUp(most, high);
    }
    return new Interval(least, most);
  }

  private void set(int node, Interval range, int nodeFlaws) {
    lower[node] = range.lower();
    upper[node] = range.upper();
    flaws[node] = (byte) (range.isEmpty() ? nodeFlaws | BROKEN : nodeFlaws);
  }
}
