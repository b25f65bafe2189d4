package dev.gapzero.linalg;

import java.util.Arrays;

/** An undirected graph: node i's neighbours are those from {@code start[i]} to the next start. */
record Adjacency(int[] start, int[] neighbours) {
  /** The graph of A + Aᵀ, without its diagonal. */
  static Adjacency of(Pattern pattern) {
    int n = pattern.size();
    Groups byColumn = pattern.byColumn();
    int[] start = new int[n + 1];
    int[] neighbours = new int[2 * pattern.entries()];
    int[] seenBy = new int[n];
    int at = 0;
    for (int i = 0; i < n; i++) {
      seenBy[i] = i + 1;
      for (int k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
        int j = pattern.columns[k];
        if (seenBy[j] != i + 1) {
          seenBy[j] = i + 1;
          neighbours[at++] = j;
        }
      }
      for (int k = byColumn.start()[i]; k < byColumn.start()[i + 1]; k++) {
        int j = pattern.rowOf[byColumn.items()[k]];
        if (seenBy[j] != i + 1) {
          seenBy[j] = i + 1;
          neighbours[at++] = j;
        }
      }
      start[i + 1] = at;
    }
    return new Adjacency(start, neighbours);
  }

  int size() {
    return start.length - 1;
  }

  /** The number of edges, each counted from both ends. */
  int links() {
    return start[size()];
  }

  int degree(int node) {
    return start[node + 1] - start[node];
  }

  /** The graph on these nodes alone, numbered as they are listed. */
  Adjacency induced(int[] nodes) {
    int[] number = new int[size()];
    Arrays.fill(number, -1);
    int most = 0;
    for (int i = 0; i < nodes.length; i++) {
      number[nodes[i]] = i;
      most += degree(nodes[i]);
    }
    int[] newStart = new int[nodes.length + 1];
    int[] kept = new int[most];
    int at = 0;
    for (int i = 0; i < nodes.length; i++) {
      for (int k = start[nodes[i]]; k < start[nodes[i] + 1]; k++) {
        if (number[neighbours[k]] >= 0) {
          kept[at++] = number[neighbours[k]];
        }
      }
      newStart[i + 1] = at;
    }
    return new Adjacency(newStart, kept);
  }
}
