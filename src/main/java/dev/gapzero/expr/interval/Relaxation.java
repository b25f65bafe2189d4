package dev.gapzero.expr.interval;

import dev.gapzero.expr.Op;
import java.util.Arrays;

/**
 * Encloses formulas in linear rows over a propagator's box. Each nonlinear node is replaced by a
 * {@link Plane}. Its remainder becomes a column of its own if several rows share the node, so that
 * it cancels when rows are combined; the first columns are the variables. This is affine
 * arithmetic, computed in reverse.
 */
public final class Relaxation {
  private static final int SHARED = -2;

  /** Stands in for infinite widths when variables are ranked. */
  private static final double HUGE = 1e100;

  /** Remainders within this many rounding errors of a row's terms cannot be split away. */
  private static final double NOISE = 64 * Rounding.EPSILON;

  private final IntervalEvaluator box;
  private final IntervalTape tape;
  private final LinearEnclosure rows;
  private final int[] columnOf;
  private final double[] slope;
  private final double[] slopeRadius;
  private final double[] remainderLower;
  private final double[] remainderUpper;
  private final double[] adjoint;
  private final double[] adjointRadius;
  private final double[] curvature;

  /** The largest curvature of a node and of those under it. */
  private final double[] deepCurvature;

  private final double[] contribution;
  private final int[] curvedNodes;
  private final double[] thickness;
  private boolean linear;

  public Relaxation(Propagator propagator) {
    box = propagator.ranges;
    tape = box.tape;
    int size = tape.nodes.length;
    columnOf = new int[size];
    rows = new LinearEnclosure(tape.outputs.length, assignColumns());
    slope = new double[tape.operands.length];
    slopeRadius = new double[slope.length];
    remainderLower = new double[size];
    remainderUpper = new double[size];
    adjoint = new double[size];
    adjointRadius = new double[size];
    curvature = new double[size];
    deepCurvature = new double[size];
    contribution = new double[size];
    curvedNodes = new int[size];
    thickness = new double[size];
    for (int node = tape.firstVarying; node < size; node++) {
      if (tape.ops[node] == Op.SUM) {
        setRemainder(node, Interval.constant(tape.constants[node]));
        for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
          setSlope(edge, Interval.constant(tape.coefficients[edge]));
        }
      }
    }
  }

  private int assignColumns() {
    int[] owner = new int[columnOf.length];
    Arrays.fill(owner, -1);
    for (int row = 0; row < tape.outputs.length; row++) {
      owner[tape.outputs[row]] = owner[tape.outputs[row]] == -1 ? row : SHARED;
    }
    int columns = tape.variables;
    for (int node = owner.length - 1; node >= 0; node--) {
      for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
        int known = owner[tape.operands[edge]];
        owner[tape.operands[edge]] = known == -1 || known == owner[node] ? owner[node] : SHARED;
      }
      boolean own = node >= tape.firstVarying && tape.ops[node] != Op.SUM && owner[node] == SHARED;
      columnOf[node] = node < tape.variables ? node : own ? columns++ : -1;
    }
    return columns;
  }

  /** The rows that {@link #update} fills. */
  public LinearEnclosure rows() {
    return rows;
  }

  /** Encloses the outputs at all points of the box that the propagator has not ruled out. */
  public void update() {
    for (int node = 0; node < columnOf.length; node++) {
      if (node < tape.firstVarying) {
        setRemainder(node, box.at(node));
      } else if (tape.ops[node] != Op.SUM) {
        linearise(node);
      }
      deepCurvature[node] = curvature[node];
      for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
        double below = deepCurvature[tape.operands[edge]];
        deepCurvature[node] = below > deepCurvature[node] ? below : deepCurvature[node];
      }
      if (columnOf[node] >= 0) {
        rows.columnLower()[columnOf[node]] = remainderLower[node];
        rows.columnUpper()[columnOf[node]] = remainderUpper[node];
      }
    }
    Arrays.fill(contribution, 0);
    linear = true;
    for (int row = 0; row < tape.outputs.length; row++) {
      collect(row);
    }
  }

  /** Whether the last rows were exact up to rounding, so that no smaller box has better ones. */
  public boolean isLinear() {
    return linear;
  }

  private void linearise(int node) {
    Op op = tape.ops[node];
    int from = tape.first[node];
    int to = tape.first[node + 1];
    Arrays.fill(slope, from, to, 0);
    Arrays.fill(slopeRadius, from, to, 0);
    Interval range = box.at(node);
    setRemainder(node, range.isEmpty() ? Interval.ALL : range);
    curvature[node] = HUGE;
    if (op == Op.CALL || op == Op.RESULT || range.isEmpty() || box.absorbsPole(node)) {
      return;
    }
    if (op == Op.SELECT || op == Op.OR_ELSE) {
      int chosen = box.chosenEdge(node);
      if (chosen >= 0) {
        setSlope(chosen, Interval.ONE);
        setRemainder(node, Interval.ZERO);
        curvature[node] = 0;
      } else {
        Interval either = box.at(tape.operands[to - 2]).hull(box.at(tape.operands[to - 1]));
        curvature[node] = either.width() < HUGE ? either.width() : HUGE;
      }
      return;
    }
    int a = tape.operands[from];
    int b = tape.operands[to - 1];
    Plane plane = Plane.around(op, box.at(a), isConstant(a), box.at(b), isConstant(b), range);
    // A flat plane is as thin as the node's narrowed range, but says nothing of the operands.
    boolean flat = plane.first().magnitude() == 0 && plane.second().magnitude() == 0;
    Interval spread = flat ? Images.of(op, box.at(a), box.at(b)) : plane.remainder();
    double hidden = flat && hides(op) ? Math.max(deepCurvature[a], deepCurvature[b]) : 0;
    curvature[node] = spread.width() < HUGE ? Math.max(hidden, spread.width()) : HUGE;
    setSlope(to - 1, plane.second());
    setSlope(from, plane.first());
    setRemainder(node, plane.remainder());
  }

  /**
   * Whether a flat plane can stand for a condition on its operands, as in (sin x)² = 0. Their
   * curvature then counts, though no slope leads to them.
   */
  private static boolean hides(Op op) {
    return op != Op.MUL && op != Op.FLOOR && !op.compares();
  }

  private boolean isConstant(int node) {
    return node < tape.variables ? box.lower[node] == box.upper[node] : node < tape.firstVarying;
  }

  private void setSlope(int edge, Interval range) {
    slope[edge] = range.middle();
    slopeRadius[edge] = range.isPoint() ? 0 : range.reachFrom(slope[edge]);
  }

  private void setRemainder(int node, Interval range) {
    remainderLower[node] = range.lower();
    remainderUpper[node] = range.upper();
  }

  /** Multiplies the slopes out from an output down to the variables, tracking rounding errors. */
  private void collect(int row) {
    Arrays.fill(rows.middle()[row], 0);
    Arrays.fill(rows.radius()[row], 0);
    IntervalSum offset = new IntervalSum();
    double size = 0;
    int count = 0;
    adjoint[tape.outputs[row]] = 1;
    adjointRadius[tape.outputs[row]] = Rounding.TINY;
    for (int node = tape.outputs[row]; node >= 0; node--) {
      if (adjointRadius[node] == 0) {
        continue;
      }
      double weight = adjoint[node];
      double radius = adjointRadius[node] * (1 + 0x1p-20); // covers the radius's own rounding
      adjoint[node] = 0;
      adjointRadius[node] = 0;
      double least = remainderLower[node];
      double most = remainderUpper[node];
      if (columnOf[node] >= 0) {
        rows.middle()[row][columnOf[node]] = weight;
        rows.radius()[row][columnOf[node]] = radius;
      } else if (least != 0 || most != 0) {
        offset.add(Rounding.down(weight - radius), Rounding.up(weight + radius), least, most);
      }
      double magnitude = Math.abs(weight) * Math.max(-least, most);
      size += magnitude < HUGE ? magnitude : 0;
      if (node >= tape.firstVarying) {
        pushDown(node, weight, radius);
        if (tape.ops[node] != Op.SUM) {
          thickness[count] = Math.abs(weight) * curvature[node];
          curvedNodes[count++] = node;
        }
      }
    }
    rows.offsetLower()[row] = offset.total().lower();
    rows.offsetUpper()[row] = offset.total().upper();
    attributeCurvature(row, count, size);
  }

  private void pushDown(int node, double weight, double radius) {
    for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
      if (slope[edge] != 0 || slopeRadius[edge] != 0) {
        int operand = tape.operands[edge];
        double term = weight * slope[edge];
        adjoint[operand] += term;
        adjointRadius[operand] +=
            radius * (Math.abs(slope[edge]) + slopeRadius[edge])
                + Math.abs(weight) * slopeRadius[edge]
                + 0.5 * Rounding.EPSILON * (Math.abs(term) + Math.abs(adjoint[operand]))
                + Rounding.TINY;
      }
    }
  }

  /** Shares out the part of a row's variation that its linear terms do not explain. */
  private void attributeCurvature(int row, int count, double size) {
    double unexplained = 0;
    for (int k = 0; k < count; k++) {
      unexplained += thickness[k];
    }
    if (unexplained <= NOISE * size) {
      return;
    }
    linear = false;
    double variation = unexplained;
    for (int j = 0; j < tape.variables; j++) {
      variation += Math.abs(rows.middle()[row][j]) * width(j);
    }
    for (int k = 0; k < count; k++) {
      contribution[curvedNodes[k]] += thickness[k] / variation;
    }
  }

  /** Scores each variable by how much of the last rows' thickness is due to its width. */
  public void rankVariables(double[] scores) {
    for (int node = contribution.length - 1; node >= tape.firstVarying; node--) {
      if (contribution[node] > 0) {
        double total = Rounding.TINY;
        for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
          total += influence(node, edge);
        }
        for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
          contribution[tape.operands[edge]] += contribution[node] * (influence(node, edge) / total);
        }
        contribution[node] = 0;
      }
    }
    System.arraycopy(contribution, 0, scores, 0, tape.variables);
  }

  private double influence(int node, int edge) {
    int operand = tape.operands[edge];
    if (isConstant(operand) || Double.isNaN(box.lower[operand])) {
      return 0;
    }
    return switch (tape.ops[node]) {
      case SUM -> Math.abs(tape.coefficients[edge]) * width(operand);
      case MUL, DIV -> width(operand) / Math.min(HUGE, box.at(operand).magnitude() + Rounding.TINY);
      default -> 1;
    };
  }

  private double width(int node) {
    return Math.min(HUGE, box.upper[node] - box.lower[node]);
  }
}
