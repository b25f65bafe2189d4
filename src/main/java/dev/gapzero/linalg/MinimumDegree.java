package dev.gapzero.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Orders a graph by approximate minimum degree (Amestoy, Davis and Duff, 1996).
 *
 * <p>An eliminated node becomes an element, which stands for the clique of its neighbours. Nodes
 * with the same neighbours merge, and their weight counts how many they are. Nodes may be given
 * stages, as nested dissection does, and each stage is then eliminated before the next.
 */
final class MinimumDegree {
  private static final int NONE = -1;
  private static final int[] EMPTY = {};

  private static final int PIVOTS_BETWEEN_POLLS = 1024;

  private final int n;
  private final int[] stage;

  /** A node's neighbouring nodes, or an element's members. */
  private final int[][] nodes;

  private final int[] nodeCount;
  private final int[][] elements;
  private final int[] elementCount;

  /** Zero once a node is merged or eliminated. */
  private final int[] weight;

  /** A node's approximate degree, or the weight of an element's members. */
  private final int[] degree;

  private final int[] mergedInto;
  private final int[] absorbedBy;
  private final int[] outside;
  private final int[] seen;
  private final int[] head;
  private final int[] next;
  private final int[] previous;
  private final int[] clique;
  private int stamp;
  private int least;
  private int remaining;
  private int currentStage = -1;
  private int queued;

  private MinimumDegree(Adjacency graph, int[] stage) {
    n = graph.size();
    this.stage = stage;
    remaining = n;
    nodes = new int[n][];
    elements = new int[n][];
    nodeCount = new int[n];
    elementCount = new int[n];
    weight = new int[n];
    degree = new int[n];
    outside = new int[n];
    seen = new int[n];
    next = new int[n];
    previous = new int[n];
    clique = new int[n];
    mergedInto = none(n);
    absorbedBy = none(n);
    head = none(n + 1);
    for (int i = 0; i < n; i++) {
      nodes[i] = Arrays.copyOfRange(graph.neighbours(), graph.start()[i], graph.start()[i + 1]);
      elements[i] = new int[Math.min(nodes[i].length + 1, 4)];
      nodeCount[i] = nodes[i].length;
      degree[i] = nodes[i].length;
      weight[i] = 1;
    }
  }

  /** The nodes in the order of elimination, or null if the time ran out. */
  static int @Nullable [] order(Adjacency adjacency, int[] stage, Work work) {
    MinimumDegree graph = new MinimumDegree(adjacency, stage);
    int[] step = new int[graph.n];
    int steps = 0;
    while (graph.remaining > 0) {
      while (graph.queued == 0) {
        graph.beginNextStage();
      }
      step[graph.eliminateLeast()] = steps++;
      if (steps % PIVOTS_BETWEEN_POLLS == 0 && work.isOutOfTime()) {
        return null;
      }
    }
    return Groups.of(graph.n, steps, i -> step[graph.principalOf(i)]).items();
  }

  private void beginNextStage() {
    currentStage++;
    for (int i = 0; i < n; i++) {
      if (weight[i] > 0) {
        enqueue(i, degree[i]);
      }
    }
  }

  /** Appends to the clique those of a list that do not carry the current stamp yet. */
  private int collect(int[] list, int from, int to, int count) {
    int size = count;
    for (int k = from; k < to; k++) {
      if (seen[list[k]] != stamp) {
        seen[list[k]] = stamp;
        clique[size++] = list[k];
      }
    }
    return size;
  }

  private int eliminateLeast() {
    while (head[least] == NONE) {
      least++;
    }
    int pivot = head[least];
    dequeue(pivot);
    remaining -= weight[pivot];
    weight[pivot] = 0;
    int size = gatherClique(pivot);
    measureOutside(size);
    long[] signatures = new long[size];
    for (int k = 0; k < size; k++) {
      signatures[k] = (long) prune(clique[k], pivot) << 32 | clique[k];
    }
    mergeIndistinguishable(signatures);
    size = keepPrincipal(clique, size);
    nodes[pivot] = Arrays.copyOf(clique, size);
    nodeCount[pivot] = size;
    degree[pivot] = 0;
    for (int i : nodes[pivot]) {
      degree[pivot] += weight[i];
    }
    for (int i : nodes[pivot]) {
      enqueue(i, Math.min(remaining, degree[i] + degree[pivot]) - weight[i]);
    }
    return pivot;
  }

  private int gatherClique(int pivot) {
    stamp++;
    int size = collect(nodes[pivot], 0, nodeCount[pivot], 0);
    for (int k = 0; k < elementCount[pivot]; k++) {
      int element = elements[pivot][k];
      if (absorbedBy[element] == NONE) {
        size = collect(nodes[element], 0, nodeCount[element], size);
        absorbedBy[element] = pivot;
        nodes[element] = EMPTY;
      }
    }
    return keepPrincipal(clique, size);
  }

  private int keepPrincipal(int[] list, int size) {
    int kept = 0;
    for (int k = 0; k < size; k++) {
      if (weight[list[k]] > 0) {
        list[kept++] = list[k];
      }
    }
    return kept;
  }

  /** For each element that touches the clique, the weight of its members outside the clique. */
  private void measureOutside(int size) {
    for (int k = 0; k < size; k++) {
      int i = clique[k];
      dequeue(i);
      for (int e = 0; e < elementCount[i]; e++) {
        int element = elements[i][e];
        if (absorbedBy[element] == NONE) {
          outside[element] =
              (seen[element] == stamp ? outside[element] : degree[element]) - weight[i];
          seen[element] = stamp;
        }
      }
    }
  }

  /** Drops the links that the new element covers, and returns a hash of those that are left. */
  private int prune(int i, int pivot) {
    int beyond = 0;
    int hash = 0;
    int kept = 0;
    for (int k = 0; k < elementCount[i]; k++) {
      int element = elements[i][k];
      if (absorbedBy[element] == NONE && outside[element] == 0) {
        absorbedBy[element] = pivot;
      } else if (absorbedBy[element] == NONE) {
        elements[i][kept++] = element;
        beyond += outside[element];
        hash += element;
      }
    }
    if (kept == elements[i].length) {
      elements[i] = Arrays.copyOf(elements[i], 2 * kept);
    }
    elements[i][kept] = pivot;
    elementCount[i] = kept + 1;
    kept = 0;
    for (int k = 0; k < nodeCount[i]; k++) {
      int j = nodes[i][k];
      if (weight[j] > 0 && seen[j] != stamp) {
        nodes[i][kept++] = j;
        beyond += weight[j];
        hash += j;
      }
    }
    nodeCount[i] = kept;
    degree[i] = Math.min(degree[i], beyond);
    if (beyond == 0 && stage[i] == currentStage) {
      mergedInto[i] = pivot;
      remaining -= weight[i];
      weight[i] = 0;
    }
    return hash;
  }

  private void mergeIndistinguishable(long[] signatures) {
    Arrays.sort(signatures);
    for (int a = 0; a < signatures.length; a++) {
      int i = (int) signatures[a];
      for (int b = a + 1;
          weight[i] > 0 && b < signatures.length && signatures[b] >> 32 == signatures[a] >> 32;
          b++) {
        int j = (int) signatures[b];
        if (weight[j] > 0
            && stage[i] == stage[j]
            && same(nodes[i], nodeCount[i], nodes[j], nodeCount[j])
            && same(elements[i], elementCount[i], elements[j], elementCount[j])) {
          weight[i] += weight[j];
          weight[j] = 0;
          mergedInto[j] = i;
        }
      }
    }
  }

  private boolean same(int[] one, int count, int[] other, int otherCount) {
    boolean same = count == otherCount;
    stamp++;
    for (int k = 0; same && k < count; k++) {
      seen[one[k]] = stamp;
    }
    for (int k = 0; same && k < count; k++) {
      same = seen[other[k]] == stamp;
    }
    return same;
  }

  private int principalOf(int node) {
    int principal = node;
    while (mergedInto[principal] != NONE) {
      principal = mergedInto[principal];
    }
    if (principal != node) {
      mergedInto[node] = principal;
    }
    return principal;
  }

  private void enqueue(int i, int newDegree) {
    degree[i] = newDegree;
    if (stage[i] != currentStage) {
      return;
    }
    queued++;
    next[i] = head[newDegree];
    previous[i] = NONE;
    if (next[i] != NONE) {
      previous[next[i]] = i;
    }
    head[newDegree] = i;
    least = Math.min(least, newDegree);
  }

  private void dequeue(int i) {
    if (stage[i] != currentStage) {
      return;
    }
    queued--;
    if (next[i] != NONE) {
      previous[next[i]] = previous[i];
    }
    if (previous[i] == NONE) {
      head[degree[i]] = next[i];
    } else {
      next[previous[i]] = next[i];
    }
  }

  private static int[] none(int size) {
    int[] array = new int[size];
    Arrays.fill(array, NONE);
    return array;
  }
}
