package dev.gapzero.kernel.source;

import dev.gapzero.kernel.Program;

/**
 * A program as source text, whose entry point is in {@code kernels/entry.h}. The text holds no
 * number from the model: those are passed in {@link Program#constants}.
 *
 * @param table the entry point's argument of that name; never empty
 * @param slots the entry point's argument of that name
 * @param scratchReals the scratch memory for each thread, in doubles for each lane; at least 1
 */
public record KernelSource(String text, int[] table, int slots, int scratchReals) {
  /** The name of the entry point. */
  public static final String ENTRY = "gz_run";
}
