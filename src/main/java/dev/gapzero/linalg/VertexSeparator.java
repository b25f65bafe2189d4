package dev.gapzero.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Finds few nodes whose removal cuts a graph into two sides of like size, by the multilevel scheme
 * (Karypis and Kumar, 1998): coarsen the graph, separate the coarsest, and improve the separator on
 * each finer graph by Fiduccia and Mattheyses's moves.
 */
final class VertexSeparator {
  /** The sides are 0 and 1. */
  static final byte SEPARATOR = 2;

  private static final int COARSEST = 80;
  private static final double LEAST_SHRINKING = 0.92;
  private static final int FIRST_SEPARATORS = 5;

  /** A graph of which coarsening has left this share is separated several times, and anew. */
  private static final int SHARE_RETRIED = 24;

  private static final int RETRIES = 4;
  private static final double LARGEST_SIDE = 0.62;
  private static final int MOST_PASSES = 12;
  private static final int MOST_MOVES_UPHILL = 300;

  private final WeightedGraph graph;
  private final byte[] side;
  private final int[] sideWeight = new int[3];

  /** By how much moving a node out of the separator would lighten it. */
  private final int[] gain;

  /** The nodes that this pass has moved one step, from a side or to a side, in order. */
  private int[] moved = new int[64];

  private int moves;

  /** A binary heap of gains in the high halves, and of places in {@link #queued} in the low. */
  private long[] heap = new long[64];

  private int[] queued = new int[64];
  private int heapSize;
  private int pushes;

  private VertexSeparator(WeightedGraph graph, byte[] side) {
    this.graph = graph;
    this.side = side;
    gain = new int[side.length];
    for (int i = 0; i < side.length; i++) {
      sideWeight[side[i]] += graph.weight()[i];
    }
  }

  /** Each node's side. */
  static byte[] find(Adjacency graph, SplittableRandom random) {
    return separate(WeightedGraph.of(graph), graph.size() / SHARE_RETRIED, random).side;
  }

  private static VertexSeparator separate(
      WeightedGraph graph, int retriedSize, SplittableRandom random) {
    int n = graph.size();
    if (n > COARSEST && n <= retriedSize) {
      VertexSeparator best = separate(graph, 0, random);
      for (int retry = 1; retry < RETRIES; retry++) {
        best = best.orBetter(separate(graph, 0, random));
      }
      return best;
    }
    if (n > COARSEST) {
      int[] coarse = new int[n];
      WeightedGraph coarser = graph.coarsen(2 + 3 * (graph.total() / COARSEST), random, coarse);
      if (coarser.size() < LEAST_SHRINKING * n) {
        byte[] coarseSide = separate(coarser, retriedSize, random).side;
        byte[] side = new byte[n];
        for (int i = 0; i < n; i++) {
          side[i] = coarseSide[coarse[i]];
        }
        return new VertexSeparator(graph, side).refine();
      }
    }
    VertexSeparator best = grow(graph, random.nextInt(n));
    for (int trial = 1; trial < FIRST_SEPARATORS; trial++) {
      best = best.orBetter(grow(graph, random.nextInt(n)));
    }
    return best;
  }

  /** Grows side 0 breadth first from a node. The nodes still in the queue separate it. */
  private static VertexSeparator grow(WeightedGraph graph, int seed) {
    int n = graph.size();
    byte[] side = new byte[n];
    Arrays.fill(side, (byte) 1);
    int[] queue = new int[n];
    int head = 0;
    int tail = 0;
    int unreached = graph.total();
    for (int grown = 0, next = seed; grown < unreached; head++) {
      if (head == tail) {
        while (side[next] != 1) {
          next = (next + 1) % n;
        }
        queue[tail++] = next;
        unreached -= graph.weight()[next];
      }
      int i = queue[head];
      side[i] = 0;
      grown += graph.weight()[i];
      for (int k = graph.start()[i]; k < graph.start()[i + 1]; k++) {
        int j = graph.neighbours()[k];
        if (side[j] == 1) {
          side[j] = SEPARATOR;
          queue[tail++] = j;
          unreached -= graph.weight()[j];
        }
      }
    }
    return new VertexSeparator(graph, side).refine();
  }

  private VertexSeparator orBetter(VertexSeparator other) {
    return other.cost() < cost() ? other : this;
  }

  /** The separator's weight beside the product of the sides', which rewards balance mildly. */
  private double cost() {
    return (sideWeight[SEPARATOR] + 0.5) / ((sideWeight[0] + 0.5) * (sideWeight[1] + 0.5));
  }

  private VertexSeparator refine() {
    int to = sideWeight[0] < sideWeight[1] ? 0 : 1;
    for (int pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++, to = 1 - to) {
      idle = moveTowards(to) ? 0 : idle + 1;
    }
    return this;
  }

  /**
   * Moves separator nodes to one side, best first, which draws their neighbours on the other side
   * into the separator. Then goes back to the best state seen, and tells whether that is a new one.
   */
  private boolean moveTowards(int to) {
    int from = 1 - to;
    heapSize = 0;
    pushes = 0;
    moves = 0;
    for (int i = 0; i < side.length; i++) {
      if (side[i] == SEPARATOR) {
        rate(i, from, 0);
      }
    }
    int patience = Math.min(MOST_MOVES_UPHILL, 3 * heapSize);
    double best = cost();
    int bestMoves = 0;
    for (int uphill = 0; heapSize > 0 && uphill < patience; ) {
      int i = pop();
      if (side[i] != SEPARATOR) {
        continue;
      }
      if (sideWeight[to] + graph.weight()[i] > LARGEST_SIDE * graph.total()) {
        break;
      }
      move(i, to);
      for (int k = graph.start()[i]; k < graph.start()[i + 1]; k++) {
        int j = graph.neighbours()[k];
        if (side[j] == from) {
          move(j, SEPARATOR);
          rate(j, from, graph.weight()[j]);
        }
      }
      uphill++;
      if (cost() < best) {
        best = cost();
        bestMoves = moves;
        uphill = 0;
      }
    }
    while (moves > bestMoves) {
      int i = moved[--moves];
      place(i, side[i] == SEPARATOR ? from : SEPARATOR);
    }
    return bestMoves > 0;
  }

  /** Queues a separator node, and adds to the gains of its neighbours in the separator. */
  private void rate(int i, int from, int relief) {
    int net = graph.weight()[i];
    for (int k = graph.start()[i]; k < graph.start()[i + 1]; k++) {
      int j = graph.neighbours()[k];
      if (side[j] == from) {
        net -= graph.weight()[j];
      } else if (relief > 0 && side[j] == SEPARATOR) {
        gain[j] += relief;
        push(j);
      }
    }
    gain[i] = net;
    push(i);
  }

  private void move(int i, int to) {
    if (moves == moved.length) {
      moved = Arrays.copyOf(moved, 2 * moves);
    }
    moved[moves++] = i;
    place(i, to);
  }

  private void place(int i, int to) {
    sideWeight[side[i]] -= graph.weight()[i];
    sideWeight[to] += graph.weight()[i];
    side[i] = (byte) to;
  }

  /** Gains only rise during a pass, so a node's newest key comes out before its stale ones. */
  private void push(int i) {
    if (pushes == queued.length) {
      queued = Arrays.copyOf(queued, 2 * pushes);
      heap = Arrays.copyOf(heap, 2 * pushes);
    }
    long key = (long) gain[i] << 32 | pushes;
    queued[pushes++] = i;
    int at = heapSize++;
    for (; at > 0 && heap[(at - 1) / 2] < key; at = (at - 1) / 2) {
      heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = key;
  }

  private int pop() {
    int top = queued[(int) heap[0]];
    long key = heap[--heapSize];
    int at = 0;
    for (int child = 1; child < heapSize; child = 2 * at + 1) {
      if (child + 1 < heapSize && heap[child + 1] > heap[child]) {
        child++;
      }
      if (heap[child] <= key) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = key;
    return top;
  }
}
