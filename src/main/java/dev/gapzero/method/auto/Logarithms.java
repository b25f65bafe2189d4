package dev.gapzero.method.auto;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Sum;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import dev.gapzero.solve.Run;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * A box problem in logarithms. Each variable that starts positive becomes x₀·exp(y), and each row P
 * - N, with P its positive terms and N its negative ones, becomes log P - log N, which has the same
 * sign. Products of powers are then linear, as mass action and CES demand nearly are, and a step
 * may change a value by many orders of magnitude without leaving the domain.
 */
final class Logarithms {
  /** A variable this far below its start, on the natural logarithm's scale, stands for zero. */
  private static final double FLOOR = -200;

  /** A row is split into at most so many terms, and what is left counts as one. */
  private static final int MOST_TERMS = 10_000;

  private record RowTerm(double coefficient, Expr formula) {}

  private Logarithms() {}

  /** A view of the run's problem from a start; empty if no variable is positive there. */
  static Optional<Run> view(Run run, double[] start) {
    Problem box = run.problem();
    int n = box.size();
    boolean[] isLogged = new boolean[n];
    boolean any = false;
    for (int j = 0; j < n; j++) {
      isLogged[j] = start[j] > 0 && box.lower()[j] < box.upper()[j];
      any |= isLogged[j];
    }
    if (!any) {
      return Optional.empty();
    }
    // A graph of its own leaves the model's as it was.
    Graph graph = new Graph();
    double[] parameters = box.parameters();
    List<Expr> rows =
        Substitution.apply(
            box.structure().map(),
            graph,
            leaf ->
                leaf.op() == Op.PARAMETER
                    ? graph.constant(parameters[leaf.index()])
                    : isLogged[leaf.index()]
                        ? graph.variable(leaf.index()).exp().times(start[leaf.index()])
                        : graph.variable(leaf.index()));
    double[] origin = new double[n];
    Arrays.setAll(origin, j -> isLogged[j] ? 0 : start[j]);
    List<Expr> ratios = logRatios(rows, origin);
    List<Unknown> unknowns = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      Unknown old = box.structure().unknowns().get(j);
      double[] ranges = {box.lower()[j], box.upper()[j], box.pairLower()[j], box.pairUpper()[j]};
      for (int k = 0; k < ranges.length && isLogged[j]; k++) {
        // A pair's bound below zero is never reached, so the row stays an equation on that side.
        boolean isReachable = k < 2 || ranges[k] >= 0;
        ranges[k] =
            isReachable
                ? Math.max(FLOOR, Math.log(Math.max(0, ranges[k]) / start[j]))
                : Double.NEGATIVE_INFINITY;
      }
      unknowns.add(
          new Unknown(
              old.name(),
              old.place(),
              old.rowName(),
              ratios.get(j),
              graph.constant(ranges[0]),
              graph.constant(ranges[1]),
              graph.constant(ranges[2]),
              graph.constant(ranges[3]),
              graph.constant(origin[j])));
    }
    Problem logged = new Problem(Structure.box(graph, unknowns), new double[0]);
    return Optional.of(
        run.on(
            logged,
            logged.start(),
            y -> {
              double[] x = new double[n];
              Arrays.setAll(
                  x, j -> !isLogged[j] ? y[j] : y[j] <= FLOOR ? 0 : start[j] * Math.exp(y[j]));
              return box.clamp(x);
            }));
  }

  /** A row stays as it is unless it has terms of both signs at the point, and none that is zero. */
  private static List<Expr> logRatios(List<Expr> rows, double[] point) {
    List<List<RowTerm>> terms = rows.stream().map(Logarithms::terms).toList();
    List<Expr> formulas = terms.stream().flatMap(List::stream).map(RowTerm::formula).toList();
    double[] values = Interpreter.evaluate(formulas, point, new double[0]);
    List<Expr> ratios = new ArrayList<>();
    int at = 0;
    for (int i = 0; i < rows.size(); i++) {
      Sum positive = rows.get(i).graph().sum();
      Sum negative = rows.get(i).graph().sum();
      boolean hasPositive = false;
      boolean hasNegative = false;
      boolean hasOther = false;
      for (RowTerm term : terms.get(i)) {
        double value = term.coefficient * values[at++];
        hasPositive |= value > 0;
        hasNegative |= value < 0;
        hasOther |= !(Math.abs(value) > 0);
        (value > 0 ? positive : negative).add(Math.signum(value) * term.coefficient, term.formula);
      }
      ratios.add(
          hasPositive && hasNegative && !hasOther
              ? positive.build().log().minus(negative.build().log())
              : rows.get(i));
    }
    return ratios;
  }

  /** The summands of a row, with nested sums opened. */
  private static List<RowTerm> terms(Expr row) {
    List<RowTerm> terms = new ArrayList<>();
    Deque<RowTerm> open = new ArrayDeque<>(List.of(new RowTerm(1, row)));
    for (int opened = 0; !open.isEmpty(); opened++) {
      RowTerm term = open.poll();
      Expr node = term.formula;
      if (node.op() == Op.SUM && opened < MOST_TERMS) {
        for (int k = 0; k < node.arity(); k++) {
          open.add(new RowTerm(term.coefficient * node.coefficient(k), node.operand(k)));
        }
        if (node.value() != 0) {
          terms.add(new RowTerm(term.coefficient * node.value(), node.graph().constant(1)));
        }
      } else {
        terms.add(term);
      }
    }
    return terms;
  }
}
