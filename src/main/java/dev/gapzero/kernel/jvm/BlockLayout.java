package dev.gapzero.kernel.jvm;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Program;

/**
 * Where things lie in the one array that a block of points is worked in: a flag, a vector of zeros,
 * two spare rows, a row of ones, the inputs, the slots, and a vector for each constant operand.
 *
 * @param block the most points that run together
 */
record BlockLayout(int inputs, int slots, int block) {
  /** The widest vector, in doubles. */
  static final int LANES = 8;

  /** Not zero while a function has points to repair. */
  static final int FLAG = 0;

  static final int ZEROS = LANES;

  private static final int OWN_ROWS = 3;

  /** A block should fit a second-level cache of this many doubles. */
  private static final int CACHE = 48 * 1024;

  private static final int WIDEST_BLOCK = 256;

  static BlockLayout of(Program program) {
    return of(program.inputs(), program.slots());
  }

  static BlockLayout of(int inputs, int slots) {
    int fitting = Math.min(WIDEST_BLOCK, CACHE / (OWN_ROWS + inputs + slots));
    return new BlockLayout(inputs, slots, Math.max(1, fitting / Batch.ALIGNMENT) * Batch.ALIGNMENT);
  }

  /** The slack leaves room for {@link Alignment}, and spreads the rows over the cache's sets. */
  int stride() {
    return block + LANES;
  }

  int spare(int which) {
    return input(which - OWN_ROWS);
  }

  int ones() {
    return input(-1);
  }

  int input(int index) {
    return 2 * LANES + Math.multiplyExact(OWN_ROWS + index, stride());
  }

  int slot(int index) {
    return input(inputs + index);
  }

  int constant(int index) {
    return slot(slots) + LANES * index;
  }
}
