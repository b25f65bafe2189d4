package dev.gapzero.kernel.cuda;

import dev.gapzero.kernel.source.Listing;
import dev.gapzero.kernel.source.ProcedureSource;

/**
 * When a program is worth compiling unrolled. The tabled form compiles in a fraction of a second,
 * and gives the same bits.
 *
 * @param seconds the user's time limit, which may be infinite
 */
record Unrolling(double seconds) {
  /** About what NVRTC compiles in a second, for programs that suit unrolling at all. */
  private static final double INSTRUCTIONS_A_SECOND = 1000;

  /** The work, in units of a program's cost, that a GPU does tabled while one is compiled. */
  private static final double WORK_OF_AN_INSTRUCTION = 6e7;

  /** A compiler cannot be interrupted, so it gets this share of a time limit, and never longer. */
  private static final double SHARE_OF_LIMIT = 0.25;

  private static final double MOST_SECONDS = 4;

  /** The work from which on a program is unrolled; infinite if it never is. */
  double workThatRepays(Listing listing) {
    return listing.suitsUnrolling() && listing.size() <= mostInstructions()
        ? WORK_OF_AN_INSTRUCTION * listing.size()
        : Double.POSITIVE_INFINITY;
  }

  ProcedureSource.CompilerCost ofProcedures() {
    return new ProcedureSource.CompilerCost(0, WORK_OF_AN_INSTRUCTION, false, mostInstructions());
  }

  private double mostInstructions() {
    return INSTRUCTIONS_A_SECOND * Math.min(MOST_SECONDS, SHARE_OF_LIMIT * seconds);
  }
}
