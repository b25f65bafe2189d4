package dev.gapzero.method.partition;

import java.util.Arrays;

/**
 * A priority queue of numbers in flat arrays: the least key first, and of equals the least number.
 */
final class KeyedHeap {
  private static final int CHILDREN = 4;

  private double[] keys = new double[4];
  private int[] numbers = new int[4];
  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  double leastKey() {
    return keys[0];
  }

  int first() {
    return numbers[0];
  }

  void add(double key, int number) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      numbers = Arrays.copyOf(numbers, 2 * size);
    }
    int at = size++;
    while (at > 0 && precedes(key, number, (at - 1) / CHILDREN)) {
      int parent = (at - 1) / CHILDREN;
      keys[at] = keys[parent];
      numbers[at] = numbers[parent];
      at = parent;
    }
    keys[at] = key;
    numbers[at] = number;
  }

  private boolean precedes(double key, int number, int place) {
    return key < keys[place] || (key == keys[place] && number < numbers[place]);
  }

  int removeFirst() {
    int first = numbers[0];
    size--;
    int at = 0;
    while (true) {
      int least = size;
      long from = (long) CHILDREN * at + 1;
      for (int child = (int) Math.min(from, size);
          child < Math.min(from + CHILDREN, size);
          child++) {
        if (precedes(keys[child], numbers[child], least)) {
          least = child;
        }
      }
      keys[at] = keys[least];
      numbers[at] = numbers[least];
      if (least == size) {
        return first;
      }
      at = least;
    }
  }
}
