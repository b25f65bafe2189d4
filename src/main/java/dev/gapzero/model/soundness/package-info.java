/**
 * Checks what the KKT form takes for granted: a feasible set that is convex and not empty, a
 * bifunction that is zero on the diagonal, and convex problems for the players. An error always
 * rests on a witness or a proof, and the work is bounded whatever the model's size.
 */
@Internal
package dev.gapzero.model.soundness;

import dev.gapzero.base.Internal;
