package dev.gapzero.expr;

import java.util.Arrays;
import java.util.Objects;

/**
 * A graph's nodes, each of them once. Large models spend their time here on cache misses, so the
 * hash table holds numbers only: a probe follows no reference unless the whole hash matches, and
 * the garbage collector has no scattered references to trace. Not thread-safe.
 */
final class NodeTable {
  /** Open addressing. An entry is a node's hash above its number plus one, or 0 if empty. */
  private long[] slots = new long[256];

  private Expr[] nodes = new Expr[128];
  private int size;

  int size() {
    return size;
  }

  /** The node that is like the given one, which is that one itself if it is new. */
  Expr intern(Expr fresh) {
    int mask = slots.length - 1;
    int slot = fresh.structure & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      if ((int) (slots[slot] >> 32) == fresh.structure) {
        Expr known = nodes[(int) slots[slot] - 1];
        if (alike(known, fresh)) {
          return known;
        }
      }
    }
    fresh.number = size;
    nodes[size++] = fresh;
    slots[slot] = (long) fresh.structure << 32 | size;
    if (size == nodes.length) {
      grow();
    }
    return fresh;
  }

  private void grow() {
    long[] larger = new long[2 * slots.length];
    int mask = larger.length - 1;
    for (long entry : slots) {
      if (entry != 0) {
        int slot = (int) (entry >> 32) & mask;
        while (larger[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        larger[slot] = entry;
      }
    }
    nodes = Arrays.copyOf(nodes, 2 * nodes.length);
    slots = larger;
  }

  private static boolean alike(Expr a, Expr b) {
    return a.op == b.op
        && a.index == b.index
        && Double.compare(a.value, b.value) == 0
        && Arrays.equals(a.operands, b.operands)
        && Arrays.equals(a.coefficients, b.coefficients)
        && Arrays.equals(a.exact, b.exact)
        && Objects.equals(a.external, b.external);
  }
}
