package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Random formulas in two variables, and boxes whose ends favour the awkward places. */
public final class IntervalSamples {
  static final List<Op> FUNCTIONS =
      Arrays.stream(Op.values()).filter(op -> op.arity() > 0 && op != Op.RESULT).toList();

  private static final double[] AWKWARD = {
    0, 0, 1, 1, 2, 3, 0.5, 0.1, Math.PI, Math.PI / 2, 1e-9, 1e9, 1e-200, 1e200, Double.MIN_VALUE
  };
  private static final double[] EXPONENTS = {3, 4, 11, -2, -3, 1.5, 0.3, -0.7};

  /** A box, and a point in it that is often at a corner. */
  record Box(double[] lower, double[] upper, double[] point) {
    @Override
    public String toString() {
      return Arrays.deepToString(new double[][] {lower, upper, point});
    }
  }

  final Graph graph = new Graph();
  final SplittableRandom random;

  public IntervalSamples(long seed) {
    random = new SplittableRandom(seed);
  }

  /** The operation on the variables themselves. */
  Expr single(Op op) {
    return apply(op, graph.variable(0), graph.variable(1), graph.variable(0).negate());
  }

  public Expr formula(int depth) {
    if (depth == 0) {
      return graph.variable(random.nextInt(2));
    }
    Expr a = formula(depth - 1);
    Expr b = formula(random.nextInt(depth));
    return switch (random.nextInt(6)) {
      case 0 -> graph.sum().add(number(), a).add(number(), b).add(number()).build();
      case 1 -> a.times(b);
      case 2 -> a.pow(EXPONENTS[random.nextInt(EXPONENTS.length)]);
      default -> apply(FUNCTIONS.get(random.nextInt(FUNCTIONS.size())), a, b, formula(depth - 1));
    };
  }

  private Expr apply(Op op, Expr a, Expr b, Expr c) {
    return switch (op.arity()) {
      case 1 -> graph.unary(op, a);
      case 2 -> graph.binary(op, a, b);
      default -> graph.select(a.lessThan(b), b, c);
    };
  }

  Box box() {
    Box box = new Box(new double[2], new double[2], new double[] {number(), number()});
    for (int j = 0; j < 2; j++) {
      box.lower[j] = end(box.point[j], -1);
      box.upper[j] = end(box.point[j], 1);
    }
    return box;
  }

  private double end(double x, int side) {
    return switch (random.nextInt(10)) {
      case 0 -> side * Double.POSITIVE_INFINITY;
      case 1, 2 -> side > 0 ? Math.max(x, number()) : Math.min(x, number());
      case 3, 4, 5 -> x + side * Math.pow(10, random.nextDouble(-6, 0.5));
      default -> x;
    };
  }

  private double number() {
    double size =
        random.nextInt(3) == 0
            ? AWKWARD[random.nextInt(AWKWARD.length)]
            : random.nextDouble(random.nextBoolean() ? 1 : 7);
    return random.nextInt(3) == 0 ? 0 - size : size;
  }
}
