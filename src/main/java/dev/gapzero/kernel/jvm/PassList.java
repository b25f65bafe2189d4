package dev.gapzero.kernel.jvm;

import dev.gapzero.expr.Op;
import dev.gapzero.kernel.LinearMap;
import dev.gapzero.kernel.jvm.Pass.Opcode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Passes that work in place on the state of a procedure.
 *
 * @param delayedRows the rows that are still read after their new values are known. A store whose
 *     target is {@code ~k} goes to a buffer, and from there to the k-th of these at the end.
 */
record PassList(Pass[] passes, double[] weights, int[] delayedRows) {
  static PassList inPlace(Routine routine, double[] constants) {
    BlockLayout layout = routine.layout();
    Pass[] passes = routine.passes().clone();
    List<Integer> delayed = new ArrayList<>();
    BitSet readLater = new BitSet();
    for (int k = passes.length - 1; k >= 0; k--) {
      Pass pass = passes[k];
      if (pass.kind() == Opcode.STORE && readLater.get(layout.input(pass.target()))) {
        passes[k] = new Pass(Opcode.STORE, pass.op(), ~delayed.size(), pass.operands(), 0, 0);
        delayed.add(pass.target());
      }
      Arrays.stream(pass.operands()).forEach(readLater::set);
    }
    return new PassList(
        passes,
        routine.weightTable(constants),
        delayed.stream().mapToInt(Integer::intValue).toArray());
  }

  static PassList of(LinearMap map, BlockLayout layout) {
    Assembler builder = new Assembler(layout);
    for (LinearMap.Product product : map.products()) {
      if (product.targets().length > 1 && product.sources().length > 0) {
        builder.addMatrix(product);
      } else {
        for (int row = 0; row < product.targets().length; row++) {
          builder.addRow(product, row);
        }
      }
    }
    return new PassList(
        builder.passes.toArray(new Pass[0]), builder.weights.build().toArray(), new int[0]);
  }

  PassList withWeights(double[] others) {
    return new PassList(passes, others, delayedRows);
  }

  void run(Loops loops, double[] memory, double[] buffer, BlockLayout layout, int from, int lanes) {
    for (Pass pass : passes) {
      if (pass.kind() != Opcode.STORE) {
        loops.run(pass, weights, memory, from, from + lanes);
      } else if (pass.target() >= 0) {
        int to = layout.input(pass.target()) + from;
        System.arraycopy(memory, pass.operands()[0] + from, memory, to, lanes);
      } else {
        System.arraycopy(memory, pass.operands()[0] + from, buffer, ~pass.target() * lanes, lanes);
      }
    }
    for (int k = 0; k < delayedRows.length; k++) {
      System.arraycopy(buffer, k * lanes, memory, layout.input(delayedRows[k]) + from, lanes);
    }
  }

  private static final class Assembler {
    private final BlockLayout layout;
    private final List<Pass> passes = new ArrayList<>();
    private final DoubleStream.Builder weights = DoubleStream.builder();
    private int size;

    Assembler(BlockLayout layout) {
      this.layout = layout;
    }

    /** The last group repeats the last row where it has fewer than four. */
    void addMatrix(LinearMap.Product product) {
      int columns = product.sources().length;
      int last = product.targets().length - 1;
      for (int first = 0; first <= last; first += 4) {
        int[] rows = new int[4 + columns];
        double[] factors = new double[4 * (columns + 1)];
        for (int k = 0; k < 4; k++) {
          int row = Math.min(first + k, last);
          rows[k] = layout.input(product.targets()[row]);
          for (int j = 0; j <= columns; j++) {
            factors[4 * j + k] = product.weights()[row * (columns + 1) + j];
          }
        }
        for (int j = 0; j < columns; j++) {
          rows[4 + j] = layout.input(product.sources()[j]);
        }
        add(Opcode.FOUR_ROWS, rows[0], rows, factors);
      }
    }

    /** The sum grows in a spare row, since the target may be one of its terms. */
    void addRow(LinearMap.Product product, int row) {
      int[] sources = product.sources();
      int at = row * (sources.length + 1);
      int[] rows = {layout.ones(), layout.ones(), layout.ones(), layout.ones()};
      double[] factors = {product.weights()[at], 0, 0, 0};
      int filled = factors[0] == 0 ? 0 : 1;
      for (int j = 0; j < sources.length; j++) {
        if (filled == 4) {
          add(Opcode.ADD_FOUR, layout.spare(0), rows, factors);
          rows = new int[] {layout.spare(0), layout.ones(), layout.ones(), layout.ones()};
          factors = new double[] {1, 0, 0, 0};
          filled = 1;
        }
        rows[filled] = layout.input(sources[j]);
        factors[filled++] = product.weights()[at + 1 + j];
      }
      int target = layout.input(product.targets()[row]);
      add(filled <= 2 ? Opcode.ADD_TWO : Opcode.ADD_FOUR, target, rows, factors);
    }

    private void add(Opcode kind, int target, int[] rows, double[] factors) {
      passes.add(new Pass(kind, Op.SUM, target, rows, 0, size));
      for (double factor : factors) {
        weights.add(factor);
      }
      size += factors.length;
    }
  }
}
