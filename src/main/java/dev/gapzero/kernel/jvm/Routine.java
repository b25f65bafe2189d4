package dev.gapzero.kernel.jvm;

import java.util.Arrays;
import java.util.List;

/**
 * A program as passes over a block of points.
 *
 * @param spread for each of the layout's constants, its index among the program's
 */
record Routine(
    BlockLayout layout, Pass[] passes, List<ScaledConstant> weights, List<Integer> spread) {
  /** A number, times one of the program's constants unless that index is -1. */
  record ScaledConstant(double times, int constant) {
    static ScaledConstant of(double number) {
      return new ScaledConstant(number, -1);
    }
  }

  double[] newMemory() {
    double[] memory = new double[layout.constant(spread.size())];
    Arrays.fill(memory, layout.ones(), layout.ones() + layout.stride(), 1);
    return memory;
  }

  void spreadConstants(double[] constants, double[] memory) {
    for (int k = 0; k < spread.size(); k++) {
      Arrays.fill(memory, layout.constant(k), layout.constant(k + 1), constants[spread.get(k)]);
    }
  }

  double[] weightTable(double[] constants) {
    double[] table = new double[weights.size()];
    for (int k = 0; k < table.length; k++) {
      ScaledConstant weight = weights.get(k);
      table[k] = weight.constant < 0 ? weight.times : weight.times * constants[weight.constant];
    }
    return table;
  }
}
