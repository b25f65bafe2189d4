package dev.gapzero.linalg;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The symbolic part of a sparse factorisation: which unknowns are eliminated together in a front,
 * and in what order. Each subtree is a run of fronts that ends with its root.
 */
final class FrontTree {
  /**
   * Nested dissection is tried where minimum degree leaves more multiply-adds than this for each
   * node and link of the graph. It then repays its time within about ten factorisations.
   */
  private static final double WORTH_DISSECTING = 2500;

  /** A factorisation that is predicted to take less {@link Work} stays on one thread. */
  private static final double WORTH_SHARING = 2e6;

  /** The subtrees that threads take have at most this share of the work. */
  private static final double LARGEST_SUBTREE = 1.0 / 12;

  /** A small front can take this many more lines at little cost. */
  private static final int SPARE_LINES = 64;

  /** The unknowns that each front eliminates. */
  final Groups unknowns;

  /** The later unknowns that each front may update, in the order of their elimination. */
  final int[][] boundary;

  final Groups children;

  /** The matrix entries that each front is the first to need. */
  final Groups entries;

  /** The multiply-adds of an LU factorisation without delayed pivots or stored zeros. */
  final double multiplyAdds;

  /** The predicted work of each subtree, and in the last place of all. */
  final double[] subtreeCost;

  /** Each front's share of its parent's lines, by the number of unknowns below it. */
  final double[] shareOfParent;

  /** The first front of each subtree. */
  final int[] firstBelow;

  /** The roots of subtrees that can be factored side by side, the costliest first. */
  final int[] subtrees;

  /** The fronts that are in none of those subtrees. */
  final int[] top;

  /** A root's parent is the number of fronts. */
  FrontTree(Pattern pattern, Groups unknowns, int[][] boundary, int[] parent, double multiplyAdds) {
    this.unknowns = unknowns;
    this.boundary = boundary;
    this.multiplyAdds = multiplyAdds;
    int count = parent.length;
    children = Groups.of(count, count + 1, f -> parent[f]);
    int[] frontOf = new int[pattern.size()];
    subtreeCost = new double[count + 1];
    firstBelow = new int[count];
    for (int f = 0; f < count; f++) {
      for (int k = unknowns.start()[f]; k < unknowns.start()[f + 1]; k++) {
        frontOf[unknowns.items()[k]] = f;
      }
      subtreeCost[f] += Front.cost(unknowns.size(f), boundary[f].length);
      subtreeCost[parent[f]] += subtreeCost[f];
      firstBelow[f] = children.size(f) == 0 ? f : firstBelow[children.items()[children.start()[f]]];
    }
    shareOfParent = new double[count];
    for (int f = 0; f < count; f++) {
      int above = parent[f];
      if (above < count) {
        double lines = unknowns.size(above) + boundary[above].length + SPARE_LINES;
        double mine = unknowns.start()[f + 1] - unknowns.start()[firstBelow[f]];
        double all = unknowns.start()[above] - unknowns.start()[firstBelow[above]];
        shareOfParent[f] = lines * mine / all;
      }
    }
    entries =
        Groups.of(
            pattern.entries(),
            count,
            k -> Math.min(frontOf[pattern.rowOf[k]], frontOf[pattern.columns[k]]));
    if (cost() < WORTH_SHARING) {
      subtrees = new int[0];
      top = new int[count];
      Arrays.setAll(top, f -> f);
    } else {
      double most = LARGEST_SUBTREE * cost();
      subtrees =
          IntStream.range(0, count)
              .filter(f -> subtreeCost[f] <= most && subtreeCost[parent[f]] > most)
              .boxed()
              .sorted(Comparator.comparingDouble(f -> -subtreeCost[f]))
              .mapToInt(f -> f)
              .toArray();
      top = IntStream.range(0, count).filter(f -> subtreeCost[f] > most).toArray();
    }
  }

  /**
   * Orders the graph of A + Aᵀ by minimum degree, or by nested dissection if that predicts less
   * arithmetic. Null if the time ran out.
   */
  static @Nullable FrontTree analyse(Pattern pattern, Work work) {
    int n = pattern.size();
    if (n > 0 && pattern.isMostlyFull()) {
      double multiplyAdds = (double) n * n * n / 3;
      return new FrontTree(
          pattern, Groups.of(n, 1, i -> 0), new int[1][0], new int[] {1}, multiplyAdds);
    }
    Adjacency graph = Adjacency.of(pattern);
    // Nearly full rows and columns go last. They would slow both orderings and guide neither.
    double full = 10 * Math.max(Math.sqrt(n), (double) graph.links() / n);
    Groups kinds = Groups.of(n, 2, i -> graph.degree(i) > full ? 1 : 0);
    Adjacency sparse = kinds.size(1) == 0 ? graph : graph.induced(kinds.members(0));
    int[] order = MinimumDegree.order(sparse, new int[sparse.size()], work);
    if (order == null) {
      return null;
    }
    EliminationTree best = treeOf(graph, order, kinds.items());
    boolean mostlyFull = 4.0 * sparse.links() >= (double) sparse.size() * sparse.size();
    if (!mostlyFull && best.multiplyAdds() > WORTH_DISSECTING * (n + graph.links())) {
      order = NestedDissection.order(sparse, work);
      if (order == null) {
        return null;
      }
      EliminationTree dissected = treeOf(graph, order, kinds.items());
      best = dissected.multiplyAdds() < best.multiplyAdds() ? dissected : best;
    }
    return work.isOutOfTime() ? null : Supernodes.fronts(pattern, graph, best);
  }

  /** The tree for a list of nodes whose leading ones are rearranged. */
  private static EliminationTree treeOf(Adjacency graph, int[] leadingOrder, int[] nodes) {
    int[] order = nodes.clone();
    for (int k = 0; k < leadingOrder.length; k++) {
      order[k] = nodes[leadingOrder[k]];
    }
    return EliminationTree.of(graph, order);
  }

  int size() {
    return boundary.length;
  }

  /** The predicted {@link Work} of a factorisation. */
  double cost() {
    return subtreeCost[size()];
  }
}
