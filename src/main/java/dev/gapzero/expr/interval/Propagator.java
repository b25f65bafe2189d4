package dev.gapzero.expr.interval;

import dev.gapzero.expr.Op;
import java.util.Arrays;

/**
 * Narrows a box to the points where all formulas are defined and within given ranges. This is HC4
 * (Benhamou and others, 1999) on the shared graph: ranges flow up from the variables and back down
 * from the outputs, and only the nodes next to a change are visited again. Each thread needs its
 * own.
 *
 * <p>Methods that return false have proved that no such point is left.
 */
public final class Propagator {
  /** A narrowing spreads to other formulas only if it leaves less than this share of a range. */
  private static final double WORTHWHILE = 0.9;

  /** Ranges can narrow by small steps without end, as with x = x + 1 on a half line. */
  private static final int MOST_SWEEPS = 32;

  /** Every point that is sought makes the node finite. An untaken branch is not required. */
  private static final int REQUIRED = 1;

  private static final int RECOMPUTE = 2;
  private static final int PROJECT = 4;

  final IntervalEvaluator ranges;
  private final IntervalTape tape;
  private final double[] lower;
  private final double[] upper;
  private final byte[] marks;
  private boolean stale;
  private long work;

  public Propagator(IntervalTape tape, double[] parameters) {
    this.tape = tape;
    ranges = new IntervalEvaluator(tape, parameters);
    lower = ranges.lower;
    upper = ranges.upper;
    marks = new byte[lower.length];
  }

  /** Starts over on a box. Each output counts from the first time that it is narrowed. */
  public void start(double[] boxLower, double[] boxUpper) {
    ranges.evaluate(boxLower, boxUpper);
    Arrays.fill(marks, (byte) 0);
    stale = false;
    work += tape.cost();
  }

  /** The node that holds an output. Variable j is node j. */
  public int nodeOf(int output) {
    return tape.outputs[output];
  }

  public double lower(int node) {
    return lower[node];
  }

  public double upper(int node) {
    return upper[node];
  }

  /** Operands visited so far, which measures time in a way that repeats. */
  public long work() {
    return work;
  }

  /** Whether a narrowing waits to be propagated. */
  public boolean isStale() {
    return stale;
  }

  /** Whether some quotient, power or logarithm has a pole in the box. */
  public boolean mayHavePole() {
    for (int node = tape.firstVarying; node < marks.length; node++) {
      Op op = tape.ops[node];
      if ((op == Op.DIV || op == Op.POW || op == Op.LOG)
          && Images.hasPole(
              op,
              ranges.at(tape.operands[tape.first[node]]),
              ranges.at(tape.operands[tape.first[node + 1] - 1]))) {
        return true;
      }
    }
    return false;
  }

  /** Requires a node to be defined and within a range. */
  public boolean narrow(int node, double least, double most) {
    boolean open = least > lower[node] || most < upper[node] || (marks[node] & REQUIRED) == 0;
    stale |= open && !tape.isConstant(node);
    return !open || narrow(node, least, most, -1);
  }

  /** Requires all outputs to be defined. */
  public boolean requireAll() {
    return Arrays.stream(tape.outputs)
        .allMatch(node -> narrow(node, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  public boolean propagate() {
    for (int sweep = 0; stale && sweep < MOST_SWEEPS; sweep++) {
      for (int node = marks.length - 1; node >= tape.firstVarying; node--) {
        if ((marks[node] & PROJECT) != 0 && !project(node)) {
          return false;
        }
      }
      stale = false;
      for (int node = tape.firstVarying; node < marks.length; node++) {
        if ((marks[node] & RECOMPUTE) != 0 && !recompute(node)) {
          return false;
        }
      }
      work += marks.length / 8;
    }
    stale = false;
    return true;
  }

  /** Narrows a node by projection from a parent, which is not recomputed for it; -1 for none. */
  private boolean narrow(int node, double least, double most, int parent) {
    double oldLower = lower[node];
    double oldUpper = upper[node];
    if (!(least <= oldUpper && most >= oldLower && least <= most)) {
      return false;
    }
    if (tape.isConstant(node)) {
      return true;
    }
    if (least > oldLower || most < oldUpper) {
      lower[node] = least > oldLower ? least : oldLower;
      upper[node] = most < oldUpper ? most : oldUpper;
      marks[node] |= REQUIRED | PROJECT;
      if (parent < 0 || hasShrunk(oldLower, oldUpper, lower[node], upper[node])) {
        markParents(node, parent);
      }
    } else if ((marks[node] & REQUIRED) == 0) {
      marks[node] |= REQUIRED | PROJECT;
    }
    return true;
  }

  private boolean narrow(int node, Interval range, int parent) {
    return narrow(node, range.lower(), range.upper(), parent);
  }

  /** Whether a range has lost enough to be worth acting on. */
  private static boolean hasShrunk(double oldLower, double oldUpper, double least, double most) {
    double width = oldUpper - oldLower;
    if (width < Double.POSITIVE_INFINITY) {
      return most - least < WORTHWHILE * width;
    }
    return least - oldLower > (1 - WORTHWHILE) * Math.abs(least)
        || oldUpper - most > (1 - WORTHWHILE) * Math.abs(most);
  }

  private void markParents(int node, int except) {
    for (int link = tape.firstParent[node]; link < tape.firstParent[node + 1]; link++) {
      if (tape.parents[link] != except) {
        marks[tape.parents[link]] |= RECOMPUTE;
      }
    }
  }

  private boolean recompute(int node) {
    double oldLower = lower[node];
    double oldUpper = upper[node];
    byte oldFlaws = ranges.flaws[node];
    marks[node] &= ~RECOMPUTE;
    ranges.compute(node);
    work += cost(node);
    if ((marks[node] & REQUIRED) != 0) {
      ranges.flaws[node] &= ~IntervalEvaluator.POLE;
      if (lower[node] < oldLower || upper[node] > oldUpper || ranges.flaws[node] != oldFlaws) {
        lower[node] = Math.max(lower[node], oldLower);
        upper[node] = Math.min(upper[node], oldUpper);
        marks[node] |= PROJECT;
        stale = true;
      }
      if (!(lower[node] <= upper[node])) {
        return false;
      }
    }
    if (lower[node] != oldLower || upper[node] != oldUpper || ranges.flaws[node] != oldFlaws) {
      markParents(node, -1);
    }
    return true;
  }

  private int cost(int node) {
    Op op = tape.ops[node];
    return op == Op.SUM || op == Op.MUL || op == Op.SQUARE
        ? 2 + tape.first[node + 1] - tape.first[node]
        : 16;
  }

  private boolean project(int node) {
    marks[node] &= ~PROJECT;
    work += cost(node);
    Op op = tape.ops[node];
    if (op == Op.SUM) {
      return projectSum(node);
    }
    int a = tape.operands[tape.first[node]];
    int b = tape.operands[tape.first[node + 1] - 1];
    if (op == Op.MUL) {
      return projectFactor(a, b, node) && projectFactor(b, a, node);
    }
    if (op == Op.RESULT || ranges.absorbsPole(node)) {
      return true;
    }
    if (op == Op.SELECT || op == Op.OR_ELSE) {
      return projectChoice(node);
    }
    Interval result = ranges.at(node);
    if (op.arity() == 1) {
      return narrow(a, Preimages.ofUnary(op, ranges.at(a), result), node);
    }

    return narrow(a, Preimages.ofFirst(op, ranges.at(a), ranges.at(b), result), node)
        && narrow(b, Preimages.ofSecond(op, ranges.at(a), ranges.at(b), result), node);
  }

  /** {@link Preimages#ofFirst} for a product, without objects, as most time is spent here. */
  private boolean projectFactor(int factor, int other, int product) {
    if (lower[other] > 0 || upper[other] < 0) {
      boolean positive = lower[other] > 0;
      double nearest = positive ? lower[other] : -upper[other];
      double farthest = positive ? upper[other] : -lower[other];
      double least = positive ? lower[product] : -upper[product];
      double most = positive ? upper[product] : -lower[product];
      return narrow(
          factor,
          Rounding.divideDown(least, least >= 0 ? farthest : nearest),
          Rounding.divideUp(most, most <= 0 ? farthest : nearest),
          product);
    }
    if (lower[product] <= 0 && upper[product] >= 0) {
      return narrow(factor, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, product);
    }
    return narrow(
        factor,
        Preimages.ofFirst(Op.MUL, ranges.at(factor), ranges.at(other), ranges.at(product)),
        product);
  }

  private boolean projectChoice(int node) {
    int edge = tape.first[node];
    int chosen = ranges.chosenEdge(node);
    Interval result = ranges.at(node);
    if (chosen < 0 && tape.ops[node] == Op.SELECT) {
      int test = tape.operands[edge];
      boolean firstFits = !ranges.at(tape.operands[edge + 1]).intersect(result).isEmpty();
      boolean secondFits = !ranges.at(tape.operands[edge + 2]).intersect(result).isEmpty();
      if (firstFits == secondFits) {
        return firstFits;
      }
      boolean comparison = tape.ops[test].compares();
      Interval outcome = secondFits ? Interval.ZERO : comparison ? Interval.ONE : Interval.ALL;
      chosen = firstFits ? edge + 1 : edge + 2;
      if (!narrow(test, outcome, node)) {
        return false;
      }
    }
    return chosen < 0 || narrow(tape.operands[chosen], result, node);
  }

  private boolean projectSum(int node) {
    return limitTerms(node, 1, upper[node]) && limitTerms(node, -1, -lower[node]);
  }

  /** From side · sum ≤ limit: no term exceeds what the limit leaves when the others are least. */
  private boolean limitTerms(int node, int side, double limit) {
    int from = tape.first[node];
    int to = tape.first[node + 1];
    double least = side * tape.constants[node];
    double size = Math.abs(least) + Math.abs(limit);
    boolean allZero = size == 0;
    int unbounded = 0;
    double widest = 0;
    int required = REQUIRED;
    for (int edge = from; edge < to; edge++) {
      double coefficient = side * tape.coefficients[edge];
      int operand = tape.operands[edge];
      double end = coefficient > 0 ? lower[operand] : upper[operand];
      double width = Math.abs(coefficient) * (upper[operand] - lower[operand]);
      widest = width <= widest ? widest : width;
      required &= tape.isConstant(operand) ? REQUIRED : marks[operand];
      if (Double.isInfinite(end)) {
        unbounded++;
      } else {
        least += coefficient * end;
        size += Math.abs(coefficient * end);
        allZero &= end == 0;
      }
    }
    double error = (to - from + 8) * Rounding.EPSILON;
    double room = limit - least + error * size + (allZero ? 0 : Rounding.TINY);
    if (required != 0 && widest <= room) {
      return true;
    }
    boolean limited = unbounded <= 1 && room < Double.POSITIVE_INFINITY;
    for (int edge = from; edge < to; edge++) {
      int operand = tape.operands[edge];
      double coefficient = side * tape.coefficients[edge];
      double end = coefficient > 0 ? lower[operand] : -upper[operand];
      double most = Double.POSITIVE_INFINITY;
      if (required != 0 && Math.abs(coefficient) * (upper[operand] - lower[operand]) <= room) {
        continue;
      }
      if (limited && coefficient != 0 && (unbounded == 0 || Double.isInfinite(end))) {
        double reach = (unbounded == 0 ? end : 0) + room / Math.abs(coefficient);
        most = allZero ? 0 : Rounding.up(reach);
      }
      boolean fits =
          coefficient > 0
              ? narrow(operand, Double.NEGATIVE_INFINITY, most, node)
              : narrow(operand, -most, Double.POSITIVE_INFINITY, node);
      if (!fits) {
        return false;
      }
    }
    return true;
  }

  public Snapshot newSnapshot() {
    return new Snapshot();
  }

  /** Room for one state of this propagator, to come back to after trying a part of the box. */
  public final class Snapshot {
    private final double[] savedLower = new double[lower.length];
    private final double[] savedUpper = new double[lower.length];
    private final byte[] savedFlaws = new byte[lower.length];
    private final byte[] savedMarks = new byte[lower.length];

    private Snapshot() {}

    public void save() {
      System.arraycopy(lower, 0, savedLower, 0, lower.length);
      System.arraycopy(upper, 0, savedUpper, 0, lower.length);
      System.arraycopy(ranges.flaws, 0, savedFlaws, 0, lower.length);
      System.arraycopy(marks, 0, savedMarks, 0, lower.length);
    }

    public void restore() {
      System.arraycopy(savedLower, 0, lower, 0, lower.length);
      System.arraycopy(savedUpper, 0, upper, 0, lower.length);
      System.arraycopy(savedFlaws, 0, ranges.flaws, 0, lower.length);
      System.arraycopy(savedMarks, 0, marks, 0, lower.length);
      stale = false;
      work += lower.length / 8;
    }
  }
}
