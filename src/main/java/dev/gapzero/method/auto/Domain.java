package dev.gapzero.method.auto;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.newton.NewtonSearch;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.model.TypicalSizes;
import dev.gapzero.model.Unknown;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Moves a start at which F is undefined to the nearest point at which the arguments of its
 * logarithms, roots and powers are positive. Random points would not do: among n variables that
 * must be in order, one point in n! is.
 */
final class Domain {
  /** How far inside to go, as a share of each argument's typical size, in the order tried. */
  private static final double[] MARGINS = {1e-1, 1e-4};

  /** An argument may itself be undefined, and is then handled in a later pass. */
  private static final int PASSES = 3;

  private static final int PATIENCE = 5;

  private Domain() {}

  /**
   * A point at which F and the objectives are defined, if the start is not and one is found.
   *
   * @param run on the KKT form of the original problem
   */
  static Optional<double[]> enter(Run run, Problem original) {
    Problem box = run.problem();
    if (isDefined(box, original, run.start())) {
      return Optional.empty();
    }
    List<Expr> formulas = new ArrayList<>(box.structure().map());
    formulas.addAll(original.structure().mustBeDefined().formulas());
    // A graph of its own leaves the model's as it was.
    List<Expr> all =
        new ArrayList<>(Substitution.withParameters(formulas, new Graph(), box.parameters()));
    List<Expr> arguments = arguments(all);
    if (arguments.isEmpty()) {
      return Optional.empty();
    }
    double[] sought = Vectors.filled(box.size(), Double.NaN);
    double[] guesses = new double[box.size()];

    Arrays.setAll(guesses, j -> TypicalSizes.guess(box, j));

    all.addAll(arguments);
    TypicalSizes sizes = new TypicalSizes(all, sought, guesses, new double[0]);
    for (double margin : MARGINS) {
      double[] x = run.start();
      for (int pass = 0; pass < PASSES && run.mayContinue(); pass++) {
        double[] values = Interpreter.evaluate(arguments, x, new double[0]);
        List<Expr> slacks =
            IntStream.range(0, values.length)
                .filter(k -> Double.isFinite(values[k]))
                .mapToObj(arguments::get)
                .map(argument -> argument.dividedBy(sizes.of(argument)).minus(margin))
                .toList();
        x = slacks.isEmpty() ? x : project(run, x, slacks, sizes);
        if (isDefined(box, original, x)) {
          return Optional.of(x);
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isDefined(Problem box, Problem original, double[] x) {
    double[] rows = box.mapInterpreter().evaluate(x);
    double[] objectives = original.structure().mustBeDefined().values(x, box.parameters());
    return Vectors.isFinite(rows) && Vectors.isFinite(objectives);
  }

  /** The formulas that must be positive. */
  private static List<Expr> arguments(List<Expr> formulas) {
    TopologicalOrder order = TopologicalOrder.of(formulas);
    return IntStream.range(0, order.size())
        .mapToObj(order::node)
        .flatMap(node -> argument(node).stream())
        .filter(argument -> argument.hasVariable() && !argument.hasCall())
        .distinct()
        .toList();
  }

  private static Optional<Expr> argument(Expr node) {
    if (node.op() == Op.POW) {
      boolean isWhole = node.operand(1).isConstant() && node.operand(1).value() % 1 == 0;
      return isWhole ? Optional.empty() : Optional.of(node.operand(0));
    }
    return node.arity() == 1 ? node.op().domainSlack(node.operand(0)) : Optional.empty();
  }

  /** Solves the first-order conditions of the nearest point at which no slack is negative. */
  private static double[] project(Run run, double[] from, List<Expr> slacks, TypicalSizes sizes) {
    Problem box = run.problem();
    Graph graph = slacks.get(0).graph();
    int n = from.length;
    Expr zero = graph.constant(0);
    Sum weighted = graph.sum();
    for (int k = 0; k < slacks.size(); k++) {
      weighted.add(graph.variable(n + k).times(slacks.get(k)));
    }
    List<Expr> gradient = Jacobian.gradient(weighted.build(), graph.variables(0, n));
    List<Unknown> unknowns = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      double size = sizes.ofVariable(j);
      Expr row = graph.variable(j).minus(from[j]).dividedBy(size * size).minus(gradient.get(j));
      Expr lower = graph.constant(box.lower()[j]);
      unknowns.add(Unknown.paired("", "", row, lower, graph.constant(box.upper()[j]), zero));
    }
    Expr infinity = graph.constant(Double.POSITIVE_INFINITY);
    slacks.forEach(slack -> unknowns.add(Unknown.paired("", "", slack, zero, infinity, zero)));
    Problem nearest = new Problem(Structure.box(graph, unknowns), new double[0]);
    Run view = run.on(nearest, Arrays.copyOf(from, nearest.size()), x -> Arrays.copyOf(x, n));
    NewtonSearch newton = NewtonSearch.pivoting(view);
    newton.solveFrom(view.start(), PATIENCE);
    return Arrays.copyOf(newton.best(), n);
  }
}
