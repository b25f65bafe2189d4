package dev.gapzero.linalg;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Numbers sorted into groups: group g is {@code items[start[g]]} up to {@code start[g + 1]}. */
record Groups(int[] start, int[] items) {
  /** Sorts the numbers below {@code count}, which stay ascending within each group. */
  static Groups of(int count, int groups, IntUnaryOperator groupOf) {
    int[] start = new int[groups + 1];
    for (int item = 0; item < count; item++) {
      start[groupOf.applyAsInt(item) + 1]++;
    }
    for (int group = 0; group < groups; group++) {
      start[group + 1] += start[group];
    }
    int[] next = start.clone();
    int[] items = new int[count];
    for (int item = 0; item < count; item++) {
      items[next[groupOf.applyAsInt(item)]++] = item;
    }
    return new Groups(start, items);
  }

  int count() {
    return start.length - 1;
  }

  int size(int group) {
    return start[group + 1] - start[group];
  }

  /** One group, as a new array. */
  int[] members(int group) {
    return Arrays.copyOfRange(items, start[group], start[group + 1]);
  }
}
