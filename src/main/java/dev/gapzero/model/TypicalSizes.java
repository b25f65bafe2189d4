package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The orders of magnitude that formulas imply for their variables and for themselves, by
 * dimensional analysis: the terms of a sum are alike in size, a product's size is that of its
 * factors multiplied, and the argument of a transcendental function is about one. These are linear
 * equations in the logarithms of the sizes, which are solved by least squares as in Curtis and
 * Reid's (1972) scaling of a matrix.
 *
 * <p>A change of units changes the sizes by the same factors. No point is needed, so a variable at
 * zero has a size too. Sizes are powers of two, and scaling by them is exact.
 */
@Internal
public final class TypicalSizes {
  /** The product of two sizes must be a double. */
  private static final int LARGEST_EXPONENT = 400;

  private record Kept(double[] numbers, TypicalSizes sizes) {}

  private record Cache(AtomicReference<@Nullable Kept> last) {}

  private final TopologicalOrder order;

  /** The values of the nodes that depend on no sought variable, and NaN for the others. */
  private final double[] known;

  private final double[] logarithms;
  private final SparseLeastSquares equations = new SparseLeastSquares();
  private final double[] variables;

  /**
   * @param given for each variable its value if that is fixed, or NaN if its size is sought
   * @param guesses for each variable a size, or zero, which stands where the formulas leave it open
   */
  public TypicalSizes(List<Expr> formulas, double[] given, double[] guesses, double[] parameters) {
    order = TopologicalOrder.of(formulas);
    known = knownValues(given, parameters);
    logarithms = new double[order.size()];
    variables = new double[given.length];
    Arrays.setAll(variables, k -> powerOfTwo(logarithm(guesses[k])));
    for (int position = 0; position < logarithms.length; position++) {
      Expr node = order.node(position);
      if (!isSought(position)) {
        logarithms[position] = logarithm(known[position]);
      } else if (node.op() == Op.VARIABLE) {
        logarithms[position] = logarithm(guesses[node.index()]);
      } else {
        relate(position, node);
      }
    }
    equations.improve(logarithms);
    for (int position = 0; position < logarithms.length; position++) {
      if (order.node(position).op() == Op.VARIABLE) {
        variables[order.node(position).index()] = powerOfTwo(logarithms[position]);
      }
    }
  }

  /**
   * For a problem's unknowns, its map and its constraints' bodies, with the start and the bounds as
   * guesses. The answer is kept for the next problem with the same numbers.
   */
  public static TypicalSizes of(Problem problem) {
    double[] given = Vectors.filled(problem.size(), Double.NaN);
    double[] guesses = new double[problem.size()];
    Arrays.setAll(guesses, i -> guess(problem, i));
    double[] numbers = Vectors.join(guesses, problem.parameters());
    AtomicReference<@Nullable Kept> cache =
        problem.structure().derived(Cache.class, s -> new Cache(new AtomicReference<>())).last;
    Kept kept = cache.get();
    if (kept == null || !Arrays.equals(kept.numbers, numbers)) {
      List<Expr> formulas = new ArrayList<>(problem.structure().map());
      formulas.addAll(ConstraintRows.of(problem.structure()).bodies());
      kept = new Kept(numbers, new TypicalSizes(formulas, given, guesses, problem.parameters()));
      cache.set(kept);
    }
    return kept.sizes;
  }

  /** What an unknown's start or bounds say of its size, or zero if nothing. */
  public static double guess(Problem problem, int unknown) {
    double width = problem.upper()[unknown] - problem.lower()[unknown];
    double start = Math.abs(problem.start()[unknown]);
    return start > 0 || width == Double.POSITIVE_INFINITY ? start : width;
  }

  public double ofVariable(int index) {
    return variables[index];
  }

  /** The size of the terms of one of the formulas, or of a part of one. */
  public double of(Expr formula) {
    return powerOfTwo(logarithms[order.position(formula)]);
  }

  /** Sought variables are NaN, which every operation passes on. Java code is never called. */
  private double[] knownValues(double[] given, double[] parameters) {
    List<Expr> nodes = new ArrayList<>(order.size());
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      nodes.add(node.hasCall() ? node.graph().constant(Double.NaN) : node);
    }
    return Interpreter.evaluate(nodes, given, parameters);
  }

  private void relate(int at, Expr node) {
    if (node.arity() == 0) {
      return;
    }
    int a = order.position(node.operand(0));
    int b = order.position(node.operand(node.arity() - 1));
    switch (node.op()) {
      case SUM -> {
        for (int k = 0; k < node.arity(); k++) {
          define(at, node.coefficient(k), order.position(node.operand(k)), 1, a, 0);
        }
        define(at, node.value(), a, 0, b, 0);
      }
      case MUL -> define(at, 1, a, 1, b, 1);
      case DIV -> define(at, 1, a, 1, b, -1);
      case SQUARE -> define(at, 1, a, 2, b, 0);
      case SQRT -> define(at, 1, a, 0.5, b, 0);
      case POW -> {
        if (isSought(b)) {
          define(b, isSought(a) ? 1 : 1 / Math.log(known[a]), a, 0, b, 0);
          define(at, 1, a, 0, b, 0);
        } else {
          define(at, 1, a, known[b], b, 0);
        }
      }
      case ABS, MIN, MAX, MOD, OR_ELSE, SELECT -> {
        for (int k = node.op() == Op.SELECT ? 1 : 0; k < node.arity(); k++) {
          define(at, 1, order.position(node.operand(k)), 1, a, 0);
        }
      }
      case LESS, LESS_EQUAL, EQUAL, ATAN2 -> {
        define(isSought(a) ? a : b, 1, isSought(a) ? b : a, 1, a, 0);
        define(at, 1, a, 0, b, 0);
      }
      case LOG, LOG10 -> define(at, 1, a, 0, b, 0); // Units only add a constant to a logarithm.
      case CALL, RESULT -> {}
      default -> {
        define(a, 1, a, 0, b, 0);
        define(at, 1, a, 0, b, 0);
      }
    }
  }

  /**
   * Asks that node {@code at} have the size factor · aᵖ · bᵠ, and takes that as its first estimate.
   * Zero and infinity say nothing of size.
   */
  private void define(int at, double factor, int a, double p, int b, double q) {
    if (!isSought(at)
        || !hasSize(factor)
        || !Double.isFinite(p)
        || lacksSize(a, p)
        || lacksSize(b, q)) {
      return;
    }
    double estimate = logarithm(factor) + p * logarithms[a] + q * logarithms[b];
    double soughtP = isSought(a) ? p : 0;
    double soughtQ = isSought(b) ? q : 0;
    equations.add(
        at, a, -soughtP, b, -soughtQ, estimate - soughtP * logarithms[a] - soughtQ * logarithms[b]);
    logarithms[at] = estimate;
  }

  private boolean isSought(int position) {
    return Double.isNaN(known[position]);
  }

  private boolean lacksSize(int position, double power) {
    return power != 0 && !isSought(position) && !hasSize(known[position]);
  }

  private static boolean hasSize(double value) {
    return value != 0 && Double.isFinite(value);
  }

  private static double logarithm(double value) {
    return hasSize(value) ? Math.log(Math.abs(value)) / Math.log(2) : 0;
  }

  private static double powerOfTwo(double logarithm) {
    return Math.scalb(
        1.0, (int) Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.rint(logarithm))));
  }
}
