package dev.gapzero.model;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Makes a square problem of one with more equations than variables, such as a Markov chain's
 * balances with their total, or all markets of an economy with a normalisation.
 *
 * <p>Which equation is redundant cannot be told before the solution is known, so none is dropped.
 * Each spare equation gets a <em>misfit</em> t, an unknown whose bounds are both zero, and the rows
 * become F(x) + Bt. A solution therefore meets every row as the user wrote it. B is generic, so the
 * Jacobian [J B] is regular wherever J has full column rank, and Newton's method converges as on
 * any square system. B's entries have the typical sizes of their rows, and stand only in the
 * overdetermined blocks of Dulmage and Mendelsohn's (1958) decomposition, as no other row can
 * depend on the rest.
 */
final class Redundancy {
  /** The most misfits in one row, which is plenty to keep B generic. */
  private static final int MOST_PER_ROW = 12;

  private final List<Unknown> unknowns;
  private final int firstMisfit;
  private final TopologicalOrder order;

  /** A forest over the nodes' positions and then the rows, with -1 for those not reached. */
  private final int[] parent;

  private Redundancy(List<Unknown> unknowns, int firstMisfit) {
    this.unknowns = unknowns;
    this.firstMisfit = firstMisfit;
    order = TopologicalOrder.of(unknowns.stream().map(Unknown::row).toList());
    parent = new int[order.size() + unknowns.size()];
    Arrays.fill(parent, -1);
  }

  /**
   * Adds Bt to the rows.
   *
   * @param unknowns of which the last are the misfits, each with its spare equation
   * @param parameters the declared values, which give B its sizes
   */
  static List<Unknown> withMisfits(
      Graph graph, List<Unknown> unknowns, int firstMisfit, double[] parameters) {
    Redundancy redundancy = new Redundancy(unknowns, firstMisfit);
    List<int[]> blocks = redundancy.overdeterminedBlocks();
    double[] sought = Vectors.filled(unknowns.size(), Double.NaN);
    TypicalSizes sizes =
        new TypicalSizes(
            blocks.stream()
                .flatMapToInt(IntStream::of)
                .mapToObj(i -> unknowns.get(i).row())
                .toList(),
            sought,
            unknowns.stream()
                .mapToDouble(u -> u.start().isConstant() ? u.start().value() : 0)
                .toArray(),
            parameters);
    List<Unknown> result = new ArrayList<>(unknowns);
    SplittableRandom random = new SplittableRandom(1);
    for (int[] block : blocks) {
      int[] misfits = IntStream.of(block).filter(i -> i >= firstMisfit).toArray();
      for (int i : block) {
        Expr row = unknowns.get(i).row();
        Sum sum = graph.sum().add(row);
        for (int k = 0; k < Math.min(misfits.length, MOST_PER_ROW); k++) {
          int misfit =
              misfits.length <= MOST_PER_ROW
                  ? misfits[k]
                  : k == 0 && i >= firstMisfit ? i : misfits[random.nextInt(misfits.length)];
          // A conservation law adds rows with positive weights, so a single column of B is
          // positive, and cannot be orthogonal to those weights.
          double sign = misfits.length == 1 || random.nextBoolean() ? 1 : -1;
          double weight = random.nextInt(1 << 19, 3 << 19) / (double) (1 << 20);
          sum.add(sign * weight * sizes.of(row), graph.variable(misfit));
        }
        result.set(i, unknowns.get(i).withRow(sum.build()));
      }
    }
    return result;
  }

  /** The connected sets of rows that alternating paths reach from the spare equations. */
  private List<int[]> overdeterminedBlocks() {
    int rows = order.size();
    int[] queue = new int[parent.length];
    int tail = 0;
    for (int i = firstMisfit; i < unknowns.size(); i++) {
      parent[rows + i] = rows + i;
      queue[tail++] = rows + i;
    }
    for (int head = 0; head < tail; head++) {
      int from = queue[head];
      for (int to : successors(from)) {
        if (parent[to] < 0) {
          parent[to] = to;
          queue[tail++] = to;
        }
        parent[root(to)] = root(from);
      }
    }
    Map<Integer, List<Integer>> blocks = new LinkedHashMap<>();
    for (int i = 0; i < unknowns.size(); i++) {
      if (parent[rows + i] >= 0) {
        blocks.computeIfAbsent(root(rows + i), key -> new ArrayList<>()).add(i);
      }
    }
    return blocks.values().stream()
        .map(block -> block.stream().mapToInt(i -> i).toArray())
        .toList();
  }

  /** A row leads to its formula, a formula to its operands, and a variable to its own row. */
  private int[] successors(int from) {
    if (from >= order.size()) {
      Expr row = unknowns.get(from - order.size()).row();
      return row.hasVariable() ? new int[] {order.position(row)} : new int[0];
    }
    Expr node = order.node(from);
    return node.op() == Op.VARIABLE
        ? new int[] {order.size() + node.index()}
        : IntStream.range(0, node.arity())
            .mapToObj(node::operand)
            .filter(Expr::hasVariable)
            .mapToInt(order::position)
            .toArray();
  }

  private int root(int member) {
    int at = member;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
