package dev.gapzero.expr;

import dev.gapzero.base.Deadline;
import dev.gapzero.base.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The nodes under some roots, each after its operands. Every walk over a graph is a loop over an
 * order, so no graph is too deep for the stack.
 */
@Internal
public final class TopologicalOrder {
  /** An order that holds at least this share of a graph is indexed by the nodes' numbers. */
  private static final int DIRECT_SHARE = 64;

  private Expr[] nodes = new Expr[32];
  private int size;

  /** Open addressing by structure; an entry is a position plus one, or 0 if empty. */
  private int[] table = new int[64];

  private int hashed;

  /** The graph whose nodes are in {@code byNumber} and not in the table, if any. */
  private @Nullable Graph direct;

  /**
   * A position plus one. Nodes that were made together are neighbours here, which saves cache
   * misses.
   */
  private int[] byNumber = {};

  private Expr[] path = new Expr[16];
  private int[] next = new int[16];

  TopologicalOrder() {}

  /** Depth first and left to right, so the order depends on the formulas alone. */
  public static TopologicalOrder of(List<Expr> roots) {
    TopologicalOrder order = new TopologicalOrder();
    for (Expr root : roots) {
      order.add(root);
    }
    return order;
  }

  /** Appends the nodes under a root that are not here yet. */
  void add(Expr root) {
    int depth = position(root) < 0 ? 0 : -1;
    path[0] = root;
    next[0] = 0;
    while (depth >= 0) {
      Expr[] operands = path[depth].operands;
      int k = next[depth];
      while (k < operands.length && position(operands[k]) >= 0) {
        k++;
      }
      if (k == operands.length) {
        append(path[depth--]);
        continue;
      }
      next[depth] = k + 1;
      if (++depth == path.length) {
        path = Arrays.copyOf(path, 2 * depth);
        next = Arrays.copyOf(next, 2 * depth);
      }
      path[depth] = operands[k];
      next[depth] = 0;
    }
  }

  public int size() {
    return size;
  }

  public Expr node(int position) {
    return nodes[position];
  }

  /** Where a node stands, or -1 if it is not under the roots. */
  public int position(Expr node) {
    if (node.graph == direct) {
      return node.number < byNumber.length ? byNumber[node.number] - 1 : -1;
    }
    return table[slot(node)] - 1;
  }

  /** For each position, whether the node there or any node under it passes a test. */
  public boolean[] dependOn(Predicate<Expr> test) {
    boolean[] depends = new boolean[size];
    for (int position = 0; position < size; position++) {
      depends[position] = test.test(nodes[position]);
      for (Expr operand : nodes[position].operands) {
        depends[position] |= depends[position(operand)];
      }
    }
    return depends;
  }

  /** For each position, how often the node there is an operand. */
  public int[] uses() {
    int[] uses = new int[size];
    for (int position = 0; position < size; position++) {
      for (Expr operand : nodes[position].operands) {
        uses[position(operand)]++;
      }
    }
    return uses;
  }

  private int slot(Expr node) {
    int mask = table.length - 1;
    int slot = node.structure & mask;
    while (table[slot] != 0 && nodes[table[slot] - 1] != node) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void append(Expr node) {
    Deadline.check(size);
    if (size == nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * size);
    }
    nodes[size] = node;
    enter(size++);
    if (2 * hashed >= table.length) {
      if (direct == null && size >= node.graph.size() / DIRECT_SHARE) {
        direct = node.graph;
        byNumber = new int[node.graph.size()];
      }
      table = new int[4 * hashed];
      hashed = 0;
      for (int position = 0; position < size; position++) {
        enter(position);
      }
    }
  }

  private void enter(int position) {
    Expr node = nodes[position];
    if (node.graph != direct) {
      table[slot(node)] = position + 1;
      hashed++;
      return;
    }
    if (node.number >= byNumber.length) {
      byNumber = Arrays.copyOf(byNumber, 2 * node.number);
    }
    byNumber[node.number] = position + 1;
  }
}
