package dev.gapzero.model.soundness;

import java.util.function.BooleanSupplier;

/**
 * What a search may spend.
 *
 * @param work in arithmetic operations
 * @param hasTime false once the time limit has passed or the user has interrupted
 */
record Allowance(long work, BooleanSupplier hasTime) {}
