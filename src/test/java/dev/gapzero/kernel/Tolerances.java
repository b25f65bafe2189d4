package dev.gapzero.kernel;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Tape;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Compares a kernel's results with the interpreter's, allowing each what rounding could have done
 * to it. A result that sits on a jump or a pole is passed over, and most must not be.
 */
public final class Tolerances {
  private static final double UNKNOWN = Double.POSITIVE_INFINITY;
  private static final double ROUNDING = 2 * Op.POW.ulps() * Math.ulp(1.0);

  private final TopologicalOrder order;
  private final Interpreter interpreter;
  private final double[] values;
  private final double[] errors;

  private Tolerances(List<Expr> outputs, double[] parameters) {
    order = TopologicalOrder.of(outputs);
    List<Expr> nodes = new ArrayList<>();
    for (int k = 0; k < order.size(); k++) {
      nodes.add(order.node(k));
    }
    interpreter = new Interpreter(new Tape(nodes), parameters);
    values = new double[order.size()];
    errors = new double[order.size()];
  }

  public static void assertAgrees(Program program, double[] parameters, Batch in, Batch out) {
    Tolerances allowed = new Tolerances(program.outputs(), parameters);
    double[] point = new double[program.inputs()];
    long compared = 0;
    for (int k = 0; k < in.size(); k++) {
      in.getPoint(k, point);
      allowed.moveTo(point);
      for (int row = 0; row < program.outputs().size(); row++) {
        int at = allowed.order.position(program.outputs().get(row));
        if (allowed.errors[at] != UNKNOWN) {
          compared++;
          if (distance(allowed.values[at], out.get(row, k)) > allowed.errors[at]) {
            fail(
                "output "
                    + row
                    + " at point "
                    + k
                    + " is "
                    + out.get(row, k)
                    + ", not "
                    + allowed.values[at]);
          }
        }
      }
    }
    assertTrue(compared >= 0.75 * in.size() * program.outputs().size(), "too few were compared");
  }

  /** Zero between equal infinities and between NaNs; infinite between a NaN and a number. */
  static double distance(double a, double b) {
    if (Double.isNaN(a) || Double.isNaN(b)) {
      return Double.isNaN(a) && Double.isNaN(b) ? 0 : UNKNOWN;
    }
    return a == b ? 0 : Math.abs(a - b);
  }

  private void moveTo(double[] point) {
    interpreter.evaluate(point, values);
    for (int k = 0; k < values.length; k++) {
      Expr node = order.node(k);
      double size = Double.isFinite(values[k]) ? Math.abs(values[k]) : 0;
      double error = node.arity() == 0 ? 0 : error(node, values[k], size);
      boolean nearOverflow = size > 1e100 || (size > 0 && size < 1e-100);
      errors[k] = nearOverflow || !(error <= 1e-6 * Math.max(size, 1e-3)) ? UNKNOWN : error;
    }
  }

  private double error(Expr node, double value, double size) {
    for (int k = 0; k < node.arity(); k++) {
      if (errors[at(node, k)] == UNKNOWN) {
        return UNKNOWN;
      }
    }
    if (node.op() == Op.SUM) {
      double error = ROUNDING * Math.abs(node.value());
      for (int k = 0; k < node.arity(); k++) {
        double term = errors[at(node, k)] + ROUNDING * Math.abs(values[at(node, k)]);
        error += Math.abs(node.coefficient(k)) * term;
      }
      return Double.isFinite(value) ? error : 0;
    }
    int first = at(node, 0);
    int last = at(node, node.arity() - 1);
    if (node.op() == Op.SELECT) {
      return errors[first] > 0 ? UNKNOWN : errors[values[first] != 0 ? at(node, 1) : last];
    }
    double spread = 0;
    for (double a : neighbours(first)) {
      for (double b : neighbours(last)) {
        double other = node.arity() == 1 ? node.op().apply(a) : node.op().apply(a, b);
        spread = Math.max(spread, distance(value, other));
      }
    }
    return switch (node.op()) {
      case EQUAL ->
          distance(values[first], values[last]) < errors[first] + errors[last] ? 1 : spread;
      case LESS, LESS_EQUAL, FLOOR, MIN, MAX, ABS, OR_ELSE -> spread;
      default -> spread + ROUNDING * size;
    };
  }

  /** The ends of a value's range. A zero may have either sign. */
  private double[] neighbours(int at) {
    return values[at] == 0
        ? new double[] {-errors[at], errors[at]}
        : new double[] {values[at] - errors[at], values[at] + errors[at]};
  }

  private int at(Expr node, int operand) {
    return order.position(node.operand(operand));
  }
}
