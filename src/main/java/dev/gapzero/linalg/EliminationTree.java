package dev.gapzero.linalg;

import java.util.Arrays;

/**
 * What eliminating a graph's nodes in some order would fill in. Nodes are numbered by their place
 * in that order, which is rearranged so that each subtree is a run that ends with its root.
 *
 * @param order the graph's node at each place
 * @param parent the first later place that each is linked to once it is reached, or -1
 * @param count how many later places each is then linked to
 */
record EliminationTree(int[] order, int[] parent, int[] count) {
  static EliminationTree of(Adjacency graph, int[] someOrder) {
    int n = someOrder.length;
    int[] someParent = parents(graph, someOrder);
    int[] renumbered = postorder(someParent);
    int[] order = new int[n];
    int[] parent = new int[n];
    for (int k = 0; k < n; k++) {
      order[renumbered[k]] = someOrder[k];
      parent[renumbered[k]] = someParent[k] < 0 ? -1 : renumbered[someParent[k]];
    }
    return new EliminationTree(order, parent, counts(graph, order, parent));
  }

  /** The multiply-adds of an LU factorisation in this order. */
  double multiplyAdds() {
    double sum = 0;
    for (int links : count) {
      sum += (double) links * links;
    }
    return sum;
  }

  static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int k = 0; k < inverse.length; k++) {
      inverse[permutation[k]] = k;
    }
    return inverse;
  }

  /** Each node's number in a postorder of a forest in which parents come after their children. */
  static int[] postorder(int[] parent) {
    int n = parent.length;
    int[] size = new int[n];
    for (int k = 0; k < n; k++) {
      size[k]++;
      if (parent[k] >= 0) {
        size[parent[k]] += size[k];
      }
    }
    int[] number = new int[n];
    int[] lastFree = new int[n + 1];
    lastFree[n] = n - 1;
    for (int k = n - 1; k >= 0; k--) {
      int above = parent[k] < 0 ? n : parent[k];
      number[k] = lastFree[above];
      lastFree[above] -= size[k];
      lastFree[k] = number[k] - 1;
    }
    return number;
  }

  /** Liu's (1986) algorithm, with path compression. */
  private static int[] parents(Adjacency graph, int[] order) {
    int[] place = inverse(order);
    int[] parent = new int[order.length];
    int[] ancestor = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      parent[k] = -1;
      ancestor[k] = k;
      for (int e = graph.start()[order[k]]; e < graph.start()[order[k] + 1]; e++) {
        for (int j = place[graph.neighbours()[e]]; j < k; ) {
          int above = ancestor[j];
          ancestor[j] = k;
          if (above == j) {
            parent[j] = k;
          }
          j = above == j ? k : above;
        }
      }
    }
    return parent;
  }

  /**
   * Gilbert, Ng and Peyton's (1994) counts. A row of the factor is a union of paths in the tree. So
   * each path adds one where it begins, and takes one off where it joins the previous path or ends;
   * the sums over subtrees are then the counts.
   */
  private static int[] counts(Adjacency graph, int[] order, int[] parent) {
    int n = order.length;
    int[] place = inverse(order);
    int[] count = new int[n];
    int[] previous = new int[n];
    int[] set = new int[n];
    Arrays.fill(previous, -1);
    Arrays.setAll(set, k -> k);
    for (int k = 0; k < n; k++) {
      for (int e = graph.start()[order[k]]; e < graph.start()[order[k] + 1]; e++) {
        int row = place[graph.neighbours()[e]];
        if (row > k) {
          count[k]++;
          count[previous[row] < 0 ? row : representative(set, previous[row])]--;
          previous[row] = k;
        }
      }
      if (parent[k] >= 0) {
        set[k] = parent[k];
        count[parent[k]] += count[k];
      }
    }
    return count;
  }

  /** The root of an item in a forest of disjoint sets, whose paths it halves. */
  static int representative(int[] set, int item) {
    int root = item;
    while (set[root] != root) {
      set[root] = set[set[root]];
      root = set[root];
    }
    return root;
  }
}
