package dev.gapzero.kernel.jvm;

import dev.gapzero.expr.Op;

/**
 * One loop over a block of points. Its target t and its operands a, b and so on are offsets of rows
 * in the block's memory m. Its weights w₀, w₁ and so on stand in a table w from {@code weight} on.
 *
 * @param op the operation that the pass computes or is part of
 * @param constants bit k is set if operand k is a constant, which is stored as a single vector
 */
record Pass(Opcode kind, Op op, int target, int[] operands, int constants, int weight) {
  enum Opcode {
    /** w₀a + w₁. */
    AFFINE,
    /** w₀a + w₁b. */
    ADD_TWO,
    /** w₀a + w₁b + w₂c + w₃d. */
    ADD_FOUR,
    /** w₀a + w₁bc, where w₁ is ±1. */
    ADD_PRODUCT,
    /** w₀a + w₁bc + w₂de, where w₁ and w₂ are ±1. */
    ADD_TWO_PRODUCTS,
    /**
     * Four rows of a matrix. The operands are the four targets and then the columns; the weights
     * are four offsets and then four factors for each column.
     */
    FOUR_ROWS,
    MULTIPLY,
    DIVIDE,
    /** The lesser of a and w₀b + w₁, such as a distance to a bound. */
    MIN,
    MAX,
    /** w₀ where a &lt; b, w₁ where a = b, and 0 where a &gt; b. */
    COMPARE,
    OR_ELSE,
    SELECT,
    ABS,
    SQRT,
    /** sin(w₀a + w₁ + w₂π). */
    SINE,
    /** exp(a + b), where b is small. */
    EXPONENTIAL,
    /** Writes a as 2ᵗ(1 + b), and sets c to b/(2 + b). */
    SPLIT_FRACTION,
    /** From that pass's results in t, a and b, writes c times the logarithm as t + a. */
    LOGARITHM,
    /** Does the op again at the points that the four passes above cannot handle. */
    REPAIR,
    /** The op, a point at a time. */
    SCALAR,
    /** Copies a to the output row whose number is t. */
    STORE
  }

  /** A mask for the point's index: all bits for a row, none for a constant. */
  int mask(int operand) {
    return ((constants >> operand) & 1) - 1;
  }
}
