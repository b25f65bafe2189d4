package dev.gapzero.linalg;

import java.util.Arrays;

/**
 * Gathers the nodes of an elimination tree into fronts. Runs of nodes with the same links come
 * first. A child then joins its parent, or its sibling, where one larger front is predicted to take
 * less time than two. Joining siblings turns the many small updates of a few full rows and columns
 * into products of matrices.
 */
final class Supernodes {
  private final EliminationTree tree;
  private final int[] supernodeAt;
  private final int[] pivots;
  private final int[] parent;

  /** The later places that each supernode updates. */
  private final int[][] boundary;

  /** Disjoint sets of supernodes, each named by its last. */
  private final int[] joined;

  private final int[] seen;
  private final int[] gathered;
  private int stamp;

  private Supernodes(EliminationTree tree) {
    this.tree = tree;
    int n = tree.order().length;
    supernodeAt = new int[n];
    int count = 0;
    for (int k = 0; k < n; k++) {
      boolean continues =
          k > 0 && tree.parent()[k - 1] == k && tree.count()[k - 1] == tree.count()[k] + 1;
      supernodeAt[k] = continues ? count - 1 : count++;
    }
    pivots = new int[count];
    parent = new int[count];
    for (int k = 0; k < n; k++) {
      pivots[supernodeAt[k]]++;
      parent[supernodeAt[k]] = tree.parent()[k] < 0 ? -1 : supernodeAt[tree.parent()[k]];
    }
    boundary = new int[count][];
    joined = new int[count];
    Arrays.setAll(joined, s -> s);
    seen = new int[n];
    gathered = new int[n];
  }

  static FrontTree fronts(Pattern pattern, Adjacency graph, EliminationTree tree) {
    Supernodes supernodes = new Supernodes(tree);
    supernodes.amalgamate(graph);
    return supernodes.toFronts(pattern);
  }

  private void amalgamate(Adjacency graph) {
    int count = parent.length;
    int[] place = EliminationTree.inverse(tree.order());
    Groups children = Groups.of(count, count + 1, s -> parent[s] < 0 ? count : parent[s]);
    for (int s = 0, first = 0; s < count; s++) {
      int end = first + pivots[s];
      int[] below = children.members(s);
      stamp++;
      int size = 0;
      for (int k = first; k < end; k++) {
        int node = tree.order()[k];
        for (int e = graph.start()[node]; e < graph.start()[node + 1]; e++) {
          size = gather(place[graph.neighbours()[e]], end, size);
        }
      }
      for (int child : below) {
        size = gatherAll(boundary[child], end, size);
      }
      boundary[s] = Arrays.copyOf(gathered, size);
      joinChildren(s, below);
      first = end;
    }
  }

  private int gather(int place, int least, int size) {
    if (place < least || seen[place] == stamp) {
      return size;
    }
    seen[place] = stamp;
    gathered[size] = place;
    return size + 1;
  }

  private int gatherAll(int[] places, int least, int sizeBefore) {
    int size = sizeBefore;
    for (int place : places) {
      size = gather(place, least, size);
    }
    return size;
  }

  /** Takes the children with the longest boundaries first, since they add the fewest zeros. */
  private void joinChildren(int s, int[] children) {
    long[] keys = new long[children.length];
    for (int k = 0; k < keys.length; k++) {
      keys[k] = (long) -boundary[children[k]].length << 32 | children[k];
    }
    Arrays.sort(keys);
    int sibling = -1;
    for (long key : keys) {
      int child = (int) key;
      if (saving(child, s, boundary[s].length) > 0) {
        join(child, s, boundary[s]);
        continue;
      }
      if (sibling >= 0) {
        stamp++;
        int size = gatherAll(boundary[child], 0, gatherAll(boundary[sibling], 0, 0));
        if (saving(child, sibling, size) > 0) {
          int later = Math.max(child, sibling);
          join(Math.min(child, sibling), later, Arrays.copyOf(gathered, size));
          child = later;
        }
      }
      sibling = child;
    }
  }

  private double saving(int one, int other, int jointBoundary) {
    return cost(one) + cost(other) - Front.cost(pivots[one] + pivots[other], jointBoundary);
  }

  private double cost(int s) {
    return Front.cost(pivots[s], boundary[s].length);
  }

  private void join(int earlier, int later, int[] jointBoundary) {
    joined[earlier] = later;
    pivots[later] += pivots[earlier];
    boundary[later] = jointBoundary;
    boundary[earlier] = jointBoundary;
  }

  private FrontTree toFronts(Pattern pattern) {
    int[] rank = new int[parent.length];
    int[] kept = new int[parent.length];
    int count = 0;
    for (int s = 0; s < parent.length; s++) {
      if (joined[s] == s) {
        kept[count] = s;
        rank[s] = count++;
      }
    }
    for (int s = parent.length - 1; s >= 0; s--) {
      rank[s] = rank[joined[s]];
    }
    int[] above = new int[count];
    Arrays.setAll(above, r -> parent[kept[r]] < 0 ? -1 : rank[parent[kept[r]]]);
    int[] front = EliminationTree.postorder(above);

    int[] order = tree.order();
    Groups places = Groups.of(order.length, count, k -> front[rank[supernodeAt[k]]]);
    int[] finalPlace = EliminationTree.inverse(places.items());
    int[] unknowns = new int[order.length];
    Arrays.setAll(unknowns, k -> order[places.items()[k]]);
    int[] frontParent = new int[count];
    int[][] frontBoundary = new int[count][];
    for (int r = 0; r < count; r++) {
      int[] lines = boundary[kept[r]];
      for (int k = 0; k < lines.length; k++) {
        lines[k] = finalPlace[lines[k]];
      }
      Arrays.sort(lines);
      for (int k = 0; k < lines.length; k++) {
        lines[k] = unknowns[lines[k]];
      }
      frontBoundary[front[r]] = lines;
      frontParent[front[r]] = above[r] < 0 ? count : front[above[r]];
    }
    return new FrontTree(
        pattern,
        new Groups(places.start(), unknowns),
        frontBoundary,
        frontParent,
        tree.multiplyAdds());
  }
}
