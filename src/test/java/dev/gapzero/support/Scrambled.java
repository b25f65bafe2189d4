package dev.gapzero.support;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.model.Model;
import dev.gapzero.model.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The same problem as another person might have written it. */
public final class Scrambled {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private Scrambled() {}

  /**
   * Variables and rows come in a random order, and each equation has a random sign. An equation
   * names no partner, or for an odd seed a random one.
   */
  public static Model of(Model original, long seed) {
    Problem box = original.formulation().problem().kktForm();
    Random random = new Random(seed);
    Model model = new Model();
    Graph graph = model.declarations().graph();
    Expr[] variables = new Expr[box.size()];
    List<Integer> partners = new ArrayList<>();
    for (int j : shuffled(box.size(), random)) {
      String name = box.structure().unknowns().get(j).name();
      variables[j] = model.variable(name, box.lower()[j], box.upper()[j]);
      model.start(variables[j], box.start()[j]);
      if (isEquation(box, j) && box.lower()[j] < box.upper()[j]) {
        partners.add(j);
      }
    }
    List<Expr> rows =
        Substitution.apply(
            box.structure().map(),
            graph,
            leaf ->
                leaf.op() == Op.VARIABLE
                    ? variables[leaf.index()]
                    : graph.constant(box.parameters()[leaf.index()]));
    for (int i : shuffled(box.size(), random)) {
      String name = "row " + i;
      Expr row = isEquation(box, i) && random.nextBoolean() ? rows.get(i).negate() : rows.get(i);
      if (!isEquation(box, i)) {
        model.complements(name, box.pairLower()[i], variables[i], box.pairUpper()[i], row);
      } else if (seed % 2 == 0 || partners.isEmpty()) {
        model.equation(name, row);
      } else {
        model.complements(name, -INFINITY, variables[partners.remove(0)], INFINITY, row);
      }
    }
    return model;
  }

  private static boolean isEquation(Problem box, int i) {
    return box.pairLower()[i] == -INFINITY && box.pairUpper()[i] == INFINITY;
  }

  private static List<Integer> shuffled(int size, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(order, random);
    return order;
  }
}
