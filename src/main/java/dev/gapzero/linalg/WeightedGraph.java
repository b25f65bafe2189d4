package dev.gapzero.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;

/** A graph whose nodes and edges stand for so many of those of a finer one. */
record WeightedGraph(int[] start, int[] neighbours, int[] edgeWeight, int[] weight, int total) {
  /** Nodes are matched in random order within runs of this length, which stay in the cache. */
  private static final int SHUFFLED_RUN = 4096;

  static WeightedGraph of(Adjacency graph) {
    int[] ones = new int[Math.max(graph.links(), graph.size())];
    Arrays.fill(ones, 1);
    return new WeightedGraph(graph.start(), graph.neighbours(), ones, ones, graph.size());
  }

  int size() {
    return start.length - 1;
  }

  /**
   * Joins pairs of nodes along heavy edges, into nodes of at most the given weight.
   *
   * @param coarse receives each node's number in the graph that is returned
   */
  WeightedGraph coarsen(int heaviest, SplittableRandom random, int[] coarse) {
    int[] mate = match(heaviest, random);
    int count = 0;
    for (int i = 0; i < mate.length; i++) {
      coarse[i] = mate[i] >= i ? count++ : coarse[mate[i]];
    }
    int[] newStart = new int[count + 1];
    int[] newNeighbours = new int[start[size()]];
    int[] newEdgeWeight = new int[newNeighbours.length];
    int[] newWeight = new int[count];
    int[] place = new int[count];
    Arrays.fill(place, -1);
    int at = 0;
    for (int i = 0; i < mate.length; i++) {
      if (mate[i] < i) {
        continue;
      }
      int joined = coarse[i];
      for (int member = i; member >= 0; member = member == mate[i] ? -1 : mate[i]) {
        newWeight[joined] += weight[member];
        for (int k = start[member]; k < start[member + 1]; k++) {
          int other = coarse[neighbours[k]];
          if (place[other] >= newStart[joined]) {
            newEdgeWeight[place[other]] += edgeWeight[k];
          } else if (other != joined) {
            place[other] = at;
            newNeighbours[at] = other;
            newEdgeWeight[at++] = edgeWeight[k];
          }
        }
      }
      newStart[joined + 1] = at;
    }
    return new WeightedGraph(newStart, newNeighbours, newEdgeWeight, newWeight, total);
  }

  /** Each node's mate, which is itself if it has none. */
  private int[] match(int heaviest, SplittableRandom random) {
    int[] visits = new int[size()];
    for (int i = 0; i < visits.length; i++) {
      int other = i - random.nextInt(i % SHUFFLED_RUN + 1);
      visits[i] = visits[other];
      visits[other] = i;
    }
    int[] mate = new int[size()];
    Arrays.fill(mate, -1);
    for (int i : visits) {
      if (mate[i] < 0) {
        int best = i;
        double bestRating = 0;
        for (int k = start[i]; k < start[i + 1]; k++) {
          int j = neighbours[k];
          if (mate[j] < 0 && weight[i] + weight[j] <= heaviest) {
            // Dividing by the weight keeps the coarse nodes alike in size.
            double rating = (double) edgeWeight[k] * edgeWeight[k] / weight[j];
            if (rating > bestRating) {
              bestRating = rating;
              best = j;
            }
          }
        }
        mate[i] = best;
        mate[best] = i;
      }
    }
    return mate;
  }
}
