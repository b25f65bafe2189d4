package dev.gapzero.linalg;

import dev.gapzero.base.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Orders a graph by nested dissection (George, 1973): a small separator goes last, and the two
 * parts that it leaves are ordered in the same way. Minimum degree orders the nodes within the
 * smallest parts and within each separator, with the whole graph in view (Liu, 1989).
 */
final class NestedDissection {
  /** Minimum degree does as well on parts of this size. */
  private static final int SMALLEST_PART = 150;

  /** Nearly all the arithmetic is in the first separators, and each level takes as long to find. */
  private static final int LEVELS = 8;

  /** A subgraph, and the number that each of its nodes has in the whole graph. */
  private record Subgraph(Adjacency graph, int[] nodes) {
    Subgraph restrictedTo(int[] kept) {
      return new Subgraph(graph.induced(kept), Arrays.stream(kept).map(i -> nodes[i]).toArray());
    }
  }

  private NestedDissection() {}

  /** The nodes in the order of elimination, or null if the time ran out. */
  static int @Nullable [] order(Adjacency graph, Work work) {
    int[] stage = new int[graph.size()];
    List<Subgraph> parts = List.of(new Subgraph(graph, IntStream.range(0, graph.size()).toArray()));
    for (int level = LEVELS; level > 0; level--) {
      parts = bisect(parts, level, stage, work);
    }
    return work.isOutOfTime() ? null : MinimumDegree.order(graph, stage, work);
  }

  /** Gives each part's separator this level as its stage, and returns the parts still to divide. */
  private static List<Subgraph> bisect(List<Subgraph> parts, int level, int[] stage, Work work) {
    @Nullable Subgraph[] halves = new Subgraph[2 * parts.size()];
    Workers.shared(work.threads())
        .forEach(
            parts.size(),
            (worker, k) -> {
              if (work.isOutOfTime()) {
                return;
              }
              Subgraph part = parts.get(k);
              byte[] side =
                  VertexSeparator.find(part.graph, new SplittableRandom(LEVELS * k + level));
              Groups sides = Groups.of(side.length, 3, i -> side[i]);
              for (int i : sides.members(VertexSeparator.SEPARATOR)) {
                stage[part.nodes[i]] = level;
              }
              for (int half = 0; half < 2 && level > 1; half++) {
                if (sides.size(half) > SMALLEST_PART) {
                  halves[2 * k + half] = part.restrictedTo(sides.members(half));
                }
              }
            });
    List<Subgraph> next = new ArrayList<>();
    for (Subgraph half : halves) {
      if (half != null) {
        next.add(half);
      }
    }
    return next;
  }
}
