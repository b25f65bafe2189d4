/**
 * Describes all solutions of an affine complementarity problem exactly: its maximal convex sets of
 * solutions, and their extreme points. Two-player games are such problems.
 */
@Internal
package dev.gapzero.method.enumeration.affine;

import dev.gapzero.base.Internal;
