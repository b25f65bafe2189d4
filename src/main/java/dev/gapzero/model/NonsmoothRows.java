package dev.gapzero.model;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * F, the constraints and their gradients, with {@link Subgradients} at the kinks. Each player has
 * weights of its own, as each may need another subgradient of the same kink.
 */
record NonsmoothRows(
    List<Expr> map, List<Expr> bodies, Jacobian gradients, List<Subgradients.Weight> weights) {

  /** Null if no kink needs a subgradient. */
  static @Nullable NonsmoothRows of(Structure structure) {
    if (!mayHaveKinks(structure)) {
      return null;
    }
    Graph graph = structure.graph();
    int n = structure.size();
    Subgradients subgradients = new Subgradients(graph, n);
    List<Expr> map = new ArrayList<>(structure.map());
    for (Structure.Player player : structure.players()) {
      differentiate(player.name(), player.cost(), player.unknowns(), subgradients, map);
    }
    Statement.Equilibrium f = structure.equilibrium();
    if (f != null) {
      differentiate(
          f.name(), f.bifunction(), IntStream.range(n, 2 * n).toArray(), subgradients, map);
    }
    int trial = structure.kind() == ProblemClass.QUASI ? n : 0;
    KinkSearch search =
        new KinkSearch(bodies(structure, false), bodies(structure, true), index -> index >= trial);
    UnaryOperator<Expr> formOf = subgradients.linearize(search, "the constraints");
    if (subgradients.weights().isEmpty()) {
      return null;
    }
    List<Expr> bodies = structure.constraints().stream().map(c -> formOf.apply(c.body())).toList();
    Jacobian gradients = Jacobian.of(bodies, graph.variables(trial, trial + n));

    List<Expr> all = new ArrayList<>(map);
    all.addAll(bodies);
    all.addAll(gradients.entries());
    subgradients.weights().forEach(weight -> all.addAll(List.of(weight.row(), weight.estimate())));
    Iterator<Expr> finished = subgradients.finish(all, n + bodies.size()).iterator();
    return new NonsmoothRows(
        next(finished, n),
        next(finished, bodies.size()),
        new Jacobian(
            gradients.rowStart(), gradients.columns(), next(finished, gradients.columns().length)),
        subgradients.weights().stream()
            .map(
                w ->
                    new Subgradients.Weight(
                        w.name(), finished.next(), w.lower(), w.upper(), finished.next()))
            .toList());
  }

  /** One pass over all formulas, which spares smooth games a pass for each player. */
  private static boolean mayHaveKinks(Structure structure) {
    List<Expr> formulas = new ArrayList<>();
    structure.players().forEach(player -> formulas.add(player.cost()));
    structure.constraints().forEach(constraint -> formulas.add(constraint.body()));
    Expr bifunction = structure.bifunction();
    if (bifunction != null) {
      formulas.add(bifunction);
    }
    TopologicalOrder order = TopologicalOrder.of(formulas);
    return IntStream.range(0, order.size())
        .mapToObj(order::node)
        .anyMatch(node -> node.hasVariable() && Kink.of(node, inner -> false) != null);
  }

  /** Replaces the components of F that come from one formula, if it has kinks. */
  private static void differentiate(
      String name, Expr cost, int[] variables, Subgradients subgradients, List<Expr> map) {
    BitSet isFree = new BitSet();
    IntStream.of(variables).forEach(isFree::set);
    KinkSearch search = new KinkSearch(List.of(cost), List.of(), isFree::get);
    if (search.foundAny()) {
      List<Expr> gradient =
          Jacobian.gradient(
              subgradients.linearize(search, name).apply(cost),
              IntStream.of(variables).mapToObj(cost.graph()::variable).toList());
      for (int k = 0; k < variables.length; k++) {
        map.set(variables[k] % map.size(), gradient.get(k));
      }
    }
  }

  private static List<Expr> bodies(Structure structure, boolean ofEqualities) {
    return structure.constraints().stream()
        .filter(constraint -> constraint.isEquality() == ofEqualities)
        .map(Constraint::body)
        .toList();
  }

  private static List<Expr> next(Iterator<Expr> formulas, int count) {
    return Stream.generate(formulas::next).limit(count).toList();
  }
}
