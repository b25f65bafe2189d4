package dev.gapzero.expr;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Evaluates a {@link ChainRule}: first each node's slopes by its operands, and then one reverse
 * sweep for each row. It agrees with the formulas of {@link Slopes} up to rounding, also on kinks
 * and on where a slope is undefined. Each thread needs its own.
 */
final class ChainRuleSweep {

  private final ChainRule plan;
  private final Tape tape;

  /** By edge of the tape. */
  private final double[] slopes;

  /** Zero between sweeps, but for the nodes that hold no variable, which are never read. */
  private final double[] adjoints;

  /** The last result, from which the constant rows are taken. */
  private final double[] entries;

  private boolean knowsConstants;

  /** For each function of one number, {@link Op#slope} in its argument and its value. */
  private final Map<Op, Interpreter> slopeFormulas = new EnumMap<>(Op.class);

  private final double[] argumentAndValue = new double[2];
  private final double[] slope = new double[1];

  ChainRuleSweep(ChainRule plan) {
    this.plan = plan;
    tape = plan.tape;
    slopes = tape.coefficients.clone();
    adjoints = new double[tape.ops.length];
    entries = new double[plan.columns.length];
  }

  /** Must be called when the parameters change. */
  void forgetConstants() {
    knowsConstants = false;
  }

  /** Whether the next result depends on the values of nodes that hold variables. */
  boolean needsValues() {
    return !plan.curvedRows.isEmpty();
  }

  /** Writes the Jacobian's entries, given the values of all the tape's nodes. */
  void evaluate(double[] values, double[] result) {
    if (!knowsConstants || needsValues()) {
      for (int slot = tape.firstVarying; slot < values.length; slot++) {
        Op op = tape.ops[slot];
        if (op != Op.SUM && op != Op.VARIABLE) {
          setSlopes(slot, op, values);
        }
      }
      for (int row = 0; row < tape.outputs.length; row++) {
        if (!knowsConstants || plan.curvedRows.get(row)) {
          sweep(row);
        }
      }
      knowsConstants = true;
    }
    System.arraycopy(entries, 0, result, 0, entries.length);
  }

  private void sweep(int row) {
    int[] first = tape.first;
    int[] operands = tape.operands;
    adjoints[tape.outputs[row]] = 1;
    for (int k = plan.visitStart[row + 1] - 1; k >= plan.visitStart[row]; k--) {
      int slot = plan.visits[k];
      double adjoint = adjoints[slot];
      adjoints[slot] = 0;
      if (adjoint == 0 && plan.underBranch[slot]) {
        continue;
      }
      boolean keepsZeros = !Double.isFinite(adjoint) && hasExactZeros(tape.ops[slot]);
      for (int edge = first[slot]; edge < first[slot + 1]; edge++) {
        if (!keepsZeros || slopes[edge] != 0) {
          adjoints[operands[edge]] += adjoint * slopes[edge];
        }
      }
    }
    for (int k = plan.rowStart[row]; k < plan.rowStart[row + 1]; k++) {
      int slot = plan.slotOfColumn[plan.columns[k]];
      entries[k] = adjoints[slot];
      adjoints[slot] = 0;
    }
  }

  /** Whether a slope of zero means that the operand does not count at all. */
  private static boolean hasExactZeros(Op op) {
    return op == Op.SUM || op == Op.FLOOR || op.compares() || op.branches();
  }

  private void setSlopes(int slot, Op op, double[] values) {
    int at = tape.first[slot];
    double a = values[tape.operands[at]];
    double value = values[slot];
    if (op.arity() == 1) {
      slopes[at] = slope(op, a, value);
      return;
    }
    double b = values[tape.operands[at + 1]];
    switch (op) {
      case MUL -> set(at, b, a);
      case DIV -> set(at, 1 / b, -value / b);
      case POW -> {
        boolean exponentVaries = tape.operands[at + 1] >= tape.firstVarying;
        set(at, powerSlope(a, b, value), exponentVaries && value != 0 ? value * Math.log(a) : 0);
      }
      case SELECT -> choose(at + 1, a);
      case MIN -> choose(at, Op.LESS_EQUAL.apply(a, b));
      case MAX -> choose(at, Op.LESS_EQUAL.apply(b, a));
      case OR_ELSE -> choose(at, Double.isNaN(a) ? 0 : 1);
      case ATAN2 -> set(at, b / (a * a + b * b), -a / (a * a + b * b));
      case MOD -> set(at, 1, (value - a) / b);
      case LESS, LESS_EQUAL, EQUAL -> set(at, 0, 0);
      default -> throw new IllegalStateException(op + " has no slope of its own");
    }
  }

  private void set(int at, double first, double second) {
    slopes[at] = first;
    slopes[at + 1] = second;
  }

  private void choose(int at, double condition) {
    set(at, Op.select(condition, 1, 0), Op.select(condition, 0, 1));
  }

  /** b · aᵇ⁻¹, computed as b · aᵇ / a wherever aᵇ is a normal number, which saves a power. */
  private static double powerSlope(double a, double b, double value) {
    if (Math.abs(value) >= Double.MIN_NORMAL && Double.isFinite(value) && b != 0) {
      return b * (value / a);
    }
    return b == 0 ? 0 : b * Op.POW.apply(a, b - 1);
  }

  /** The slopes that take one operation are written out, which saves a call of the interpreter. */
  private double slope(Op op, double a, double value) {
    return switch (op) {
      case SQUARE -> 2 * a;
      case SQRT -> 0.5 / value;
      case EXP -> value;
      case LOG -> 1 / a;
      default -> {
        argumentAndValue[0] = a;
        argumentAndValue[1] = value;
        slopeFormulas
            .computeIfAbsent(op, ChainRuleSweep::slopeFormula)
            .evaluate(argumentAndValue, slope);
        yield slope[0];
      }
    };
  }

  private static Interpreter slopeFormula(Op op) {
    Graph graph = new Graph(Folding.ROUNDED);
    Expr formula = op.slope(graph.variable(0), graph.variable(1));
    return new Interpreter(new Tape(List.of(formula)), new double[0]);
  }
}
