package dev.gapzero.model.soundness;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.linalg.QuadraticProgram;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tries to show that a formula is convex in some of its variables, within the bounds: by the rules
 * of composition, or by an enclosure of its Hessian. Failure shows nothing. Immutable.
 */
final class Convexity {
  /** Beyond so many variables, a Hessian must be diagonally dominant. */
  private static final int MOST_DENSE = 300;

  /** The most second derivatives that are formed, as a nonlinear sum makes them all non-zero. */
  private static final long MOST_ENTRIES = 200_000;

  /** The diagonal is raised by these, so that a singular matrix passes in spite of rounding. */
  private static final double RELATIVE_SHIFT = 1e-11;

  private static final double LEAST_SHIFT = 1e-300;

  /** A larger diagonal entry is lowered to this, so that the factorisation cannot overflow. */
  private static final double LARGEST_DIAGONAL = 1e100;

  private static final double[] NO_PARAMETERS = {};

  private final LocalGraph local;
  private final TopologicalOrder order;
  private final IntervalTape nodes;
  private final boolean always;
  private volatile @Nullable Hessian hessian;

  /** The tape gives the entries. */
  private record Hessian(Jacobian pattern, IntervalTape tape) {}

  Convexity(Structure structure, Expr formula, IntPredicate isFree) {
    local = LocalGraph.of(structure, List.of(formula), isFree);
    order = TopologicalOrder.of(local.formulas());
    int count = local.leaves().size();
    nodes =
        new IntervalTape(IntStream.range(0, order.size()).mapToObj(order::node).toList(), count);
    double[] lower = new double[count];
    double[] upper = new double[count];
    Arrays.setAll(lower, k -> local.range(k, structure).lower());
    Arrays.setAll(upper, k -> local.range(k, structure).upper());
    always = holdsOn(lower, upper);
  }

  int nodes() {
    return order.size();
  }

  /** Whether it is known to be convex whatever the parameters and the other variables are. */
  boolean holdsAlways() {
    return always;
  }

  /** Whether it is known to be convex with the other variables at x. */
  boolean holdsAt(Problem problem, double[] x) {
    return always
        || holdsOn(
            local.gather(problem.lower(), x, problem.parameters()),
            local.gather(problem.upper(), x, problem.parameters()));
  }

  /** Whether it is known to curve upwards at x itself. */
  boolean holdsJustAt(Problem problem, double[] x) {
    double[] point = local.gather(x, problem.parameters());
    return holdsOn(point, point);
  }

  /** Whether first-order conditions at x are known to give its least value on a convex set. */
  boolean isPseudoconvexAt(Problem problem, double[] x) {
    double[] point = local.gather(x, problem.parameters());
    IntervalEvaluator values = ranges(point, point);
    IntervalEvaluator ranges =
        ranges(
            local.gather(problem.lower(), x, problem.parameters()),
            local.gather(problem.upper(), x, problem.parameters()));
    CurvatureClass[] shapes = shapes(ranges);
    return new Pseudoconvexity(
            e -> shapes[order.position(e)],
            e -> ranges.range(order.position(e)),
            e -> values.range(order.position(e)))
        .holds(local.formulas().get(0));
  }

  private IntervalEvaluator ranges(double[] lower, double[] upper) {
    IntervalEvaluator ranges = new IntervalEvaluator(nodes, NO_PARAMETERS);
    ranges.evaluate(lower, upper);
    return ranges;
  }

  private CurvatureClass[] shapes(IntervalEvaluator ranges) {
    CurvatureClass[] shapes = new CurvatureClass[order.size()];
    for (int position = 0; position < shapes.length; position++) {
      Expr node = order.node(position);
      shapes[position] =
          node.op() == Op.VARIABLE && node.index() < local.free()
              ? CurvatureClass.AFFINE
              : CurvatureClass.of(
                  node, e -> shapes[order.position(e)], e -> ranges.range(order.position(e)));
    }
    return shapes;
  }

  private boolean holdsOn(double[] lower, double[] upper) {
    IntervalEvaluator ranges = ranges(lower, upper);
    CurvatureClass[] shapes = shapes(ranges);
    boolean smooth = true;
    for (int position = 0; position < shapes.length; position++) {
      smooth &=
          shapes[position] == CurvatureClass.CONSTANT || !hasKink(order.node(position), ranges);
    }
    int root = shapes.length - 1;
    return shapes[root].isConvex()
        || (smooth && ranges.isContinuous(root) && hasSemidefiniteHessian(lower, upper));
  }

  private boolean hasKink(Expr node, IntervalEvaluator ranges) {
    return switch (node.op()) {
      case ABS, MIN, MAX, SELECT, OR_ELSE -> true;
      case SQRT, POW -> {
        Expr exponent = node.operand(node.arity() - 1);
        boolean whole = exponent.isConstant() && exponent.value() == Math.rint(exponent.value());
        yield !whole && ranges.range(order.position(node.operand(0))).contains(0);
      }
      default -> false;
    };
  }

  /**
   * Tries the units that give a unit diagonal, which do not depend on the model's. The model's own
   * units come second, as a graph's Laplacian is diagonally dominant in those alone.
   */
  private boolean hasSemidefiniteHessian(double[] lower, double[] upper) {
    Hessian second = hessian();
    if (second == null) {
      return false;
    }
    IntervalEvaluator entries = new IntervalEvaluator(second.tape, NO_PARAMETERS);
    entries.evaluate(lower, upper);
    Jacobian pattern = second.pattern;
    double[] own = Vectors.filled(local.free(), 1);
    double[] balanced = own.clone();
    for (int i = 0; i < own.length; i++) {
      int k =
          Arrays.binarySearch(
              pattern.columns(), pattern.rowStart()[i], pattern.rowStart()[i + 1], i);
      if (k >= 0 && entries.lower(k) > 0 && Double.isFinite(entries.lower(k))) {
        balanced[i] = 1 / Math.sqrt(entries.lower(k));
      }
    }
    return isSemidefinite(pattern, entries, balanced) || isSemidefinite(pattern, entries, own);
  }

  /** Bounds the Hessian below by its enclosure's centre, less the radii on the diagonal. */
  private static boolean isSemidefinite(
      Jacobian pattern, IntervalEvaluator entries, double[] units) {
    int n = units.length;
    double[] dense = new double[n <= MOST_DENSE ? n * n : 0];
    double[] diagonal = new double[n];
    double[] others = new double[n];
    for (int i = 0; i < n; i++) {
      for (int k = pattern.rowStart()[i]; k < pattern.rowStart()[i + 1]; k++) {
        int j = pattern.columns()[k];
        Interval entry = entries.range(k).times(units[i] * units[j]);
        if (j == i) {
          diagonal[i] += Math.min(entry.lower(), LARGEST_DIAGONAL);
        } else if (j < i) {
          for (int end : new int[] {i, j}) {
            diagonal[end] -= entry.width() / 2;
            others[end] += Math.abs(entry.middle());
          }
          if (dense.length > 0) {
            dense[i * n + j] = entry.middle();
            dense[j * n + i] = entry.middle();
          }
        }
      }
    }
    boolean dominant = true;
    for (int i = 0; i < n; i++) {
      if (!(diagonal[i] >= 0)) {
        return false;
      }
      double shifted = diagonal[i] * (1 + RELATIVE_SHIFT) + LEAST_SHIFT;
      dominant &= shifted >= others[i];
      if (dense.length > 0) {
        dense[i * n + i] = shifted;
      }
    }
    return dominant || (dense.length > 0 && QuadraticProgram.isPositiveDefinite(n, dense));
  }

  private @Nullable Hessian hessian() {
    Hessian known = hessian;
    if (known == null && entriesAtMost() <= MOST_ENTRIES) {
      List<Expr> free = local.graph().variables(0, local.free());
      Jacobian pattern = Jacobian.of(Jacobian.gradient(local.formulas().get(0), free), free);
      List<Expr> entries = new ArrayList<>(pattern.entries());
      entries.add(local.graph().constant(0)); // A tape needs a formula, and there may be none.
      known = new Hessian(pattern, new IntervalTape(entries, local.leaves().size()));
      hessian = known;
    }
    return known;
  }

  /** A bound on the Hessian's entries, from how many free variables each product couples. */
  private double entriesAtMost() {
    double[] widths = new double[order.size()];
    double entries = 0;
    for (int position = 0; position < widths.length; position++) {
      Expr node = order.node(position);
      double width = node.op() == Op.VARIABLE && node.index() < local.free() ? 1 : 0;
      double product = 2;
      for (int k = 0; k < node.arity(); k++) {
        width += widths[order.position(node.operand(k))];
        product *= widths[order.position(node.operand(k))];
      }
      widths[position] = Math.min(width, local.free());
      entries += node.op() == Op.SUM ? 0 : node.op() == Op.MUL ? product : width * width;
    }
    return Math.min(entries, (double) local.free() * local.free());
  }
}
